#include "analysis/face.h"

#include "analysis/consequences.h"
#include "analysis/coupling.h"
#include "analysis/expansion.h"
#include "analysis/saturation.h"
#include "models/derivative.h"
#include "models/determinant.h"

enum { HIGHEST_CANCELLED_POWER = 16 };

/* 0^b is 0 for b > 0; left standing, its derivative by b would be 0 log 0. */
void face_restrict(const Face *face, Node *nodes, int count) {
    const System *system = face->system;
    Tape *tape = system->tape;
    Arena *scratch = arena_open(system->arena);
    NodeList vanishing = {0};
    for (int i = 0; i < system->variable_count; i++)
        if (face->zero & variable_bit(i))
            node_list_include(scratch, &vanishing, system->inputs[i]);
    while (vanishing.count > 0) {
        tape_substitute(tape, nodes, count, vanishing.nodes, NEW(scratch, Node, vanishing.count),
                        vanishing.count);
        const NodeList powers = tape_collect(scratch, tape, nodes, count, OP_POWER);
        vanishing = (NodeList){0};
        for (int k = 0; k < powers.count; k++) {
            const Instruction power = tape->nodes[powers.nodes[k]];
            if (power.a == NODE_ZERO && system_is_positive(system, power.b))
                node_list_include(scratch, &vanishing, powers.nodes[k]);
        }
    }
    arena_close(scratch);
}

static Node cancel_positive_factors(const Face *face, Node equation) {
    const System *system = face->system;
    for (int power = 0; power < HIGHEST_CANCELLED_POWER; power++) {
        const VariableSet factors = face->positive & tape_common_factors(system->tape, equation);
        for (int i = 0; i < system->variable_count; i++) {
            const Node quotient =
                factors & variable_bit(i)
                    ? tape_cancel_factor(system->tape, equation, system->inputs[i])
                    : NODE_NONE;
            equation = quotient == NODE_NONE ? equation : quotient;
        }
        if (!factors)
            break;
    }
    return equation;
}

Face *face_get(System *system, VariableSet zero, VariableSet positive) {
    for (int k = system->face_count - 1; k >= 0; k--)
        if (system->faces[k]->zero == zero && system->faces[k]->positive == positive)
            return system->faces[k];
    const int n = system->variable_count;
    Face *face = NEW(system->arena, Face, 1);
    *face = (Face){.system = system,
                   .zero = zero,
                   .positive = positive,
                   .equations = COPY(system->arena, Node, system->dynamics->balances, n),
                   .columns = NEW(system->arena, int, system->input_count)};
    face_restrict(face, face->equations, n);
    for (int i = 0; i < n; i++) {
        const Node equation = cancel_positive_factors(face, face->equations[i]);
        if (equation != NODE_ZERO)
            face->equations[face->equation_count++] = equation;
    }
    for (int i = 0; i < system->input_count; i++)
        if (i >= n || !(zero & variable_bit(i)))
            face->columns[face->column_count++] = i;
    face->unknown_count = face->column_count - (system->input_count - n);
    *APPEND(system->arena, system->faces, system->face_count) = face;
    return face;
}

Face *face_of_singular(const Face *face) {
    System *system = face->system;
    const int n = face->unknown_count;
    if (face->equation_count != n)
        return NULL;
    Node symbols[LIMIT_VARIABLES], *equations = NEW(system->arena, Node, n + 1);
    for (int j = 0; j < n; j++) {
        symbols[j] = system->inputs[face->columns[j]];
        equations[j] = face->equations[j];
    }
    equations[n] = tape_jacobian_determinant(system->tape, equations, symbols, n);
    if (equations[n] == NODE_NONE || n == LIMIT_VARIABLES)
        return NULL;
    Face *singular = NEW(system->arena, Face, 1);
    *singular = (Face){system, face->zero,    face->positive, equations,
                       n + 1,  face->columns, n + 1,          .column_count = face->column_count};
    return singular;
}

Face *face_of_point(System *system, const double *point) {
    VariableSet zero = 0, positive = 0;
    for (int i = 0; i < system->variable_count; i++) {
        if (point[i] == 0)
            zero |= variable_bit(i);
        else if (system->charts[i].logarithmic)
            positive |= variable_bit(i);
    }
    return face_get(system, zero, positive);
}

const Program *face_compile(const Face *face, const Node *nodes, int count) {
    const System *system = face->system;
    Node *restricted = COPY(system->arena, Node, nodes, count);
    face_restrict(face, restricted, count);
    return program_compile(system->arena, system->tape, system->inputs, system->input_count,
                           restricted, count);
}

static const Program *compile_constraints(const Face *face) {
    const System *system = face->system;
    Node *balances = COPY(system->arena, Node, system->dynamics->balances, system->variable_count);
    face_restrict(face, balances, system->variable_count);
    NodeList all = consequences_find(system->arena, system->tape, balances, system->variable_count);
    for (int k = 0; k < all.count; k++)
        all.nodes[k] = cancel_positive_factors(face, all.nodes[k]);
    for (int i = 0; i < face->equation_count; i++)
        node_list_include(system->arena, &all, face->equations[i]);
    for (int i = 0; i < face->equation_count; i++)
        saturation_include_forms(system, face->equations[i], &all);
    return program_compile(system->arena, system->tape, system->inputs, system->input_count,
                           all.nodes, all.count);
}

static const Program *compile_jacobian(const Face *face) {
    const System *system = face->system;
    const int rows = face->equation_count, count = rows * (1 + face->column_count);
    Node symbols[MOST_INPUTS], *outputs = NEW(system->arena, Node, count);
    for (int j = 0; j < face->column_count; j++)
        symbols[j] = system->inputs[face->columns[j]];
    for (int i = 0; i < rows; i++)
        outputs[i] = face->equations[i];
    tape_jacobian(system->tape, outputs, rows, symbols, face->column_count, outputs + rows);
    return program_compile(system->arena, system->tape, system->inputs, system->input_count,
                           outputs, count);
}

static const Program *compile_with_rates(const Face *face, const Node *nodes, int length) {
    const System *system = face->system;
    const int count = system->input_count;
    Node inputs[2 * MOST_INPUTS], *outputs = NEW(system->arena, Node, 2 * length);
    for (int i = 0; i < count; i++) {
        inputs[i] = system->inputs[i];
        inputs[count + i] = tape_placeholder(system->tape);
    }
    for (int k = 0; k < length; k++)
        outputs[k] = nodes[k];
    face_restrict(face, outputs, length);
    tape_derive_along(system->tape, outputs, length, inputs, inputs + count, count,
                      outputs + length);
    return program_compile(system->arena, system->tape, inputs, 2 * count, outputs, 2 * length);
}

static const Program *compile_pencil_slopes(const Face *face) {
    const System *system = face->system;
    const int length = pencil_length(system->shape), count = length * (1 + face->column_count);
    Node *outputs = NEW(system->arena, Node, count);
    for (int k = 0; k < length; k++)
        outputs[k] = system->entries[k];
    face_restrict(face, outputs, length);
    for (int j = 0; j < face->column_count; j++)
        tape_jacobian(system->tape, outputs, length, system->inputs + face->columns[j], 1,
                      outputs + length * (1 + j));
    return program_compile(system->arena, system->tape, system->inputs, system->input_count,
                           outputs, count);
}

static const Program *compile(const Face *face, FaceProgram which) {
    const System *system = face->system;
    if (which == FACE_EQUATIONS)
        return program_compile(system->arena, system->tape, system->inputs, system->input_count,
                               face->equations, face->equation_count);
    if (which == FACE_CONSTRAINTS)
        return compile_constraints(face);
    if (which == FACE_JACOBIAN)
        return compile_jacobian(face);
    if (which == FACE_PENCIL_SLOPES)
        return compile_pencil_slopes(face);
    if (which == FACE_COUPLING || which == FACE_COUPLING_RATES)
        return (which == FACE_COUPLING ? face_compile : compile_with_rates)(
            face, system->coupling->numbers, system->coupling->length);
    const bool expanded = which == FACE_EXPANSION || which == FACE_EXPANSION_RATES;
    const Node *nodes = expanded ? system->expansion->numbers : system->entries;
    const int length =
        expanded ? quasi_length(&system->expansion->shape) : pencil_length(system->shape);
    return which == FACE_PENCIL || which == FACE_EXPANSION
               ? face_compile(face, nodes, length)
               : compile_with_rates(face, nodes, length);
}

const Evaluator *face_evaluator(Face *face, FaceProgram which) {
    if (!face->evaluators[which].program)
        face->evaluators[which] = evaluator_new(face->system->arena, compile(face, which));
    return &face->evaluators[which];
}

const IntervalEvaluator *face_encloser(Face *face, FaceProgram which) {
    if (!face->enclosers[which].program)
        face->enclosers[which] =
            interval_evaluator_new(face->system->arena, face_evaluator(face, which)->program);
    return &face->enclosers[which];
}

void face_errors(Face *face, FaceProgram which, const double *point, double *errors) {
    const Evaluator *evaluator = face_evaluator(face, which);
    evaluator_run(evaluator, point, NULL);
    evaluator_errors(evaluator, errors);
}

bool face_pencil(Face *face, const double *point, double *entries, double *errors) {
    const Evaluator *evaluator = face_evaluator(face, FACE_PENCIL);
    const bool finite = evaluator_run(evaluator, point, entries);
    if (errors)
        evaluator_errors(evaluator, errors);
    return finite;
}
