/* The largest inputs that hopflab accepts. docs/model-format.md lists them for users. */
#ifndef CORE_LIMITS_H
#define CORE_LIMITS_H

enum {
    LIMIT_FILE_BYTES = 1 << 20,
    LIMIT_NESTING = 200, /* of brackets, of definitions, and of YAML collections */
    LIMIT_TAPE_NODES = 200000,
    LIMIT_VARIABLES = 64,
    LIMIT_DELAYS = 64,
    LIMIT_MODES = 20000,
    LIMIT_DIGITS = 1000,
};

#endif
