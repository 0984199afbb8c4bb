#include "core/printed.h"

#include "core/limits.h"
#include "core/text.h"

#include <ctype.h>
#include <math.h>
#include <mpfr.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LARGEST_EXPONENT = 100000, FARTHEST_POWER = 12 };

/* Moves past spaces and then `word`, if that comes next. */
static bool skip(const char **at, const char *word) {
    const char *start = *at + strspn(*at, " ");
    const bool found = strncmp(start, word, strlen(word)) == 0;
    if (found)
        *at = start + strlen(word);
    return found;
}

/* Whether the sign is a minus. */
static bool read_sign(const char **at) {
    return !skip(at, "+") && (skip(at, "-") || skip(at, "−") || skip(at, "–"));
}

/* As in 10⁻³. */
static bool read_raised_exponent(const char **at, int *exponent) {
    const bool negative = skip(at, "⁻");
    const char *start = *at;
    for (const char *next = *at; *exponent < LARGEST_EXPONENT; *at = next) {
        const int digit = text_find_character(text_take_character(&next), "⁰¹²³⁴⁵⁶⁷⁸⁹");
        if (digit < 0)
            break;
        *exponent = 10 * *exponent + digit;
    }
    *exponent *= negative ? -1 : 1;
    return *at > start;
}

static bool read_exponent(const char **at, int *exponent) {
    *exponent = 0;
    if (skip(at, "×") || skip(at, "x") || skip(at, "*") || skip(at, "·")) {
        if (!skip(at, "10^"))
            return skip(at, "10") && read_raised_exponent(at, exponent);
    } else if (!skip(at, "e") && !skip(at, "E")) {
        return true;
    }
    const char *closing = skip(at, "{") ? "}" : skip(at, "(") ? ")" : "";
    const bool negative = read_sign(at);
    const char *start = *at;
    for (; isdigit((unsigned char)**at) && *exponent < LARGEST_EXPONENT; ++*at)
        *exponent = 10 * *exponent + (**at - '0');
    *exponent *= negative ? -1 : 1;
    return *at > start && skip(at, closing);
}

static bool read_number(Arena *arena, const char *at, Printed *printed) {
    static const char DIGITS[] = "0123456789";
    printed->negative = read_sign(&at);
    const char *whole = at + strspn(at, " ");
    const int before = (int)strspn(whole, DIGITS);
    const char *fraction = whole + before + (whole[before] == '.');
    const int after = (int)strspn(fraction, DIGITS);
    int exponent;
    at = fraction + after;
    if (before + after == 0 || before + after > LIMIT_NUMBER_LENGTH ||
        !read_exponent(&at, &exponent) || at[strspn(at, " ")])
        return false;
    const char *digits = text_format(arena, "%.*s%.*s", before, whole, after, fraction);
    while (digits[0] == '0' && digits[1])
        digits++;
    printed->digits = digits;
    printed->place = exponent - after;
    printed->value = strtod(printed_decimal(arena, *printed), NULL);
    return true;
}

Printed printed_read(Arena *arena, const char *text) {
    Printed printed = {.text = text};
    const char *at = text;
    if (skip(&at, ">=") || skip(&at, "≥"))
        printed = (Printed){.text = text, .side = 1, .closed = true};
    else if (skip(&at, "<=") || skip(&at, "≤"))
        printed = (Printed){.text = text, .side = -1, .closed = true};
    else if (!skip(&at, "≈"))
        printed.side = skip(&at, ">") ? 1 : -skip(&at, "<");
    if (!read_number(arena, at, &printed))
        return (Printed){.kind = PRINTED_WORD, .text = text, .digits = ""};
    printed.kind = printed.side ? PRINTED_BOUND : PRINTED_NUMBER;
    return printed;
}

const char *printed_decimal(Arena *arena, Printed printed) {
    const char *sign = printed.negative ? "-" : "";
    const int length = (int)strlen(printed.digits), whole = length + printed.place;
    if (printed.place == 0)
        return text_format(arena, "%s%s", sign, printed.digits);
    if (printed.place > 0 || whole < -4)
        return text_format(arena, "%s%se%d", sign, printed.digits, printed.place);
    if (whole <= 0)
        return text_format(arena, "%s0.%.*s%s", sign, -whole, "0000", printed.digits);
    return text_format(arena, "%s%.*s.%s", sign, whole, printed.digits, printed.digits + whole);
}

int printed_significant_digits(Printed printed) {
    return printed.digits[0] == '0' ? 0 : (int)strlen(printed.digits);
}

const char *printed_rounded(Arena *arena, Cell cell, int digits) {
    char buffer[CELL_BUFFER_SIZE];
    const char *text = cell_format(cell, buffer);
    if (!cell_is_number(cell) || cell.kind == CELL_INTEGER ||
        printed_significant_digits(printed_read(arena, text)) <= digits)
        return text_format(arena, "%s", *text ? text : "none");
    const size_t size = (size_t)digits + CELL_BUFFER_SIZE;
    char *rounded = NEW(arena, char, size);
    mpfr_t value;
    mpfr_init2(value, (mpfr_prec_t)(4 * strlen(text) + 64));
    mpfr_set_str(value, text, 10, MPFR_RNDN);
    mpfr_snprintf(rounded, size, "%#.*Rg", digits, value);
    mpfr_clear(value);
    char *last = rounded + strlen(rounded) - 1;
    if (*last == '.')
        *last = '\0';
    return rounded;
}

/* (cell - printed) in units of the last printed place. Ties such as 1/2 come out exactly. */
static double excess_in_units(Printed printed, Cell cell) {
    char buffer[CELL_BUFFER_SIZE];
    const char *text = cell_format(cell, buffer);
    const mpfr_prec_t bits = (mpfr_prec_t)(4 * (strlen(text) + strlen(printed.digits)) + 128);
    mpfr_t computed, other;
    mpfr_inits2(bits, computed, other, (mpfr_ptr)NULL);
    mpfr_set_str(computed, text, 10, MPFR_RNDN);
    mpfr_set_si(other, -printed.place, MPFR_RNDN);
    mpfr_exp10(other, other, MPFR_RNDN);
    mpfr_mul(computed, computed, other, MPFR_RNDN);
    mpfr_prec_round(computed, bits - 32, MPFR_RNDN);
    mpfr_set_str(other, printed.digits, 10, MPFR_RNDN);
    (printed.negative ? mpfr_add : mpfr_sub)(computed, computed, other, MPFR_RNDN);
    const int sign = mpfr_sgn(computed);
    const double excess = mpfr_get_d(computed, MPFR_RNDN);
    mpfr_clears(computed, other, (mpfr_ptr)NULL);
    return excess == 0 ? sign * 1e-300 : excess;
}

/* One unit of the last digit that a rounded cell has, in units of the last printed place. */
static double doubt_in_units(Printed printed, Cell cell) {
    if (cell.kind != CELL_DOUBLE || cell.value == 0)
        return 0;
    return pow(10, floor(log10(fabs(cell.value))) + 1 - cell.digits - printed.place);
}

static Fit fit_bound(Printed bound, Cell cell) {
    const double excess = bound.side * excess_in_units(bound, cell);
    if (fabs(excess) < doubt_in_units(bound, cell) / 2)
        return FIT_UNDECIDED;
    return excess > 0 || (excess == 0 && bound.closed) ? FIT_AGREES : FIT_DIFFERS;
}

static Fit fit_number(Printed printed, Cell cell) {
    const double doubt = doubt_in_units(printed, cell);
    const double far = (2 + doubt) * pow(10, printed.place) + 1e-14 * fabs(printed.value) + 1e-300;
    if (isfinite(cell.value) && fabs(cell.value - printed.value) > far)
        return FIT_DIFFERS;
    const double distance = fabs(excess_in_units(printed, cell));
    if (cell.kind == CELL_INTEGER)
        return distance == 0 ? FIT_AGREES : FIT_DIFFERS;
    if (doubt > 1)
        return distance < 1 + doubt ? FIT_UNDECIDED : FIT_DIFFERS;
    return distance <= 0.5 ? FIT_AGREES : distance < 1 ? FIT_LAST_DIGIT : FIT_DIFFERS;
}

Fit printed_fit(Printed printed, Cell cell) {
    if (!cell_is_number(cell)) {
        const char *word = cell.kind == CELL_TEXT && *cell.text ? cell.text : "none";
        return strcasecmp(printed.text, word) == 0 ? FIT_AGREES : FIT_DIFFERS;
    }
    return printed.kind == PRINTED_WORD ? FIT_DIFFERS
           : printed.side               ? fit_bound(printed, cell)
                                        : fit_number(printed, cell);
}

static bool agrees_after_change(Arena *arena, Printed changed, Cell cell) {
    changed.value = strtod(printed_decimal(arena, changed), NULL);
    return fit_number(changed, cell) == FIT_AGREES;
}

static const char *transposition(Arena *arena, Printed printed, Cell cell) {
    char *digits = text_format(arena, "%s", printed.digits);
    Printed changed = printed;
    changed.digits = digits;
    for (size_t i = 0; digits[i + 1]; i++) {
        digits[i] = printed.digits[i + 1];
        digits[i + 1] = printed.digits[i];
        if (agrees_after_change(arena, changed, cell))
            return text_format(arena, "two digits are transposed (%.2s for %.2s)",
                               printed.digits + i, digits + i);
        digits[i] = printed.digits[i];
    }
    return NULL;
}

/* One digit would fit by chance too often, so each slip but the sign needs two. */
const char *printed_slip(Arena *arena, Printed printed, Cell cell) {
    if (printed.kind != PRINTED_NUMBER || !cell_is_number(cell) || cell.value == 0 ||
        fit_number(printed, cell) != FIT_DIFFERS)
        return NULL;
    Printed changed = printed;
    changed.negative = !printed.negative;
    if (agrees_after_change(arena, changed, cell))
        return "the sign is reversed";
    if (printed_significant_digits(printed) < 2 || cell.kind == CELL_INTEGER)
        return NULL;
    const double power = round(log10(fabs(printed.value / cell.value)));
    if (power != 0 && fabs(power) <= FARTHEST_POWER) {
        changed = printed;
        changed.place -= (int)power;
        if (agrees_after_change(arena, changed, cell))
            return text_format(arena, "a power of ten is lost (the digits agree, %g times too %s)",
                               pow(10, fabs(power)), power > 0 ? "large" : "small");
    }
    return transposition(arena, printed, cell);
}
