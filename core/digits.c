#include "core/digits.h"

#include "core/text.h"

#include <math.h>
#include <string.h>

enum {
    GUARD_BITS = 20,       /* two runs agree this far beyond the printed digits */
    DOUBLE_BITS = 53,      /* and always to a double's length, for the cell's value */
    ZERO_BITS = 400,       /* no shrinking result is called zero below this precision */
    EXACT_ZERO_BITS = 300, /* nor one that is 0 twice, as 1 + tiny - 1 is */
    MOST_RUNS = 7,
};

typedef enum { UNSETTLED, SETTLED, VANISHED, ABSENT } Verdict;

static Verdict compare_runs(mpfr_srcptr coarse, mpfr_srcptr fine, long wanted, mpfr_ptr gap) {
    if (mpfr_nan_p(coarse) && mpfr_nan_p(fine))
        return ABSENT;
    if (!mpfr_number_p(coarse) || !mpfr_number_p(fine))
        return UNSETTLED;
    if (mpfr_zero_p(coarse) && mpfr_zero_p(fine))
        return mpfr_get_prec(fine) >= EXACT_ZERO_BITS ? VANISHED : UNSETTLED;
    mpfr_sub(gap, coarse, fine, MPFR_RNDN);
    if (mp_magnitude(gap) < mp_magnitude(fine) - wanted)
        return SETTLED;
    const long bits = mpfr_get_prec(fine), gained = bits - mpfr_get_prec(coarse);
    const bool shrinks = mpfr_zero_p(coarse)
                             ? mp_magnitude(fine) < -bits / 2
                             : mp_magnitude(fine) < mp_magnitude(coarse) - gained / 8;
    return shrinks && bits >= ZERO_BITS ? VANISHED : UNSETTLED;
}

/* Whether x lies within 2^-bits, relatively, of a decimal with this many digits. */
static bool is_short_decimal(Arena *scratch, mpfr_srcptr x, int digits, long bits) {
    char *text = NEW(scratch, char, digits + CELL_BUFFER_SIZE);
    mpfr_snprintf(text, (size_t)digits + CELL_BUFFER_SIZE, "%.*RNe", digits - 1, x);
    mpfr_ptr rounded = mp_reals(scratch, 1, mpfr_get_prec(x));
    mpfr_set_str(rounded, text, 10, MPFR_RNDN);
    mpfr_sub(rounded, rounded, x, MPFR_RNDN);
    return mp_magnitude(rounded) < mp_magnitude(x) - bits;
}

static Cell decimal_cell(Arena *arena, Arena *scratch, mpfr_srcptr x, int digits, long bits) {
    const size_t size = (size_t)digits + CELL_BUFFER_SIZE;
    char *text = NEW(arena, char, size);
    const bool exact = is_short_decimal(scratch, x, digits, bits);
    mpfr_snprintf(text, size, exact ? "%.*RNg" : "%#.*RNg", digits, x);
    char *point = strchr(text, '.');
    if (point && (point[1] == '\0' || point[1] == 'e'))
        memmove(point, point + 1, strlen(point));
    return (Cell){.kind = CELL_DECIMAL, .value = mp_double(x), .text = text};
}

void digits_drop_noise(mpfr_ptr result, double scale) {
    if (mp_magnitude(result) < ilogb(scale) - 9 * mpfr_get_prec(result) / 20)
        mpfr_set_zero(result, 1);
}

bool digits_confirm(Arena *arena, Computation *computation, int digits, Cell *cells) {
    Arena *scratch = arena_open(arena);
    const int count = computation->count;
    const long printed = digits * 10L / 3 + GUARD_BITS;
    const long wanted = printed > DOUBLE_BITS ? printed : DOUBLE_BITS;
    Verdict *verdicts = NEW(scratch, Verdict, count);
    mpfr_ptr gap = mp_reals(scratch, 1, DOUBLE_BITS), coarse = NULL;
    bool settled = false;
    mpfr_prec_t bits = wanted + 60;
    for (int run = 0; run < MOST_RUNS && !settled; run++, bits += run == 1 ? 64 : bits) {
        mpfr_ptr fine = mp_reals(scratch, count, bits);
        Arena *work = arena_open(scratch);
        const bool converged = computation->run(computation, work, bits, fine);
        arena_close(work);
        if (!converged && !coarse && run >= 2)
            break;
        settled = converged && coarse;
        for (int i = 0; settled && i < count; i++) {
            verdicts[i] = compare_runs(coarse + i, fine + i, wanted, gap);
            settled = verdicts[i] != UNSETTLED;
        }
        coarse = converged ? fine : NULL;
    }
    for (int i = 0; settled && i < count; i++)
        cells[i] = verdicts[i] == ABSENT ? (Cell){.kind = CELL_EMPTY}
                   : verdicts[i] == VANISHED
                       ? cell_decimal("0")
                       : decimal_cell(arena, scratch, coarse + i, digits, wanted + 30);
    arena_close(scratch);
    return settled;
}
