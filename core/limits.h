/* The largest inputs that hopflab accepts. docs/limits.md lists them for users. */
#ifndef CORE_LIMITS_H
#define CORE_LIMITS_H

enum {
    LIMIT_FILE_BYTES = 1 << 20,
    LIMIT_NESTING = 200, /* of brackets, of definitions, and of YAML collections */
    LIMIT_TAPE_NODES = 200000,
    LIMIT_PARSE_WORK = 200000000,   /* nodes and names visited while the formulas are read */
    LIMIT_ENTRIES = 2000,           /* of one YAML map */
    LIMIT_EXPANDED_BYTES = 4 << 20, /* of a file with its YAML aliases written out */
    LIMIT_NUMBER_LENGTH = 2000,     /* the characters of a number, and its exponent */
    LIMIT_ARGUMENTS = 64,
    LIMIT_AGE_CLASSES = 64,
    LIMIT_VARIABLES = 64,
    LIMIT_DELAYS = 64,
    LIMIT_CURVE_DIMENSION = 3 * LIMIT_VARIABLES + 4, /* a state, a complex vector, parameters */
    LIMIT_MODES = 20000,
    LIMIT_PRINTED_VALUES = 500, /* of one claim */
    LIMIT_PAIRINGS = 2000000,   /* its values times its rows */
    LIMIT_DIGITS = 1000,
    LIMIT_THREADS = 1024,
    LIMIT_SWEEP_POINTS = 100000000,
};

#endif
