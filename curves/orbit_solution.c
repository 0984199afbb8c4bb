#include "curves/orbit_solution.h"

#include "curves/orbit_algebra.h"
#include "curves/orbit_newton.h"
#include "curves/orbit_pencils.h"
#include "roots/bounds.h"

enum {
    MOST_REFINEMENTS = 16,
    FEWEST_INTERVALS = 4,
    MOST_INTERVALS = 3000,
    FEWEST_COSINES = 5,
    MOST_PATTERN_UNKNOWNS = 1600,
    MOST_CYCLE_COSINES = 96,
};

/* The entries of all blocks of a march. */
static const double MOST_BLOCK_ENTRIES = 4e7;

/* A new mesh has this many times the intervals that would just do. */
static const double MESH_RESERVE = 1.25;

/* The error that each state may have: relative, and small beside a small oscillation. */
static void allowed_errors(const OrbitFamily *family, const Orbit *orbit, double *errors) {
    const double fine = greater(0.03, lesser(1, 3 * orbit_amplitude(orbit)));
    const int cosines = orbit->shape.cosines;
    for (int i = 0; i < orbit->shape.states; i++) {
        double size = family->kinetics->charts[i].logarithmic ? 1 : 1e-3;
        for (int node = 0; node <= orbit->last && !family->kinetics->charts[i].logarithmic; node++)
            size = greater(size, vector_norm(cosines, orbit_node(orbit, node) + i * cosines));
        errors[i] = family->tolerance * lesser(size, fine * greater(1, size));
    }
}

/* The fewest cosines whose last two are within the allowed error, or more than there are. */
static int cosines_needed(const Orbit *orbit, const double *errors) {
    const int count = orbit->shape.cosines;
    int last_large = 0;
    for (int node = 0; node <= orbit->last; node++)
        for (int i = 0; i < orbit->shape.states; i++)
            for (int k = count - 1; k > last_large; k--)
                if (fabs(orbit_node(orbit, node)[i * count + k]) > errors[i])
                    last_large = k;
    return count == 1 ? 1 : last_large + 3 > FEWEST_COSINES ? last_large + 3 : FEWEST_COSINES;
}

/* At an interval's left end the equation is not imposed, and the slope's defect there measures the
   error. Returns that over the allowed error. */
static double interval_error(const OrbitSample *sample, int interval, const double *errors,
                             double *slope) {
    const Orbit *orbit = sample->orbit;
    const RadauRule *rule = orbit->shape.rule;
    const int first = interval * rule->degree, cosines = orbit->shape.cosines;
    orbit_blend(orbit, first, rule->slopes[0], slope);
    vector_add(orbit->width, -sample->period * orbit_node_step(orbit, first + 1),
               sample_rows(sample, (first > 0 ? first : orbit->last) - 1), slope);
    double worst = 0;
    for (int i = 0; i < orbit->shape.states; i++)
        worst = greater(worst, vector_norm(cosines, slope + i * cosines) / errors[i]);
    return rule->error_per_defect * worst;
}

static double fastest_decay(const Pencil *pencil) {
    double rate = 0;
    for (int i = 0; i < pencil->shape.size; i++)
        rate = greater(rate, -pencil->entries[i * (pencil->shape.size + 1)]);
    return rate;
}

/* Into how many each interval would have to be cut to resolve any Floquet solution that does not
   decay, however smooth the orbit is. A long step understates stiff decay, so that is resolved too,
   as far as it has to outweigh the growth elsewhere on the cycle, as on a canard. */
static void demand_for_multipliers(Arena *arena, const OrbitFamily *family,
                                   const OrbitSample *sample, double *demands) {
    const int m = family->rule.degree, count = sample->orbit->shape.intervals;
    double *decays = NEW(arena, double, count), decay = 0, growth = -log(family->tolerance);
    for (int interval = 0; interval < count; interval++) {
        const Pencil frozen = sample_pencil(arena, sample, interval * m + m / 2);
        const double step = sample->period * orbit_node_step(sample->orbit, interval * m + 1);
        demands[interval] = step * pencil_fastest_rate(arena, &frozen);
        decay += decays[interval] = family->base == 0 ? step * fastest_decay(&frozen) : 0;
        growth += step * bounds_growth(&frozen);
    }
    const double share = decay > 3 * growth ? 3 * growth / decay : 1;
    const double reach =
        1.5 * radau_reach(&family->rule, (family->base > 0 ? 10 : 1) * family->tolerance);
    for (int interval = 0; interval < count; interval++)
        demands[interval] = greater(demands[interval], share * decays[interval]) / reach;
}

/* The same for the orbit itself as well. Returns the largest. At a kink of the model the error
   falls more slowly than the degree promises, so the demand grows with each failed `round`. */
static double find_demands(Arena *arena, const OrbitFamily *family, const OrbitSample *sample,
                           const double *errors, int round, double *demands) {
    double *slope = NEW(arena, double, sample->orbit->width), largest = 0;
    demand_for_multipliers(arena, family, sample, demands);
    for (int interval = 0; interval < sample->orbit->shape.intervals; interval++) {
        const double error = interval_error(sample, interval, errors, slope);
        const double own = pow(error, 1.0 / (family->rule.degree + 1));
        largest = greater(largest, greater(own, demands[interval] / 2));
        demands[interval] = greater(demands[interval], own > 1 && round > 1 ? round * own : own);
    }
    return largest;
}

/* Spreads the demand evenly. An interval also heeds its neighbours, as its own estimate may be
   small by chance and fronts move. Demands that repeat after half the period give a mesh that does,
   if it is `even`. */
static void propose_mesh(Arena *arena, const double *demands, bool even, OrbitShape *shape) {
    const int count = shape->intervals;
    const double *breaks = shape->breaks;
    double *total = NEW(arena, double, count + 1);
    for (int i = 0; i < count; i++) {
        const double step = breaks[i + 1] - breaks[i];
        double demand = greater(lesser(demands[i], 4), 0.4);
        for (int side = -1; side <= 1; side += 2) {
            const int k = (i + side + count) % count;
            demand =
                greater(demand, 0.75 * lesser(4, demands[k] * step / (breaks[k + 1] - breaks[k])));
        }
        total[i + 1] = total[i] + demand;
    }
    shape->intervals = (int)greater(FEWEST_INTERVALS, ceil(MESH_RESERVE * total[count]));
    shape->intervals += even && shape->intervals % 2;
    double *fresh = NEW(arena, double, shape->intervals + 1);
    for (int k = 1, i = 0; k < shape->intervals; k++) {
        const double share = total[count] * k / shape->intervals;
        while (total[i + 1] < share)
            i++;
        fresh[k] = breaks[i] +
                   (breaks[i + 1] - breaks[i]) * (share - total[i]) / (total[i + 1] - total[i]);
    }
    fresh[shape->intervals] = 1;
    for (int k = 0, half = shape->intervals / 2; even && k < half; k++)
        fresh[half + k] = 0.5 + fresh[k];
    shape->breaks = fresh;
}

/* Cuts the intervals that fall short, and keeps all others. Where many are near their limit, each
   new spread would leave some other one above it. */
static void split_intervals(Arena *arena, const double *demands, bool even, OrbitShape *shape) {
    const int count = shape->intervals;
    double *fresh = NULL;
    shape->intervals = 0;
    for (int i = 0; i < count; i++) {
        const double demand =
            even ? greater(demands[i], demands[(i + count / 2) % count]) : demands[i];
        const int parts = demand > 0.9 ? (int)lesser(4, ceil(MESH_RESERVE * demand)) : 1;
        for (int k = 0; k < parts; k++)
            *APPEND(arena, fresh, shape->intervals) =
                shape->breaks[i] + (shape->breaks[i + 1] - shape->breaks[i]) * k / parts;
    }
    *APPEND(arena, fresh, shape->intervals) = 1;
    shape->intervals--;
    shape->breaks = fresh;
}

/* Fills the proposal, and says whether the present shape is good enough. */
static bool assess(Arena *arena, const OrbitFamily *family, int round, OrbitSolution *solution) {
    const Orbit *orbit = solution->orbit;
    double errors[LIMIT_VARIABLES];
    allowed_errors(family, orbit, errors);
    OrbitShape *shape = &solution->proposal;
    *shape = orbit->shape;
    const int needed = cosines_needed(orbit, errors);
    bool resolved = needed <= shape->cosines;
    if (needed > 1)
        shape->cosines = needed + 1 + needed / (resolved ? 12 : 4);
    if (family->steady)
        return resolved;
    Arena *scratch = arena_open(arena);
    double *demands = NEW(scratch, double, shape->intervals);
    resolved =
        find_demands(scratch, family, solution->sample, errors, round, demands) <= 1 && resolved;
    (resolved || round == 0 ? propose_mesh : split_intervals)(arena, demands, family->standing,
                                                              shape);
    arena_close(scratch);
    return resolved;
}

static const char *exceeded_limit(const OrbitFamily *family, OrbitShape shape) {
    const double block = (double)shape.rule->degree * shape.states * shape.cosines;
    if (family->steady ? shape.states * shape.cosines > MOST_PATTERN_UNKNOWNS
                       : shape.cosines > MOST_CYCLE_COSINES)
        return "the profile needs too many cosines for this --tolerance";
    if (family->basis == BASIS_POLYNOMIALS && kernels_level(family->base * (shape.cosines - 1)) < 0)
        return "the profile needs polynomials of too high a degree for this --tolerance";
    if (shape.intervals > MOST_INTERVALS || shape.intervals * block * block > MOST_BLOCK_ENTRIES)
        return "the cycle needs too fine a mesh for this --tolerance";
    return NULL;
}

static bool solve_on_shape(Arena *arena, const OrbitFamily *family, const Orbit *direction,
                           bool hold, OrbitSolution *solution) {
    const OrbitShape shape = solution->orbit->shape;
    const CosineGrid *grid =
        cosine_grid_new(arena, family->kinetics, family->basis, family->base, shape.cosines);
    solution->unit = greater(1, orbit_amplitude(solution->orbit));
    Orbit *plane = hold
                       ? orbit_new(arena, shape)
                       : orbit_dual(arena, orbit_resample(arena, direction, shape), solution->unit);
    if (hold)
        *plane->coordinate = 1;
    Orbit *tangent = solution->tangent = orbit_new(arena, shape);
    if (!orbit_correct(arena, family, grid, solution->orbit, plane, tangent))
        return false;
    const double length = sqrt(orbit_inner(arena, tangent, tangent, solution->unit));
    const bool backward = hold && orbit_inner(arena, tangent, direction, solution->unit) < 0;
    vector_scale(orbit_length(tangent), (backward ? -1 : 1) / length, tangent->values);
    solution->sample = orbit_sample(arena, family, grid, solution->orbit, true);
    return solution->sample && isfinite(length);
}

bool orbit_solve(Arena *arena, OrbitFamily *family, const Orbit *guess, const Orbit *direction,
                 bool hold, OrbitSolution *solution) {
    OrbitShape shape = guess->shape;
    for (int round = 0; round < MOST_REFINEMENTS; round++) {
        family->obstacle = exceeded_limit(family, shape);
        family->at_limit = family->obstacle != NULL;
        if (family->at_limit)
            return false;
        guess = solution->orbit = orbit_resample(arena, guess, shape);
        family->obstacle = "Newton's method does not converge";
        if (!solve_on_shape(arena, family, direction, hold, solution))
            return false;
        if (assess(arena, family, round, solution))
            return true;
        shape = solution->proposal;
        if (shape.cosines < guess->shape.cosines)
            shape.cosines = guess->shape.cosines;
    }
    family->obstacle = "refinement does not reach this --tolerance";
    return false;
}

Orbit *orbit_chord(Arena *arena, const OrbitSolution *from, const OrbitSolution *to) {
    OrbitShape shape = (to->sample ? to : from)->orbit->shape;
    if (from->orbit->shape.cosines > shape.cosines)
        shape.cosines = from->orbit->shape.cosines;
    Orbit *chord = orbit_resample(arena, to->orbit, shape);
    orbit_add(arena, chord, -1, from->orbit);
    return chord;
}

Orbit *orbit_between(Arena *arena, const OrbitSolution *from, const OrbitSolution *to,
                     double share) {
    const Orbit *chord = orbit_chord(arena, from, to);
    const double s = share, rest = 1 - share;
    Orbit *point = orbit_resample(arena, from->orbit, chord->shape);
    orbit_add(arena, point, s * s * (3 - 2 * s), chord);
    orbit_add(arena, point, s * rest * rest * sqrt(orbit_inner(arena, chord, chord, from->unit)),
              from->tangent);
    orbit_add(arena, point, -s * s * rest * sqrt(orbit_inner(arena, chord, chord, to->unit)),
              to->tangent);
    return point;
}
