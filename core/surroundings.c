#include "core/surroundings.h"

#include <float.h>

void surroundings_enter(Surroundings *earlier) {
    *earlier = (Surroundings){.c_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0),
                              .least_exponent = mpfr_get_emin(),
                              .greatest_exponent = mpfr_get_emax(),
                              .precision = mpfr_get_default_prec(),
                              .rounding = mpfr_get_default_rounding_mode(),
                              .flags = mpfr_flags_save()};
    earlier->locale = uselocale(earlier->c_locale);
    fegetenv(&earlier->floating_point);
    fesetenv(FE_DFL_ENV);
    mpfr_set_emin(MPFR_EMIN_DEFAULT);
    mpfr_set_emax(MPFR_EMAX_DEFAULT);
    mpfr_set_default_prec(DBL_MANT_DIG);
    mpfr_set_default_rounding_mode(MPFR_RNDN);
    mpfr_clear_flags();
}

void surroundings_leave(const Surroundings *earlier) {
    mpfr_set_emin(earlier->least_exponent);
    mpfr_set_emax(earlier->greatest_exponent);
    mpfr_set_default_prec(earlier->precision);
    mpfr_set_default_rounding_mode(earlier->rounding);
    mpfr_flags_restore(earlier->flags, MPFR_FLAGS_ALL);
    fesetenv(&earlier->floating_point);
    uselocale(earlier->locale);
    if (earlier->c_locale)
        freelocale(earlier->c_locale);
}
