#include "analysis/normal_form_columns.h"

/* |z|^2 = (P - P0) / mu2, and the period is 2 pi / omega (1 + T2 |z|^2). */
static void fill_law(const NormalForm *form, int variables, mpfr_srcptr omega, mpfr_ptr numbers,
                     mpfr_ptr spare) {
    mpfr_ptr mu2 = numbers + FORM_MU2, t2 = numbers + FORM_T2;
    mpfr_div(mu2, numbers + FORM_C1_RE, numbers + FORM_SPEED_RE, MPFR_RNDN);
    mpfr_neg(mu2, mu2, MPFR_RNDN);
    mpfr_mul_2ui(numbers + FORM_BETA2, numbers + FORM_C1_RE, 1, MPFR_RNDN);
    mpfr_fma(t2, mu2, numbers + FORM_SPEED_IM, numbers + FORM_C1_IM, MPFR_RNDN);
    mpfr_div(t2, t2, omega, MPFR_RNDN);
    mpfr_neg(t2, t2, MPFR_RNDN);
    mpfr_const_pi(spare, MPFR_RNDN);
    mpfr_mul_2ui(spare, spare, 1, MPFR_RNDN);
    mpfr_div(spare, spare, omega, MPFR_RNDN);
    mpfr_mul(spare, spare, t2, MPFR_RNDN);
    mpfr_div(numbers + FORM_PERIOD_SLOPE, spare, mu2, MPFR_RNDN);
    mpfr_abs(spare, mu2, MPFR_RNDN);
    mpfr_rec_sqrt(spare, spare, MPFR_RNDN);
    for (int i = 0; i < variables; i++)
        mpfr_mul(numbers + FORM_AMPLITUDES + i, form->peaks + i, spare, MPFR_RNDN);
}

void normal_form_numbers(Arena *scratch, const NormalForm *form, int count, mpfr_srcptr omega,
                         mpfr_ptr numbers) {
    if (form->outcome != FORM_FOUND) {
        for (int k = 0; k < count; k++)
            mpfr_set_nan(numbers + k);
        return;
    }
    mpfr_div(numbers + FORM_L1, mpc_realref(form->c1), omega, MPFR_RNDN);
    if (count < FORM_MU2)
        return;
    mpfr_set(numbers + FORM_C1_RE, mpc_realref(form->c1), MPFR_RNDN);
    mpfr_set(numbers + FORM_C1_IM, mpc_imagref(form->c1), MPFR_RNDN);
    mpfr_set(numbers + FORM_SPEED_RE, mpc_realref(form->speed), MPFR_RNDN);
    mpfr_set(numbers + FORM_SPEED_IM, mpc_imagref(form->speed), MPFR_RNDN);
    if (count > FORM_MU2)
        fill_law(form, count - FORM_AMPLITUDES, omega, numbers,
                 mp_reals(scratch, 1, mpfr_get_prec(numbers)));
}

const char *normal_form_criticality(double l1) {
    return l1 < 0 ? "supercritical" : l1 > 0 ? "subcritical" : "degenerate";
}

void normal_form_add_columns(const System *system, bool detailed, Table *table) {
    table_add_columns(table, "l1 criticality");
    if (!detailed)
        return;
    table_add_columns(table, "side c1_re c1_im speed_re speed_im mu_2 beta_2 T_2 period_slope");
    for (int i = 0; i < system->variable_count; i++)
        table_add_columns(table,
                          text_format(table->arena, "%s_amplitude", system_input_name(system, i)));
}

void normal_form_fill_cells(const System *system, bool detailed, const Cell *numbers, Cell *cells) {
    *cells++ = numbers[FORM_L1];
    if (cell_is_number(numbers[FORM_L1]))
        *cells = cell_text(normal_form_criticality(numbers[FORM_L1].value));
    cells++;
    if (!detailed)
        return;
    if (cell_is_number(numbers[FORM_MU2]))
        *cells = cell_text(numbers[FORM_MU2].value > 0 ? "above" : "below");
    for (int k = FORM_C1_RE; k < FORM_AMPLITUDES + system->variable_count; k++)
        cells[k] = numbers[k];
}

void normal_form_explain(const System *system, FormOutcome outcome, double parameter, int mode) {
    static const char *const REASONS[] = {
        [FORM_MULTIPLE] = "its pair of roots is not simple",
        [FORM_ZERO_ROOT] = "0 is a root too, in a mode that it feeds (a zero-Hopf point)",
        [FORM_SECOND_HARMONIC] = "2 i omega is a root too, in a mode that it feeds (1:2 resonance)",
        [FORM_NOT_SMOOTH] = "the equations have no third derivative there",
        [FORM_NEAR_ZERO] = "it cannot be told from 0 in double precision",
        [FORM_UNSETTLED] = "its digits could not be confirmed",
    };
    if (outcome == FORM_FOUND)
        return;
    (outcome >= FORM_NEAR_ZERO ? context_undecided : context_note)(
        system->context, "the Hopf point of mode %d at %s = %.10g has no l1: %s", mode,
        system_input_name(system, system->variable_count), parameter, REASONS[outcome]);
}
