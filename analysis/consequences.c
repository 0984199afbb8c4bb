#include "analysis/consequences.h"

#include <stdlib.h>

enum { MOST_TERMS = 24, MOST_FACTORS = 12, DEEPEST = 40 };

/* coefficient * product of factors^powers; the factors hold variables and rise by node. */
typedef struct {
    Node coefficient;
    Node factors[MOST_FACTORS];
    int powers[MOST_FACTORS];
    int count;
} Term;

typedef struct {
    Term terms[MOST_TERMS];
    int count;
} Sum;

typedef struct {
    Tape *tape;
    const Subtape *parts;
    const bool *varies; /* for each of the parts */
    bool overflow;
} Reader;

static void multiply_by(Reader *reader, Term *term, Node factor, int power) {
    int at = 0;
    while (at < term->count && term->factors[at] < factor)
        at++;
    if (at < term->count && term->factors[at] == factor) {
        term->powers[at] += power;
        return;
    }
    if (term->count == MOST_FACTORS) {
        reader->overflow = true;
        return;
    }
    for (int k = term->count++; k > at; k--) {
        term->factors[k] = term->factors[k - 1];
        term->powers[k] = term->powers[k - 1];
    }
    term->factors[at] = factor;
    term->powers[at] = power;
}

static void read_product(Reader *reader, Term *term, Node node, int power, int depth) {
    Tape *tape = reader->tape;
    const Instruction x = tape->nodes[node];
    reader->overflow = reader->overflow || depth > DEEPEST;
    if (reader->overflow)
        return;
    if (!reader->varies[subtape_place(reader->parts, node)]) {
        term->coefficient =
            tape_binary(tape, power > 0 ? OP_MULTIPLY : OP_DIVIDE, term->coefficient, node);
    } else if (x.op == OP_MULTIPLY || x.op == OP_DIVIDE) {
        read_product(reader, term, x.a, power, depth + 1);
        read_product(reader, term, x.b, x.op == OP_DIVIDE ? -power : power, depth + 1);
    } else if (x.op == OP_NEGATE) {
        term->coefficient = tape_negate(tape, term->coefficient);
        read_product(reader, term, x.a, power, depth + 1);
    } else if (x.op == OP_INTEGER_POWER) {
        multiply_by(reader, term, x.a, power * x.index);
    } else {
        multiply_by(reader, term, node, power);
    }
}

static Term *find_like(Sum *sum, const Term *term) {
    for (Term *other = sum->terms; other < sum->terms + sum->count; other++) {
        bool same = other->count == term->count;
        for (int k = 0; same && k < term->count; k++)
            same = other->factors[k] == term->factors[k] && other->powers[k] == term->powers[k];
        if (same)
            return other;
    }
    return NULL;
}

static void add_term(Reader *reader, Sum *sum, Term term) {
    Term *like = find_like(sum, &term);
    if (like)
        like->coefficient = tape_add(reader->tape, like->coefficient, term.coefficient);
    else if (sum->count < MOST_TERMS)
        sum->terms[sum->count++] = term;
    else
        reader->overflow = true;
}

/* Reads outer * node. A product with one bracket of sums, as u (r - p v), is multiplied out. */
static void read_sum(Reader *reader, Sum *sum, Term outer, Node node, int depth) {
    Tape *tape = reader->tape;
    const Instruction x = tape->nodes[node];
    reader->overflow = reader->overflow || depth > DEEPEST;
    if (reader->overflow)
        return;
    if (reader->varies[subtape_place(reader->parts, node)] &&
        (x.op == OP_ADD || x.op == OP_SUBTRACT)) {
        read_sum(reader, sum, outer, x.a, depth + 1);
        if (x.op == OP_SUBTRACT)
            outer.coefficient = tape_negate(tape, outer.coefficient);
        read_sum(reader, sum, outer, x.b, depth + 1);
        return;
    }
    read_product(reader, &outer, node, 1, depth);
    for (int k = 0; k < outer.count; k++) {
        const Node factor = outer.factors[k];
        const Op op = tape->nodes[factor].op;
        if (outer.powers[k] != 1 || (op != OP_ADD && op != OP_SUBTRACT))
            continue;
        for (outer.count--; k < outer.count; k++) {
            outer.factors[k] = outer.factors[k + 1];
            outer.powers[k] = outer.powers[k + 1];
        }
        read_sum(reader, sum, outer, factor, depth + 1);
        return;
    }
    add_term(reader, sum, outer);
}

static bool is_nonlinear(const Tape *tape, const Term *term) {
    return term->count > 1 || (term->count == 1 && (term->powers[0] != 1 ||
                                                    tape->nodes[term->factors[0]].op != OP_STATE));
}

/* The coefficient of the term in the sum, or 0. */
static Node share_of(Sum *sum, const Term *term) {
    const Term *like = find_like(sum, term);
    return like ? like->coefficient : NODE_ZERO;
}

/* Takes from `sum` the multiple of `pivot` that removes the term. Only numbers are divided by,
   since a parameter may be 0. The sum is left empty if it grows too long. */
static void eliminate(Tape *tape, Sum *sum, Sum *pivot, Term shared) {
    Reader reader = {.tape = tape};
    Node scales[] = {share_of(pivot, &shared), tape_negate(tape, share_of(sum, &shared))};
    if (tape->nodes[scales[0]].op == OP_NUMBER) {
        scales[1] = tape_divide(tape, scales[1], scales[0]);
        scales[0] = NODE_ONE;
    }
    Sum result = {.count = 0};
    for (int which = 0; which < 2; which++)
        for (int k = 0; k < (which ? pivot : sum)->count; k++) {
            Term term = (which ? pivot : sum)->terms[k];
            term.coefficient = tape_multiply(tape, term.coefficient, scales[which]);
            add_term(&reader, &result, term);
        }
    const Term *gone = find_like(&result, &shared);
    sum->count = 0;
    for (const Term *term = result.terms; term < result.terms + result.count; term++)
        if (term != gone && term->coefficient != NODE_ZERO && !reader.overflow)
            sum->terms[sum->count++] = *term;
}

static void include_sum(Arena *arena, Tape *tape, const Sum *sum, NodeList *list) {
    Node node = NODE_ZERO;
    for (const Term *term = sum->terms; term < sum->terms + sum->count; term++) {
        Node product = term->coefficient;
        for (int k = 0; k < term->count; k++)
            product = tape_binary(tape, term->powers[k] > 0 ? OP_MULTIPLY : OP_DIVIDE, product,
                                  tape_binary(tape, OP_POWER, term->factors[k],
                                              tape_integer(tape, abs(term->powers[k]))));
        node = tape_add(tape, node, product);
    }
    if (node != NODE_ZERO)
        node_list_include(arena, list, node);
}

/* One step of Gauss-Jordan elimination, with the terms as unknowns: removes from all other sums a
   term of the pivot that one of them shares. */
static void clear_shared_term(Tape *tape, Sum *sums, int count, int pivot, bool nonlinear,
                              bool *changed) {
    for (int k = 0; k < sums[pivot].count; k++) {
        const Term term = sums[pivot].terms[k];
        bool shared = false;
        if (term.count == 0 || term.coefficient == NODE_ZERO ||
            is_nonlinear(tape, &term) != nonlinear)
            continue;
        for (int i = 0; i < count; i++)
            if (i != pivot && share_of(&sums[i], &term) != NODE_ZERO) {
                eliminate(tape, &sums[i], &sums[pivot], term);
                shared = changed[i] = true;
            }
        if (shared)
            return;
    }
}

static bool is_linear(const Tape *tape, const Sum *sum) {
    for (int k = 0; k < sum->count; k++)
        if (is_nonlinear(tape, &sum->terms[k]))
            return false;
    return true;
}

/* First the shared nonlinear terms go; then each equation that is linear removes a variable. */
NodeList consequences_find(Arena *arena, Tape *tape, const Node *equations, int count) {
    Arena *scratch = arena_open(arena);
    const Subtape parts = subtape_new(scratch, tape, equations, count, STOP_AT_SYMBOLS);
    const bool *varies = subtape_holds_state(scratch, &parts, tape);
    Sum *sums = NEW(scratch, Sum, count);
    for (int i = 0; i < count; i++) {
        Reader reader = {tape, &parts, varies, false};
        read_sum(&reader, &sums[i], (Term){.coefficient = NODE_ONE}, equations[i], 0);
        sums[i].count = reader.overflow ? 0 : sums[i].count;
    }
    NodeList found = {0};
    for (int nonlinear = 1; nonlinear >= 0; nonlinear--) {
        bool *changed = NEW(scratch, bool, count);
        for (int pivot = count - 1; pivot >= 0; pivot--)
            if (nonlinear || is_linear(tape, &sums[pivot]))
                clear_shared_term(tape, sums, count, pivot, nonlinear, changed);
        for (int i = 0; i < count; i++)
            if (changed[i])
                include_sum(arena, tape, &sums[i], &found);
    }
    arena_close(scratch);
    return found;
}
