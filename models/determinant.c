#include "models/determinant.h"

#include "models/derivative.h"

#include <stdint.h>

enum { MOST_MINORS = 924 }; /* of one size */

/* Of the first rows and this set of columns. */
typedef struct {
    uint64_t columns;
    Node value;
} Minor;

typedef struct {
    Minor minors[MOST_MINORS];
    int count;
} MinorList;

/* The columns that no row after this one can supply. */
static uint64_t needed_columns(const Node *matrix, int size, int row) {
    uint64_t needed = 0;
    for (int column = 0; column < size; column++) {
        int later = row + 1;
        while (later < size && matrix[later * size + column] == NODE_ZERO)
            later++;
        needed |= (uint64_t)(later == size) << column;
    }
    return needed;
}

static bool add_row(Tape *tape, const Node *matrix, int size, int row, MinorList *list) {
    const MinorList smaller = *list;
    const uint64_t needed = needed_columns(matrix, size, row);
    list->count = 0;
    for (int column = 0; column < size; column++)
        for (const Minor *minor = smaller.minors; minor < smaller.minors + smaller.count; minor++) {
            const uint64_t columns = minor->columns | (uint64_t)1 << column;
            const Node entry = matrix[row * size + column];
            if (entry == NODE_ZERO || columns == minor->columns || (needed & ~columns))
                continue;
            int at = 0;
            while (at < list->count && list->minors[at].columns != columns)
                at++;
            if (at == MOST_MINORS)
                return false;
            if (at == list->count)
                list->minors[list->count++] = (Minor){columns, NODE_ZERO};
            list->minors[at].value = tape_binary(
                tape, __builtin_parityll(minor->columns >> column) ? OP_SUBTRACT : OP_ADD,
                list->minors[at].value, tape_multiply(tape, entry, minor->value));
        }
    return true;
}

Node tape_jacobian_determinant(Tape *tape, const Node *roots, const Node *symbols, int count) {
    Arena *scratch = arena_open(tape->arena);
    Node *matrix = NEW(scratch, Node, count * count);
    tape_jacobian(tape, roots, count, symbols, count, matrix);
    MinorList list = {{{0, NODE_ONE}}, 1};
    bool small = true;
    for (int row = 0; small && row < count; row++)
        small = add_row(tape, matrix, count, row, &list);
    arena_close(scratch);
    return !small ? NODE_NONE : list.count > 0 ? list.minors[0].value : NODE_ZERO;
}
