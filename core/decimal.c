#include "core/decimal.h"

#include "core/arena.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { MOST_DIGITS = 14 };

/* All are exact as doubles. */
static const double POWERS[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/* Rounds to an integer of so many digits, and gives the power of ten of the first. False where the
   one rounding error of the scaling could change the result. */
static bool round_to_digits(double size, int digits, uint64_t *integer, int *exponent) {
    if (digits > MOST_DIGITS || !(size > 1e-30 && size < 1e30))
        return false;
    *exponent = (int)floor(log10(size));
    const int shift = digits - 1 - *exponent;
    if (shift >= LENGTH(POWERS) || -shift >= LENGTH(POWERS))
        return false;
    const double scaled = shift >= 0 ? size * POWERS[shift] : size / POWERS[-shift];
    const double nearest = floor(scaled + 0.5);
    *integer = (uint64_t)nearest;
    return scaled >= POWERS[digits - 1] && nearest < POWERS[digits] &&
           fabs(scaled - nearest) < 0.5 - DBL_EPSILON * scaled;
}

void decimal_format(char text[DECIMAL_SIZE], double value, int digits) {
    uint64_t integer;
    int exponent;
    if (!round_to_digits(fabs(value), digits, &integer, &exponent)) {
        snprintf(text, DECIMAL_SIZE, "%.*g", digits, value);
        return;
    }
    char figures[MOST_DIGITS] = {0};
    for (int k = digits - 1; k >= 0; k--, integer /= 10)
        figures[k] = (char)('0' + integer % 10);
    const bool scientific = exponent < -4 || exponent >= digits;
    const int whole = scientific ? 1 : exponent + 1; /* figures before the point */
    while (digits > whole && digits > 1 && figures[digits - 1] == '0')
        digits--;
    if (value < 0)
        *text++ = '-';
    for (int k = whole > 0 ? 0 : whole - 1; k < digits; k++) {
        if (k == whole)
            *text++ = '.';
        *text++ = (char)(k < 0 ? '0' : figures[k]);
    }
    if (scientific) {
        const int size = exponent < 0 ? -exponent : exponent;
        *text++ = 'e';
        *text++ = (char)(exponent < 0 ? '-' : '+');
        *text++ = (char)('0' + size / 10);
        *text++ = (char)('0' + size % 10);
    }
    *text = '\0';
}
