#include "analysis/linearisation.h"

static bool has_kinks(const System *system) {
    Arena *scratch = arena_open(system->arena);
    const int count =
        tape_collect(scratch, system->tape, system->entries, pencil_length(system->shape), OP_STEP)
            .count;
    arena_close(scratch);
    return count > 0;
}

/* Every equilibrium lies on the kink of a term such as abs(u(t - tau) - u), and so do the points
   beside it. */
static bool always_rests_on_kink(const System *system) {
    Tape *tape = system->tape;
    Arena *scratch = arena_open(system->arena);
    bool rests = false;
    for (int i = 0; i < system->shape.size; i++) {
        const NodeList gaps = tape_kinks(scratch, tape, &system->dynamics->states[i].rate, 1);
        dynamics_at_rest(system->dynamics, gaps.nodes, gaps.count);
        rests = rests || node_list_find(gaps, NODE_ZERO) >= 0;
    }
    arena_close(scratch);
    return rests;
}

/* A point just beside; `side` is 1 or -1, and `pattern` varies the direction. */
static void step_aside(const System *system, const double *point, int side, int pattern,
                       double *beside) {
    for (int i = 0; i < system->input_count; i++) {
        const double share = side * (1 + 0.37 * ((i + pattern) % 3));
        const bool at_edge = point[i] == 0 && system->charts[i].logarithmic;
        beside[i] = point[i];
        if (i < system->variable_count)
            beside[i] +=
                at_edge ? 1e-150 * fabs(share) : share * greater(1e-150, 1e-13 * fabs(point[i]));
    }
}

bool linearisation_is_smooth(Face *face, const double *point) {
    System *system = face->system;
    const int length = pencil_length(system->shape);
    Arena *scratch = arena_open(system->arena);
    double *here = NEW(scratch, double, 3 * length), *errors = here + length,
           *there = errors + length;
    bool smooth = face_pencil(face, point, here, NULL) && !always_rests_on_kink(system);
    for (int probe = 0; smooth && probe < 4 && (face->zero || has_kinks(system)); probe++) {
        double beside[MOST_INPUTS];
        step_aside(system, point, probe % 2 ? 1 : -1, probe / 2, beside);
        face_pencil(face_get(system, 0, 0), beside, there, errors);
        for (int k = 0; k < length; k++)
            smooth = smooth &&
                     !(fabs(there[k] - here[k]) > 1e-6 * fabs(here[k]) + 1e5 * errors[k] + 1e-12);
    }
    arena_close(scratch);
    if (!smooth)
        context_undecided(system->context,
                          "the equations have no derivative at %s, so no linearisation tells its "
                          "stability",
                          system_describe(system, point));
    return smooth;
}

bool linearisation_new(Arena *arena, Face *face, const double *point, Pencil *pencil) {
    const PencilShape shape = face->system->shape;
    double *entries = NEW(arena, double, 2 * pencil_length(shape));
    double *errors = entries + pencil_length(shape);
    *pencil = (Pencil){shape, entries, errors, 0, pencil_work_new(arena, shape)};
    return linearisation_is_smooth(face, point) && face_pencil(face, point, entries, errors);
}

bool linearisation_exact(Arena *arena, const Equilibrium *equilibrium, Pencil *pencil) {
    enum { BITS = 256 };
    if (!linearisation_new(arena, equilibrium->face, equilibrium->point, pencil))
        return false;
    Arena *scratch = arena_open(arena);
    Precise *precise = equilibrium_precise(scratch, equilibrium, BITS);
    const MpPencil exact = mp_pencil_new(scratch, pencil->shape, 0, BITS);
    if (precise && precise_pencil(precise, &exact, false)) {
        double *entries = NEW(arena, double, pencil_length(pencil->shape));
        for (int k = 0; k < pencil_length(pencil->shape); k++) {
            entries[k] = mp_double(exact.entries + k);
            if (fabs(entries[k]) < 1e-50 * pencil->errors[k])
                entries[k] = 0;
        }
        pencil->entries = entries;
        pencil->errors = NULL;
    }
    arena_close(scratch);
    return true;
}

Pencil linearisation_of_mode(Pencil pencil, int mode) {
    pencil.weight = (double)mode * mode;
    return pencil;
}

int linearisation_last_mode(const Query *query, ModeBound bound) {
    Context *context = query->system->context;
    if (bound.kind == MODES_ILL_POSED) {
        context_undecided(context,
                          "the diffusion matrix has an eigenvalue with negative real part: "
                          "the model is ill-posed, with ever faster growth in high modes");
        return -1;
    }
    if (bound.kind == MODES_UNBOUNDED) {
        const int last = query->highest_mode == MODES_AS_NEEDED ? bound.last : query->highest_mode;
        context_note(context,
                     "a species does not diffuse, so no bound on the modes is known; modes 0 to %d "
                     "are covered (--modes sets the last)",
                     last);
        return last;
    }
    if (bound.last <= LIMIT_MODES)
        return bound.last;
    enum { FEW = 100 };
    context_undecided(
        context,
        "modes up to %d may matter, which is past the limit of %d; only those up to %d are covered",
        bound.last, LIMIT_MODES, FEW);
    return FEW;
}

Stability linearisation_stability(const Query *query, const Pencil *pencil) {
    const int last =
        query->system->coupling
            ? 0
            : linearisation_last_mode(query, bounds_modes(query->system->arena, pencil, 0));
    Stability stability = {last < 0 ? -1 : 0, false};
    for (int mode = 0; mode <= last; mode++) {
        const Pencil of_mode = linearisation_of_mode(*pencil, mode);
        const AxisCount count = count_unstable(&of_mode);
        if (count.unstable < 0)
            return (Stability){-1, false};
        stability.unstable += count.unstable;
        stability.critical = stability.critical || count.critical > 0;
    }
    return stability;
}

const char *stability_word(Stability stability) {
    if (stability.unstable != 0)
        return stability.unstable < 0 ? "undecided" : "unstable";
    return stability.critical ? "critical" : "stable";
}

void stability_cells(Stability stability, Cell *cells) {
    cells[0] =
        stability.unstable < 0 ? (Cell){.kind = CELL_EMPTY} : cell_integer(stability.unstable);
    cells[1] = cell_text(stability_word(stability));
}
