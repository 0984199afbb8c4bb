#include "analysis/precise.h"

#include "core/digits.h"
#include "roots/mp_solve.h"

enum { REGULAR_ITERATIONS = 60 };

Precise *precise_new(Arena *arena, Face *face, const double *point, mpfr_prec_t bits) {
    const int count = face->system->input_count;
    Precise *precise = NEW(arena, Precise, 1);
    *precise = (Precise){.arena = arena,
                         .face = face,
                         .bits = bits,
                         .point = mp_reals(arena, 2 * count, bits),
                         .held = face->system->variable_count,
                         .pinned = -1};
    precise->tangent = precise->point + count;
    for (int i = 0; i < count; i++)
        mpfr_set_d(precise->point + i, point[i], MPFR_RNDN);
    return precise;
}

static bool run(Precise *precise, FaceProgram which, mpfr_ptr outputs) {
    if (!precise->evaluators[which].program)
        precise->evaluators[which] = mp_evaluator_new(
            precise->arena, face_evaluator(precise->face, which)->program, precise->bits);
    return mp_evaluator_run(&precise->evaluators[which], precise->point, outputs);
}

/* log2 of precise_scale, which may lie outside a double's range */
static long scale_exponent(const Precise *precise, int input) {
    const Chart chart = precise->face->system->charts[input];
    const long own = mp_magnitude(precise->point + input);
    if (chart.logarithmic)
        return mpfr_regular_p(precise->point + input) ? own : 0;
    return own > ilogb(chart.scale) ? own : ilogb(chart.scale);
}

double precise_scale(const Precise *precise, int input) {
    return ldexp(1, (int)scale_exponent(precise, input));
}

/* Solves J x = f for a Newton step, or J x = df/d(held) for the tangent, and subtracts x from
   `target`. Gives log2 of the largest relative change. */
static bool linear_step(Precise *precise, bool for_tangent, mpfr_ptr target, long *change,
                        LinearOutcome *outcome) {
    const Face *face = precise->face;
    const int rows = face->equation_count, width = face->column_count, n = face->unknown_count;
    Arena *scratch = arena_open(precise->arena);
    mpfr_ptr values = mp_reals(scratch, rows * (1 + width + n) + n, precise->bits);
    mpfr_ptr jacobian = values + rows, a = jacobian + rows * width, x = a + rows * n;
    const bool finite = run(precise, FACE_JACOBIAN, values);
    int inputs[LIMIT_VARIABLES], held_column = n;
    for (int j = 0; j < n; j++) {
        const bool is_held = face->columns[j] == precise->held;
        held_column = is_held ? j : held_column;
        inputs[j] = face->columns[is_held ? n : j];
        for (int i = 0; i < rows && inputs[j] != precise->pinned; i++)
            mpfr_mul_2si(a + i * n + j, jacobian + i * width + (is_held ? n : j),
                         scale_exponent(precise, inputs[j]), MPFR_RNDN);
    }
    for (int i = 0; for_tangent && i < rows; i++)
        mpfr_set(values + i, jacobian + i * width + held_column, MPFR_RNDN);
    if (finite)
        *outcome = mp_solve(scratch, rows, n, a, values, x);
    *change = -precise->bits;
    for (int j = 0; finite && j < n; j++) {
        *change = mp_magnitude(x + j) > *change ? mp_magnitude(x + j) : *change;
        mpfr_mul_2si(x + j, x + j, scale_exponent(precise, inputs[j]), MPFR_RNDN);
        mpfr_sub(target + inputs[j], target + inputs[j], x + j, MPFR_RNDN);
    }
    arena_close(scratch);
    return finite;
}

/* For a point at which only the derivatives are infinite, as sqrt(u) has at 0. */
static bool holds_exactly(Precise *precise) {
    mpfr_ptr values = mp_reals(precise->arena, precise->face->equation_count, precise->bits);
    bool holds = run(precise, FACE_EQUATIONS, values);
    for (int i = 0; i < precise->face->equation_count; i++)
        holds = holds && mpfr_zero_p(values + i);
    return holds;
}

/* With too low a rank, some unknown is left wherever it happened to start. */
static bool iterate(Precise *precise, long last_step, long most_iterations, int least_rank) {
    for (long iteration = 0; iteration < most_iterations; iteration++) {
        long change;
        LinearOutcome outcome;
        if (!linear_step(precise, false, precise->point, &change, &outcome))
            return holds_exactly(precise);
        if (change < last_step || change > 20)
            return change < last_step && outcome.consistent && outcome.rank >= least_rank;
    }
    return false;
}

bool precise_solve(Precise *precise) {
    return iterate(precise, -precise->bits / 2 - 4, REGULAR_ITERATIONS,
                   precise->pinned < 0 ? precise->face->unknown_count : 0);
}

bool precise_solve_slowly(Precise *precise) {
    return iterate(precise, -precise->bits / 4, precise->bits, 0);
}

bool precise_find_tangent(Precise *precise) {
    long change;
    LinearOutcome outcome;
    for (int i = 0; i < precise->face->system->input_count; i++)
        mpfr_set_si(precise->tangent + i, i == precise->held, MPFR_RNDN);
    return linear_step(precise, true, precise->tangent, &change, &outcome);
}

bool precise_move(Precise *precise, mpfr_srcptr value) {
    mpfr_ptr shift = precise->tangent + precise->held;
    mpfr_sub(shift, value, precise->point + precise->held, MPFR_RNDN);
    for (int i = 0; i < precise->face->system->input_count; i++)
        if (i != precise->held)
            mpfr_fma(precise->point + i, shift, precise->tangent + i, precise->point + i,
                     MPFR_RNDN);
    mpfr_set(precise->point + precise->held, value, MPFR_RNDN);
    if (precise_solve(precise))
        return precise_find_tangent(precise);
    mpfr_set_si_2exp(shift, 1, scale_exponent(precise, precise->held) - precise->bits / 2,
                     MPFR_RNDN);
    mpfr_add(precise->point + precise->held, value, shift, MPFR_RNDN);
    return precise_solve(precise) && precise_find_tangent(precise);
}

void precise_result(const Precise *precise, int input, mpfr_ptr result) {
    const Chart chart = precise->face->system->charts[input];
    mpfr_set(result, precise->point + input, MPFR_RNDN);
    if (!chart.logarithmic)
        digits_drop_noise(result, chart.scale);
}

bool precise_pencil(Precise *precise, const MpPencil *pencil, bool with_rates) {
    return run(precise, with_rates ? FACE_PENCIL_RATES : FACE_PENCIL, pencil->entries);
}

bool precise_evaluate(const Precise *precise, const Program *program, mpfr_ptr outputs) {
    Arena *scratch = arena_open(precise->arena);
    const MpEvaluator evaluator = mp_evaluator_new(scratch, program, precise->bits);
    const bool finite = mp_evaluator_run(&evaluator, precise->point, outputs);
    arena_close(scratch);
    return finite;
}
