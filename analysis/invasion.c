#include "analysis/invasion.h"

#include "analysis/galerkin_roots.h"
#include "core/dense.h"
#include "models/ages.h"
#include "models/derivative.h"
#include "roots/eigenvalues.h"
#include "roots/mp_solve.h"

static bool names_births(const Model *model) {
    bool named = false;
    for (int i = 0; i < model->variable_count; i++)
        named = named || model->variables[i].births != NODE_NONE;
    return named;
}

/* At rest an age-structured total is its newborns times their lifetime: births less the total. */
static Node births_of(const System *system, int variable) {
    const Variable *own = &system->model->variables[variable];
    if (own->class_count == 0)
        return own->births;
    if (!names_births(system->model))
        return tape_add(system->tape, system->dynamics->balances[variable],
                        system->inputs[variable]);
    return own->births == NODE_NONE
               ? NODE_NONE
               : tape_multiply(system->tape, own->births, ages_lifetime(system->model, own));
}

static bool fail_without_births(const System *system, const char *reason) {
    return context_fail(system->context, STATUS_BAD_INPUT,
                        "%s: %sR0 needs 'births': for each invading variable, the terms of its "
                        "equation that are new individuals, as in 'births: {v: c*u*v}'",
                        system->model->file, reason);
}

bool invasion_require_births(const System *system) {
    bool any = false;
    for (int i = 0; i < system->variable_count; i++)
        any = any || births_of(system, i) != NODE_NONE;
    return any || fail_without_births(system, "");
}

bool invasion_check_guess(const Query *query, int invader_count) {
    const System *system = query->system;
    const Model *model = system->model;
    if (names_births(model) || model->variable_count == 1)
        return true;
    const char *names[LIMIT_VARIABLES];
    int count = 0;
    for (int i = 0; i < model->variable_count; i++)
        if (model->variables[i].class_count > 0)
            names[count++] = model->variables[i].name;
    const char *aged = text_join(system->arena, names, count);
    if (invader_count == 0 && query->selection == SELECT_ALL)
        return fail_without_births(
            system,
            text_format(system->arena,
                        "what has ages (%s) does not invade by its own offspring, so ", aged));
    if (invader_count > 1)
        context_note(system->context,
                     "the model has no 'births', so R0 counts as new individuals all the newborns "
                     "of %s, and no others",
                     aged);
    return true;
}

/* The absent states that `seeds` feed (or with `upstream`, are fed by), directly or not. */
static VariableSet reach(int n, const Node *jacobian, VariableSet seeds, VariableSet absent,
                         bool upstream) {
    for (VariableSet before = 0; before != seeds;) {
        before = seeds;
        for (int i = 0; i < n; i++)
            for (int j = 0; j < n; j++)
                if ((seeds & variable_bit(j)) &&
                    jacobian[upstream ? j * n + i : i * n + j] != NODE_ZERO)
                    seeds |= variable_bit(i) & absent;
    }
    return seeds;
}

static VariableSet with_age_classes(const System *system, VariableSet invaders) {
    for (int i = system->unbound->variable_count; i < system->shape.size; i++) {
        const int owner = system->dynamics->states[i].owner;
        invaders |= invaders & variable_bit(owner) ? variable_bit(i) : 0;
    }
    return invaders;
}

bool invasion_new(Face *face, Invasion *invasion) {
    const System *system = face->system;
    const int n = system->variable_count;
    const VariableSet absent = face->zero;
    Node births[LIMIT_VARIABLES];
    VariableSet born = 0;
    for (int i = 0; i < n; i++) {
        births[i] = births_of(system, i);
        born |= births[i] == NODE_NONE ? 0 : variable_bit(i);
        births[i] = births[i] == NODE_NONE ? NODE_ZERO : births[i];
    }
    if (born & ~absent)
        return false;
    Node *f = NEW(system->arena, Node, 4 * n * n), *jacobian = f + n * n,
         *chosen = jacobian + n * n;
    dynamics_at_rest(system->dynamics, births, n);
    tape_jacobian(system->tape, births, n, system->inputs, n, f);
    tape_jacobian(system->tape, system->dynamics->balances, n, system->inputs, n, jacobian);
    face_restrict(face, f, 2 * n * n);
    const VariableSet sources = reach(n, jacobian, born, absent, true);
    const VariableSet invaders = reach(n, jacobian, born, absent, false) & sources;
    const int count = __builtin_popcountll(invaders);
    bool fertile = false;
    for (int k = 0, at = 0; k < n * n; k++)
        if ((invaders & variable_bit(k / n)) && (invaders & variable_bit(k % n))) {
            fertile = fertile || f[k] != NODE_ZERO;
            chosen[at] = f[k];
            chosen[count * count + at++] = tape_subtract(system->tape, f[k], jacobian[k]);
        }
    if (!fertile && sources != invaders && !names_births(system->model))
        return false;
    *invasion =
        (Invasion){face, with_age_classes(system, invaders), count,
                   evaluator_new(system->arena, face_compile(face, chosen, 2 * count * count))};
    return true;
}

/* Each invader is made to decay on its own, which leaves the residents' roots as they are. */
bool invasion_meets_stable_residents(const Query *query, const Invasion *invasion,
                                     const double *point) {
    const PencilShape shape = query->system->shape;
    const int n = shape.size, length = pencil_length(shape);
    Arena *scratch = arena_open(query->system->arena);
    double *entries = NEW(scratch, double, 2 * length), *errors = entries + length;
    face_pencil(invasion->face, point, entries, errors);
    bool finite = true;
    for (int k = 0; k < pencil_delay_at(shape, 1); k++) {
        const int row = k / n % n, column = k % n;
        if (invasion->invaders & (variable_bit(row) | variable_bit(column))) {
            entries[k] = k < n * n && row == column ? -1 : 0;
            errors[k] = 0;
        }
        finite = finite && isfinite(entries[k]);
    }
    for (int k = 0; k < shape.spurious_count; k++)
        if (invasion->invaders & variable_bit(query->system->dynamics->spurious_owners[k]))
            entries[pencil_spurious_at(shape) + k] = -1;
    const Pencil pencil = {shape, entries, errors, 0, pencil_work_new(scratch, shape)};
    Stability stability = finite ? linearisation_stability(query, &pencil) : (Stability){-1, false};
    if (query->system->coupling && stability.unstable == 0)
        stability = galerkin_stability(query, invasion->face, point, invasion->invaders, stability);
    arena_close(scratch);
    return stability.unstable == 0 && !stability.critical;
}

/* V^-1 F has the eigenvalues of F V^-1. */
double invasion_number(const Invasion *invasion, const double *point) {
    const int n = invasion->count;
    Arena *scratch = arena_open(invasion->face->system->arena);
    double *f = NEW(scratch, double, 2 * n * n), *v = f + n * n, r0 = INFINITY;
    double complex *rates = NEW(scratch, double complex, n);
    const bool finite = evaluator_run(&invasion->matrices, point, f);
    bool declines = finite && eigenvalues_real(scratch, n, v, rates);
    for (int i = 0; declines && i < n; i++)
        declines = creal(rates[i]) > 0;
    if (declines && dense_solve(n, n, v, f, n))
        r0 = eigenvalues_radius(scratch, n, f);
    arena_close(scratch);
    return finite ? r0 : NAN;
}

bool invasion_has_wrong_signs(const Invasion *invasion, const double *point) {
    const int n = invasion->count;
    double *f = NEW(invasion->face->system->arena, double, 2 * n * n), *v = f + n * n;
    bool wrong = false;
    evaluator_run(&invasion->matrices, point, f);
    for (int k = 0; k < n * n; k++)
        wrong = wrong || f[k] < 0 || (k / n != k % n && v[k] > 1e-12 * f[k]);
    return wrong;
}

/* R0 is the root of the pencil lambda I - V^-1 F that the doubles point to. */
bool invasion_number_precise(const Invasion *invasion, const Precise *precise, mpfr_ptr r0) {
    const int n = invasion->count;
    Arena *arena = precise->arena;
    double point[MOST_INPUTS];
    for (int i = 0; i < invasion->face->system->input_count; i++)
        point[i] = mp_double(precise->point + i);
    const double guess = invasion_number(invasion, point);
    mpfr_ptr f = mp_reals(arena, 2 * n * n, precise->bits);
    mpc_ptr lambda = mp_complexes(arena, 1, precise->bits);
    const MpPencil pencil = mp_pencil_new(arena, (PencilShape){n, 0, 0}, 0, precise->bits);
    if (!isfinite(guess) || !precise_evaluate(precise, invasion->matrices.program, f))
        return false;
    for (int k = 0; k < n * n; k++)
        mpc_set_fr(pencil.inverse + k, f + n * n + k, MPC_RNDNN);
    if (!mp_invert(n, pencil.inverse, NULL, pencil.spare))
        return false;
    for (int k = 0; k < n * n; k++)
        for (int j = 0; j < n; j++)
            mpfr_fma(pencil.entries + k, mpc_realref(pencil.inverse + k / n * n + j),
                     f + j * n + k % n, pencil.entries + k, MPFR_RNDN);
    mpc_set_d(lambda, guess, MPC_RNDNN);
    const bool found =
        guess == 0 || mp_pencil_refine_root(arena, &pencil, NULL, lambda, guess, precise->bits / 2);
    mpfr_set(r0, mpc_realref(lambda), MPFR_RNDN);
    return found && fabs(mp_double(r0) - guess) <= 1e-6 * guess;
}
