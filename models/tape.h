/* The tape: every expression of a model, as one list in which a node comes after its operands.
   Equal expressions are one node, and arithmetic on numbers is folded exactly, in rationals. */
#ifndef MODELS_TAPE_H
#define MODELS_TAPE_H

#include "core/arena.h"

#include <gmp.h>
#include <stdbool.h>

typedef int Node;
enum { NODE_NONE = -1, NODE_ZERO = 0, NODE_ONE = 1 };

typedef enum {
    /* Symbols: the inputs of an expression. `index` says which one. */
    OP_PARAMETER,
    OP_STATE,       /* variable `index` at time t - a */
    OP_LAPLACIAN,   /* of variable `index` */
    OP_AVERAGE,     /* of the expression a, weighted by kernel `index` */
    OP_TOTAL,       /* of variable `index` over ages b to c (NODE_NONE: all), at time t - a */
    OP_EQUILIBRIUM, /* eq(variable `index`) */
    OP_COORDINATE,  /* a Coordinate */
    OP_PLACEHOLDER, /* an extra input, see tape_placeholder */
    /* Constants. */
    OP_NUMBER,
    OP_PI,
    /* Functions of a and b. */
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_POWER,
    OP_MIN,
    OP_MAX,
    /* Functions of a. */
    OP_INTEGER_POWER, /* a^index, index >= 2 */
    OP_NEGATE,
    OP_EXP,
    OP_EXPM1, /* exp(a) - 1 */
    OP_LOG,
    OP_SQRT,
    OP_SIN,
    OP_COS,
    OP_TAN,
    OP_ATAN,
    OP_SINH,
    OP_COSH,
    OP_TANH,
    OP_ABS,
    OP_STEP, /* 0, 1/2 or 1 as a is negative, zero or positive; arises in derivatives */
} Op;

typedef enum { COORDINATE_TIME, COORDINATE_X, COORDINATE_Y, COORDINATE_AGE } Coordinate;

typedef struct {
    Op op;
    int index;
    Node a, b, c;      /* NODE_NONE where unused */
    mpq_srcptr number; /* OP_NUMBER */
} Instruction;

typedef struct {
    Arena *arena;
    Instruction *nodes; /* moves as the tape grows: copy an instruction before adding nodes */
    int count;
    Node *slots; /* hash table of the nodes */
    int slot_count, placeholder_count;
    size_t folded_bits; /* spent on arithmetic with long rationals */
} Tape;

bool op_is_symbol(Op op);

Tape *tape_new(Arena *arena);

/* The same nodes under the same numbers. The original must outlive the copy. */
Tape *tape_copy(Arena *arena, const Tape *tape);

/* The node for an instruction, simplified where that is exact. */
Node tape_emit(Tape *tape, Instruction instruction);

Node tape_rational(Tape *tape, mpq_srcptr value);
/* The same, and mpq_clear in one, so that the value is not lost if the arena runs out. */
Node tape_take_rational(Tape *tape, mpq_ptr value);
Node tape_integer(Tape *tape, long value);
Node tape_double(Tape *tape, double value); /* exactly; it must be finite */
Node tape_pi(Tape *tape);
Node tape_symbol(Tape *tape, Op op, int index);
Node tape_state(Tape *tape, int variable, Node delay);
Node tape_placeholder(Tape *tape); /* a new symbol at each call */
Node tape_unary(Tape *tape, Op op, Node a);
Node tape_binary(Tape *tape, Op op, Node a, Node b);
Node tape_add(Tape *tape, Node a, Node b);
Node tape_subtract(Tape *tape, Node a, Node b);
Node tape_multiply(Tape *tape, Node a, Node b);
Node tape_divide(Tape *tape, Node a, Node b);
Node tape_negate(Tape *tape, Node a);

/* The node as it stands, with no simplification. */
Node tape_intern(Tape *tape, Instruction instruction);

#endif
