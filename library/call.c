#include "library/call.h"

#include "core/installation.h"
#include "core/surroundings.h"
#include "include/hopflab.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

_Static_assert((int)HL_OK == STATUS_OK && (int)HL_CHECK_FAILED == STATUS_CHECK_FAILED &&
                   (int)HL_BAD_INPUT == STATUS_BAD_INPUT && (int)HL_UNDECIDED == STATUS_UNDECIDED,
               "a Status is returned as an hl_status");

const char *hl_version(void) {
    return INSTALLATION.version;
}

Status call_guard(Context *context, Job *job) {
    Surroundings callers;
    surroundings_enter(&callers);
    const Status status = context_guard(context, job);
    /* The thread may end before it calls again, and would take the cache with it. */
    mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
    surroundings_leave(&callers);
    return status;
}

const char *call_decimal(Context *context, const char *what, double value) {
    if (!isfinite(value))
        context_fail(context, STATUS_BAD_INPUT, "%s: %g is not a finite number", what, value);
    /* %g drops trailing zeros, so DBL_DIG digits serve for every shorter decimal. */
    for (int digits = DBL_DIG;; digits++) {
        const char *text = text_format(context->arena, "%.*g", digits, value);
        if (digits == DBL_DECIMAL_DIG || strtod(text, NULL) == value)
            return text;
    }
}
