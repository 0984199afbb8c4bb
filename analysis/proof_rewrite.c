/* ball_locus_rewrite. Each node becomes a power of the leading variable times a rest, so that the
   powers cancel on the tape: with v = u y, the ratio u v / (u + v) is u times y / (1 + y). */
#include "analysis/proof_locus.h"

#include <stdlib.h>

enum { HIGHEST_ORDER = 256 };

typedef struct {
    Node rest;
    int order;
} Factored;

typedef struct {
    const BallLocus *locus;
    Tape *tape;
    Node (*emit)(Tape *tape, Instruction instruction);
} Rewriter;

/* x / lead^order */
static Node at_order(const Rewriter *rewriter, Factored x, int order) {
    Tape *tape = rewriter->tape;
    if (x.order == order || x.rest == NODE_NONE)
        return x.rest;
    const Node power =
        tape_binary(tape, OP_POWER, rewriter->locus->proof->system->inputs[rewriter->locus->lead],
                    tape_integer(tape, x.order - order));
    return rewriter->emit(tape, (Instruction){OP_MULTIPLY, 0, power, x.rest, NODE_NONE, NULL});
}

static Factored factor_step(const Rewriter *rewriter, Instruction x, Factored a, Factored b) {
    const bool moderate = abs(a.order) + abs(b.order) < HIGHEST_ORDER;
    int order = 0;
    if (x.op == OP_ADD || x.op == OP_SUBTRACT)
        order = a.order < b.order ? a.order : b.order;
    x.a = at_order(rewriter, a, order);
    x.b = at_order(rewriter, b, order);
    if (moderate && (x.op == OP_MULTIPLY || x.op == OP_DIVIDE || x.op == OP_NEGATE ||
                     x.op == OP_INTEGER_POWER)) {
        order = x.op == OP_INTEGER_POWER ? a.order * x.index
                                         : a.order + (x.op == OP_DIVIDE ? -b.order : b.order);
        x.a = a.rest;
        x.b = b.rest;
    }
    return (Factored){rewriter->emit(rewriter->tape, x), order};
}

static Factored factor_leaf(const BallLocus *locus, Node node) {
    const System *system = locus->proof->system;
    const int input = node_list_find((NodeList){system->inputs, system->variable_count}, node);
    if (input < 0)
        return (Factored){node, 0};
    if (locus->scaled && input == locus->lead)
        return (Factored){NODE_ONE, 1};
    return locus->scaled & variable_bit(input) ? (Factored){node, 1}
                                               : (Factored){locus->values[input], 0};
}

void ball_locus_rewrite(const BallLocus *locus, Node *nodes, int count, Keeping keeping) {
    Tape *tape = locus->proof->system->tape;
    const Rewriter rewriter = {locus, tape, keeping == KEEP_DOMAIN ? tape_intern : tape_emit};
    Arena *scratch = arena_open(locus->proof->arena);
    const NodeList parts = tape_reachable(scratch, tape, nodes, count, STOP_AT_SYMBOLS);
    Factored *image = NEW(scratch, Factored, tape->count + 1) + 1;
    image[NODE_NONE].rest = NODE_NONE;
    for (int k = 0; k < parts.count; k++) {
        const Instruction x = tape->nodes[parts.nodes[k]];
        image[parts.nodes[k]] = x.op > OP_PI ? factor_step(&rewriter, x, image[x.a], image[x.b])
                                             : factor_leaf(locus, parts.nodes[k]);
    }
    for (int k = 0; k < count; k++)
        nodes[k] =
            keeping == KEEP_VALUES ? at_order(&rewriter, image[nodes[k]], 0) : image[nodes[k]].rest;
    arena_close(scratch);
}
