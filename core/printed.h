/* A value as a paper prints it, and how well a computed cell bears it out. */
#ifndef CORE_PRINTED_H
#define CORE_PRINTED_H

#include "core/table.h"

typedef enum { PRINTED_WORD, PRINTED_NUMBER, PRINTED_BOUND } PrintedKind;

typedef struct {
    PrintedKind kind;
    const char *text; /* as it was written */
    /* A number, and that of a bound, is digits * 10^place: 0.50 has "50" and -2. */
    bool negative;
    const char *digits;
    int place;
    double value;
    int side;        /* of a bound: 1 for "> 2", -1 for "< 2" */
    bool closed;     /* ">= 2" */
    bool may_be_cut; /* by a decimal comma, as the 1 of [1,65] */
} Printed;

/* From best to worst. */
typedef enum {
    FIT_AGREES,     /* within half a unit of the last printed place */
    FIT_LAST_DIGIT, /* within less than one unit */
    FIT_UNDECIDED,  /* the cell has too few digits to tell */
    FIT_DIFFERS,
} Fit;

/* Numbers are such as 10, -0.50, 1.2e-3 and 1.2×10^-3. Whatever is no number or bound is a word. */
Printed printed_read(Arena *arena, const char *text);

/* The number in a form that formulas and strtod accept. */
const char *printed_decimal(Arena *arena, Printed printed);

int printed_significant_digits(Printed printed);

/* The cell as a paper would print it: with at most so many digits, and "none" if it is empty. */
const char *printed_rounded(Arena *arena, Cell cell, int digits);

/* A cell that counts something must be met exactly. The word "none" fits an empty cell. */
Fit printed_fit(Printed printed, Cell cell);

/* A slip of the pen that turns the cell into the printed number (a sign, a power of ten, two digits
   transposed), as a phrase; or NULL. */
const char *printed_slip(Arena *arena, Printed printed, Cell cell);

#endif
