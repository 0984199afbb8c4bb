#include "models/tape.h"

#include <stdint.h>
#include <string.h>

bool op_is_symbol(Op op) {
    return op < OP_NUMBER;
}

static uint64_t mix(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
    return hash ^ (hash >> 29);
}

static uint64_t hash_instruction(const Instruction *x) {
    if (x->op == OP_NUMBER)
        return mix(mix(1, mpz_fdiv_ui(mpq_numref(x->number), 4294967291U)),
                   mpz_fdiv_ui(mpq_denref(x->number), 4294967291U));
    const int words[] = {(int)x->op, x->index, x->a, x->b, x->c};
    uint64_t hash = 0;
    for (int i = 0; i < LENGTH(words); i++)
        hash = mix(hash, (uint32_t)words[i]);
    return hash;
}

static bool same_instruction(const Instruction *x, const Instruction *y) {
    return x->op == y->op && x->index == y->index && x->a == y->a && x->b == y->b && x->c == y->c &&
           (x->op != OP_NUMBER || mpq_equal(x->number, y->number));
}

static Node *find_slot(const Tape *tape, const Instruction *instruction) {
    const uint64_t mask = (uint64_t)tape->slot_count - 1;
    uint64_t at = hash_instruction(instruction) & mask;
    while (tape->slots[at] != NODE_NONE &&
           !same_instruction(&tape->nodes[tape->slots[at]], instruction))
        at = (at + 1) & mask;
    return &tape->slots[at];
}

static void grow_slots(Tape *tape) {
    tape->slot_count = tape->slot_count ? 4 * tape->slot_count : 1024;
    tape->slots = NEW(tape->arena, Node, tape->slot_count);
    for (int i = 0; i < tape->slot_count; i++)
        tape->slots[i] = NODE_NONE;
    for (Node node = 0; node < tape->count; node++)
        *find_slot(tape, &tape->nodes[node]) = node;
}

static void copy_integer(mpz_ptr copy, mp_limb_t *limbs, mpz_srcptr value) {
    memcpy(limbs, mpz_limbs_read(value), mpz_size(value) * sizeof *limbs);
    limbs[mpz_size(value)] = 0;
    mpz_roinit_n(copy, limbs, mpz_sgn(value) * (mp_size_t)mpz_size(value));
}

static void keep_integer(Arena *arena, mpz_ptr copy, mpz_srcptr value) {
    copy_integer(copy, NEW(arena, mp_limb_t, mpz_size(value) + 1), value);
}

Node tape_intern(Tape *tape, Instruction instruction) {
    if (2 * tape->count >= tape->slot_count)
        grow_slots(tape);
    Node *slot = find_slot(tape, &instruction);
    if (*slot != NODE_NONE)
        return *slot;
    if (instruction.op == OP_NUMBER) {
        mpq_ptr copy = arena_allocate(tape->arena, 1, sizeof(mpq_t));
        keep_integer(tape->arena, mpq_numref(copy), mpq_numref(instruction.number));
        keep_integer(tape->arena, mpq_denref(copy), mpq_denref(instruction.number));
        instruction.number = copy;
    }
    *slot = tape->count;
    *APPEND(tape->arena, tape->nodes, tape->count) = instruction;
    return *slot;
}

Tape *tape_new(Arena *arena) {
    Tape *tape = NEW(arena, Tape, 1);
    tape->arena = arena;
    tape_integer(tape, 0);
    tape_integer(tape, 1);
    return tape;
}

Tape *tape_copy(Arena *arena, const Tape *tape) {
    Tape *copy = COPY(arena, Tape, tape, 1);
    copy->arena = arena;
    copy->slots = COPY(arena, Node, tape->slots, tape->slot_count);
    copy->nodes = NULL;
    copy->count = 0;
    for (Node node = 0; node < tape->count; node++)
        *APPEND(arena, copy->nodes, copy->count) = tape->nodes[node];
    return copy;
}

Node tape_rational(Tape *tape, mpq_srcptr value) {
    return tape_intern(tape, (Instruction){OP_NUMBER, 0, NODE_NONE, NODE_NONE, NODE_NONE, value});
}

/* The reader and the folding of constants both limit a number to a few thousand bytes. */
Node tape_take_rational(Tape *tape, mpq_ptr value) {
    mp_limb_t above[mpz_size(mpq_numref(value)) + 1], below[mpz_size(mpq_denref(value)) + 1];
    mpq_t copy;
    copy_integer(mpq_numref(copy), above, mpq_numref(value));
    copy_integer(mpq_denref(copy), below, mpq_denref(value));
    mpq_clear(value);
    return tape_rational(tape, copy);
}

Node tape_integer(Tape *tape, long value) {
    mpq_t number;
    mpq_init(number);
    mpq_set_si(number, value, 1);
    return tape_take_rational(tape, number);
}

Node tape_double(Tape *tape, double value) {
    mpq_t number;
    mpq_init(number);
    mpq_set_d(number, value);
    return tape_take_rational(tape, number);
}

Node tape_pi(Tape *tape) {
    return tape_symbol(tape, OP_PI, 0);
}

Node tape_symbol(Tape *tape, Op op, int index) {
    return tape_intern(tape, (Instruction){op, index, NODE_NONE, NODE_NONE, NODE_NONE, NULL});
}

Node tape_state(Tape *tape, int variable, Node delay) {
    return tape_intern(tape, (Instruction){OP_STATE, variable, delay, NODE_NONE, NODE_NONE, NULL});
}

Node tape_placeholder(Tape *tape) {
    return tape_symbol(tape, OP_PLACEHOLDER, tape->placeholder_count++);
}

Node tape_unary(Tape *tape, Op op, Node a) {
    return tape_binary(tape, op, a, NODE_NONE);
}

Node tape_binary(Tape *tape, Op op, Node a, Node b) {
    return tape_emit(tape, (Instruction){op, 0, a, b, NODE_NONE, NULL});
}

Node tape_add(Tape *tape, Node a, Node b) {
    return tape_binary(tape, OP_ADD, a, b);
}

Node tape_subtract(Tape *tape, Node a, Node b) {
    return tape_binary(tape, OP_SUBTRACT, a, b);
}

Node tape_multiply(Tape *tape, Node a, Node b) {
    return tape_binary(tape, OP_MULTIPLY, a, b);
}

Node tape_divide(Tape *tape, Node a, Node b) {
    return tape_binary(tape, OP_DIVIDE, a, b);
}

Node tape_negate(Tape *tape, Node a) {
    return tape_unary(tape, OP_NEGATE, a);
}
