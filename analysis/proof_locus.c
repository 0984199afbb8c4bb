#include "analysis/proof_locus.h"

#include "models/derivative.h"
#include "models/determinant.h"
#include "roots/ball_newton.h"

#include <stdlib.h>

enum { LARGEST_DETERMINANT = 12 };

/* Which variables are fixed at exact values, in the order in which that is tried. */
typedef enum { FIX_ALL, FIX_ZEROS_AND_BOUNDS, FIX_ZEROS, FIX_NONE } Fixing;

static bool lies_on(const System *system, Node bound, const double *guess, int variable) {
    const int n = system->variable_count;
    double value;
    if (bound == NODE_NONE)
        return false;
    const Evaluator evaluator = evaluator_new(
        system->arena, program_compile(system->arena, system->tape, system->inputs + n,
                                       system->input_count - n, &bound, 1));
    return evaluator_run(&evaluator, guess + n, &value) &&
           fabs(guess[variable] - value) <= 1e-13 * fabs(value);
}

/* The decimal of 12 digits whose double the value is, or NODE_NONE. */
static Node short_decimal(Tape *tape, double value) {
    if (!(fabs(value) > 1e-200 && fabs(value) < 1e200))
        return NODE_NONE;
    const double place = floor(log10(fabs(value))) - 11;
    const Node decimal = tape_multiply(
        tape, tape_integer(tape, lround(value / pow(10, place))),
        tape_binary(tape, OP_POWER, tape_integer(tape, 10), tape_integer(tape, (long)place)));
    return tape_value(tape, decimal) == value ? decimal : NODE_NONE;
}

static Node fixed_value(const System *system, const double *guess, int i, Fixing fixing) {
    const Variable *variable = &system->model->variables[i];
    if (fixing == FIX_NONE || guess[i] == 0)
        return fixing == FIX_NONE ? NODE_NONE : NODE_ZERO;
    if (fixing != FIX_ZEROS && lies_on(system, variable->low, guess, i))
        return variable->low;
    if (fixing != FIX_ZEROS && lies_on(system, variable->high, guess, i))
        return variable->high;
    return fixing == FIX_ALL ? short_decimal(system->tape, guess[i]) : NODE_NONE;
}

static void choose_coordinates(BallLocus *locus, const double *guess, Fixing fixing) {
    System *system = locus->proof->system;
    VariableSet zero = 0, positive = 0;
    locus->size = 0;
    for (int i = 0; i < system->input_count; i++) {
        const bool is_variable = i < system->variable_count;
        locus->values[i] = is_variable ? fixed_value(system, guess, i, fixing) : NODE_NONE;
        if (locus->values[i] == NODE_ZERO)
            zero |= variable_bit(i);
        else if (is_variable && guess[i] > 0 && system->charts[i].logarithmic)
            positive |= variable_bit(i);
        if (locus->values[i] != NODE_NONE)
            continue;
        locus->inputs[locus->size] = i;
        locus->values[i] = locus->symbols[locus->size++] = system->inputs[i];
        if (is_variable && (locus->scaled & variable_bit(i)))
            locus->values[i] =
                tape_multiply(system->tape, system->inputs[locus->lead], system->inputs[i]);
    }
    locus->face = face_get(system, zero, positive);
}

static bool write_equations(BallLocus *locus) {
    const System *system = locus->proof->system;
    locus->equation_count = 0;
    for (int i = 0; i < locus->face->equation_count; i++) {
        Node equation = locus->face->equations[i];
        ball_locus_rewrite(locus, &equation, 1, KEEP_ZEROS);
        if (equation != NODE_ZERO)
            locus->equations[locus->equation_count++] = equation;
    }
    return locus->equation_count == locus->size - (system->input_count - system->variable_count);
}

/* The expressions, their rows of derivatives, and as many `extra` ones unless those are NULL. */
static BallEvaluator compile_jacobian(const BallLocus *locus, const Node *nodes, const Node *extra,
                                      slong bits) {
    Arena *arena = locus->proof->arena;
    Tape *tape = locus->proof->system->tape;
    const int rows = locus->equation_count, count = rows * (1 + locus->size);
    Node *outputs = NEW(arena, Node, count + rows);
    for (int i = 0; i < rows; i++) {
        outputs[i] = nodes[i];
        outputs[count + i] = extra ? extra[i] : NODE_ZERO;
    }
    tape_jacobian(tape, outputs, rows, locus->symbols, locus->size, outputs + rows);
    return ball_evaluator_new(arena,
                              program_compile(arena, tape, locus->symbols, locus->size, outputs,
                                              count + (extra ? rows : 0)),
                              bits);
}

static void find_hidden_factors(BallLocus *locus, slong bits) {
    const System *system = locus->proof->system;
    const Node lead = system->inputs[locus->lead];
    Node slopes[LIMIT_VARIABLES] = {NODE_ZERO};
    for (int i = 0; i < locus->equation_count; i++) {
        Node at_zero = locus->equations[i];
        tape_substitute(system->tape, &at_zero, 1, &lead, &(Node){NODE_ZERO}, 1);
        if (at_zero != NODE_ZERO)
            continue;
        locus->divided |= variable_bit(i);
        slopes[i] = tape_derive(system->tape, locus->equations[i], lead);
    }
    if (locus->divided)
        locus->slopes = compile_jacobian(locus, slopes, locus->equations, bits);
}

BallLocus *ball_locus_new(Proof *proof, const double *guess, VariableSet fading, int lead,
                          slong bits) {
    BallLocus *locus = NEW(proof->arena, BallLocus, 1);
    *locus = (BallLocus){.proof = proof, .scaled = fading & ~variable_bit(lead), .lead = lead};
    bool square = false;
    for (Fixing fixing = proof->system->input_count > proof->system->variable_count
                             ? FIX_ZEROS_AND_BOUNDS
                             : FIX_ALL;
         !square && fixing <= FIX_NONE; fixing++) {
        choose_coordinates(locus, guess, fixing);
        square = write_equations(locus);
    }
    if (!square)
        return NULL;
    locus->jacobian = compile_jacobian(locus, locus->equations, NULL, bits);
    if (fading)
        find_hidden_factors(locus, bits);
    return locus;
}

void ball_locus_coordinates(const BallLocus *locus, arb_srcptr point, arb_ptr coordinates,
                            slong bits) {
    for (int j = 0; j < locus->size; j++) {
        const int i = locus->inputs[j];
        if (locus->values[i] == locus->symbols[j])
            arb_set(coordinates + j, point + i);
        else
            arb_div(coordinates + j, point + i, point + locus->lead, bits);
    }
}

bool ball_locus_point(const BallLocus *locus, arb_srcptr coordinates, arb_ptr point, slong bits) {
    for (int j = 0; j < locus->size; j++)
        arb_set(point + locus->inputs[j], coordinates + j);
    return proof_evaluate(locus->proof, locus->values, locus->proof->system->input_count, point,
                          point, bits);
}

/* Replaces E by H = E / z, with z the leading variable. H is also the mean of dE/dz from 0 to z,
   which bounds H and its derivatives across z = 0; dH/dz is half a mean. */
static bool divide_equations(const BallLocus *locus, arb_srcptr coordinates, arb_ptr outputs,
                             slong bits) {
    const int rows = locus->equation_count, size = locus->size;
    int lead = 0;
    while (locus->inputs[lead] != locus->lead)
        lead++;
    Arena *scratch = arena_open(locus->proof->arena);
    arb_ptr way = ball_copies(scratch, coordinates, size);
    arb_ptr means = ball_reals(scratch, locus->slopes.program->output_count);
    arb_union(way + lead, way + lead, means, bits);
    const bool smooth = ball_evaluator_run(&locus->slopes, way, means, bits);
    for (int i = 0; i < rows; i++) {
        arb_ptr row = outputs + rows + i * size, mean_row = means + rows + i * size;
        if (!(locus->divided & variable_bit(i)))
            continue;
        arb_div(outputs + i, outputs + i, coordinates + lead, bits);
        arb_sub(row + lead, row + lead, outputs + i, bits);
        _arb_vec_scalar_div(row, row, size, coordinates + lead, bits);
        arb_mul_2exp_si(mean_row + lead, mean_row + lead, -1);
        for (int j = 0; smooth && j <= size; j++)
            ball_tighten(j < size ? row + j : outputs + i, j < size ? mean_row + j : means + i);
    }
    arena_close(scratch);
    return balls_finite(outputs, rows * (1 + size));
}

/* The equations in all coordinates but the held one. */
typedef struct {
    BallSystem system;
    const BallLocus *locus;
    int held;
    arb_ptr coordinates, outputs;
} Section;

static int coordinate_of(int unknown, int held) {
    return held != NONE_HELD && unknown >= held ? unknown + 1 : unknown;
}

static bool enclose_section(BallSystem *system, arb_srcptr x, arb_ptr values, arb_ptr jacobian,
                            slong bits) {
    const Section *section = (const Section *)system;
    const int n = system->size, width = section->locus->size;
    for (int j = 0; x && j < n; j++)
        arb_set(section->coordinates + coordinate_of(j, section->held), x + j);
    if (!ball_evaluator_run(&section->locus->jacobian, section->coordinates, section->outputs,
                            bits) ||
        (section->locus->divided &&
         !divide_equations(section->locus, section->coordinates, section->outputs, bits)))
        return false;
    _arb_vec_set(values, section->outputs, n);
    for (int k = 0; k < n * n; k++)
        arb_set(jacobian + k,
                section->outputs + n + k / n * width + coordinate_of(k % n, section->held));
    return true;
}

static Section section_new(Arena *arena, const BallLocus *locus, int held, arb_srcptr coordinates) {
    return (Section){{locus->equation_count, enclose_section},
                     locus,
                     held,
                     ball_copies(arena, coordinates, locus->size),
                     ball_reals(arena, locus->jacobian.program->output_count)};
}

bool ball_locus_solve(const BallLocus *locus, int held, arb_ptr coordinates, slong bits) {
    const int n = locus->equation_count;
    Arena *scratch = arena_open(locus->proof->arena);
    Section section = section_new(scratch, locus, held, coordinates);
    arb_ptr x = ball_reals(scratch, n);
    for (int j = 0; j < n; j++)
        arb_set(x + j, coordinates + coordinate_of(j, held));
    const bool proved = ball_prove_zero(scratch, &section.system, x, bits);
    for (int j = 0; j < n; j++)
        arb_set(coordinates + coordinate_of(j, held), x + j);
    arena_close(scratch);
    return proved;
}

bool ball_locus_tangent(const BallLocus *locus, int held, arb_srcptr box, arb_ptr tangent,
                        slong bits) {
    const int n = locus->equation_count;
    Arena *scratch = arena_open(locus->proof->arena);
    Section section = section_new(scratch, locus, held, box);
    arb_ptr sides = ball_reals(scratch, n + n * n), jacobian = sides + n;
    bool regular = enclose_section(&section.system, NULL, sides, jacobian, bits);
    for (int i = 0; i < n; i++)
        arb_neg(sides + i, section.outputs + n + i * locus->size + held);
    regular = regular && ball_solve(n, jacobian, 1, sides, bits);
    for (int j = 0; regular && j < n; j++)
        arb_set(tangent + coordinate_of(j, held), sides + j);
    arb_one(tangent + held);
    arena_close(scratch);
    return regular;
}

Node ball_locus_determinant(const BallLocus *locus) {
    return locus->equation_count > LARGEST_DETERMINANT
               ? NODE_NONE
               : tape_jacobian_determinant(locus->proof->system->tape, locus->equations,
                                           locus->symbols, locus->equation_count);
}

static bool place_in_bounds(const BallLocus *locus, ProvedEquilibrium *equilibrium, slong bits) {
    Proof *proof = locus->proof;
    const System *system = proof->system;
    arb_ptr gap = ball_reals(proof->arena, 1);
    for (int k = 0; k < 2 * system->variable_count; k++) {
        const Variable *variable = &system->model->variables[k / 2];
        const Node bound = k % 2 ? variable->high : variable->low;
        if (bound == NODE_NONE || bound == locus->values[k / 2]) {
            equilibrium->on_boundary = equilibrium->on_boundary || bound != NODE_NONE;
            continue;
        }
        tape_value_ball(system->tape, bound, gap, bits);
        arb_sub(gap, gap, equilibrium->point + k / 2, bits);
        if (ball_sign(gap) != (k % 2 ? 1 : -1))
            return proof_fail(proof, "%s cannot be shown to lie within its bounds", variable->name);
    }
    return true;
}

bool proof_enclose_equilibrium(Proof *proof, const double *guess, slong bits,
                               ProvedEquilibrium *equilibrium) {
    const System *system = proof->system;
    const int n = system->variable_count;
    const BallLocus *locus = ball_locus_new(proof, guess, 0, 0, bits);
    arb_ptr point = ball_reals(proof->arena, 2 * n), coordinates = point + n;
    *equilibrium = (ProvedEquilibrium){locus, point, false};
    for (int i = 0; i < n; i++)
        arb_set_d(point + i, guess[i]);
    if (locus)
        ball_locus_coordinates(locus, point, coordinates, bits);
    if (!locus || !ball_locus_solve(locus, NONE_HELD, coordinates, bits) ||
        !ball_locus_point(locus, coordinates, point, bits))
        return proof_fail(proof, "Krawczyk's test fails there, as it does at a multiple "
                                 "equilibrium, at a kink, and with too few bits");
    if (!proof_evaluate(proof, system->dynamics->balances, n, point, NULL, bits))
        return proof_fail(proof, "the equations cannot be shown to be defined there");
    return place_in_bounds(locus, equilibrium, bits);
}
