#include "analysis/galerkin_path.h"

#include "analysis/galerkin_roots.h"

enum { NODES = 10, DEEPEST_PIECE = 16, MOST_PIECES = 200 };

static const double INTERPOLATION_ERROR = 1e-7, NEAR_SHARE = 1e-5, END_OFFSET = 1e-6;

/* Relative: in a range this short, the usual error of a crossing is a long way. */
static const double NARROW_RANGE = 1e-2;

static double node_angle(int node, int count) {
    return M_PI * (node + 0.5) / count;
}

static double node_place(const KernelPiece *piece, int node) {
    return interval_middle(piece->range) +
           0.5 * interval_width(piece->range) * cos(node_angle(node, piece->count));
}

static int kernel_length(const Projection *projection) {
    return projection->kernel_count * projection->count * projection->count;
}

/* The largest of the last two Chebyshev coefficients, over all entries. */
static double interpolation_error(const KernelPiece *piece) {
    double largest = 0;
    for (int order = piece->count - 2; order > 0 && order < piece->count; order++) {
        double waves[NODES];
        for (int j = 0; j < piece->count; j++)
            waves[j] = 2 * cos(order * node_angle(j, piece->count)) / piece->count;
        for (int k = 0; k < kernel_length(piece->values); k++) {
            double sum = 0;
            for (int j = 0; j < piece->count; j++)
                sum += waves[j] * piece->values[j].kernels[k];
            largest = greater(largest, fabs(sum));
        }
    }
    return largest;
}

static bool cover(Arena *arena, const System *system, const GalerkinPlan *plan, Interval range,
                  int depth, KernelPieces *kernels) {
    const int count = system->coupling->varies ? NODES : 1;
    const KernelPiece piece = {range, NEW(arena, Projection, count), count};
    for (int j = 0; j < count; j++)
        if (!galerkin_project(arena, system, plan, node_place(&piece, j), &piece.values[j]))
            return false;
    if (interpolation_error(&piece) < INTERPOLATION_ERROR) {
        *APPEND(arena, kernels->pieces, kernels->count) = piece;
        return true;
    }
    const double middle = interval_middle(range);
    if (depth < DEEPEST_PIECE && kernels->count < MOST_PIECES)
        return cover(arena, system, plan, (Interval){range.low, middle}, depth + 1, kernels) &&
               cover(arena, system, plan, (Interval){middle, range.high}, depth + 1, kernels);
    context_undecided(system->context,
                      "the kernels change too abruptly near %s = %.6g, so only mode 0 is covered; "
                      "try a shorter range",
                      system->ranges->name, middle);
    return false;
}

/* The small system moves each crossing a little, which may carry it over an end of the range. */
static bool miscounts_an_end(Arena *arena, const Query *query, const Arc *arc,
                             const GalerkinPlan *plan) {
    for (int which = 0; which < 2 && plan->last > 0; which++) {
        double point[MOST_INPUTS];
        CouplingSample end;
        if (arc->ends[which].kind == END_RANGE &&
            arc_point(arc, which * arc_length(arc), point, NULL) &&
            coupling_sample(arena, arc->track->face, point, &end) &&
            !(query->system->coupling->varies &&
              fabs(end.parameter) <
                  1e-12 * interval_width(query->system->domain[query->system->variable_count])) &&
            galerkin_miscounts(query, plan, &end))
            return true;
    }
    return false;
}

static bool plan_for_ends(Arena *arena, const Query *query, const Arc *arc, GalerkinNeed need,
                          GalerkinPlan *plan) {
    while (galerkin_plan(arena, query, need, plan)) {
        if (!miscounts_an_end(arena, query, arc, plan))
            return true;
        if (need.exacting) {
            context_undecided(query->system->context,
                              "a crossing of the coupled modes lies too near an end of the range "
                              "to tell on which side; try a wider range");
            return true;
        }
        need.exacting = true;
    }
    return false;
}

/* At the very end of a range a kernel may have no width, and the domain no length. */
bool galerkin_plan_arc(Arena *arena, const Query *query, const Arc *arc, GalerkinPlan *plan,
                       KernelPieces *kernels) {
    const System *system = query->system;
    const int count = 2 * arc_length(arc) + 1;
    CouplingSample *samples = NEW(arena, CouplingSample, count);
    for (int k = 0; k < count; k++) {
        double point[MOST_INPUTS];
        const double s = greater(END_OFFSET, lesser(0.5 * k, arc_length(arc) - END_OFFSET));
        if (!arc_point(arc, s, point, NULL) ||
            !coupling_sample(arena, arc->track->face, point, &samples[k])) {
            context_undecided(system->context, "the linearisation is not finite at %s",
                              system_describe(system, point));
            return false;
        }
    }
    *kernels = (KernelPieces){0};
    const Interval range = {samples[0].parameter, samples[count - 1].parameter};
    const bool narrow = interval_width(range) < NARROW_RANGE * interval_magnitude(range);
    return plan_for_ends(arena, query, arc,
                         (GalerkinNeed){samples, count, 0, 0, LIMIT_MODES, narrow}, plan) &&
           (plan->last == 0 || cover(arena, system, plan, range, 0, kernels));
}

static bool piece_of_level(Arena *arena, const System *system, int level, Interval range, int count,
                           KernelPiece *piece) {
    *piece = (KernelPiece){range, NEW(arena, Projection, count), count};
    for (int j = 0; j < count; j++)
        if (!projection_of_level(arena, system, level, node_place(piece, j), &piece->values[j]))
            return false;
    return true;
}

bool kernel_piece_new(Arena *arena, const System *system, int level, Interval range,
                      KernelPiece *piece, double *error) {
    if (!piece_of_level(arena, system, level, range, NODES, piece))
        return false;
    *error = interpolation_error(piece);
    return true;
}

bool galerkin_kernels_near(Arena *arena, const System *system, int level, double parameter,
                           KernelPieces *kernels) {
    const double slope = chart_slope(system->charts[system->variable_count], parameter);
    const double reach = NEAR_SHARE * greater(fabs(parameter), 1e-3 * slope);
    *kernels = (KernelPieces){NEW(arena, KernelPiece, 1), 1};
    return piece_of_level(arena, system, level, (Interval){parameter - reach, parameter + reach},
                          system->coupling->varies ? 3 : 1, kernels->pieces);
}

/* Lagrange's form. */
void kernel_piece_at(const KernelPiece *piece, double parameter, double speed, double *kernels,
                     double *rates) {
    const int length = kernel_length(piece->values);
    double places[NODES];
    for (int j = 0; j < piece->count; j++)
        places[j] = node_place(piece, j);
    for (int k = 0; k < length; k++)
        kernels[k] = rates[k] = 0;
    for (int j = 0; j < piece->count; j++) {
        double share = 1, rate = 0;
        for (int i = 0; i < piece->count; i++)
            if (i != j) {
                rate = (rate * (parameter - places[i]) + share * speed) / (places[j] - places[i]);
                share *= (parameter - places[i]) / (places[j] - places[i]);
            }
        for (int k = 0; k < length; k++) {
            kernels[k] += share * piece->values[j].kernels[k];
            rates[k] += rate * piece->values[j].kernels[k];
        }
    }
}

static void interpolate(const GalerkinPath *self, double parameter, double speed) {
    const KernelPiece *piece = self->kernels.pieces;
    while (piece + 1 < self->kernels.pieces + self->kernels.count && parameter > piece->range.high)
        piece++;
    kernel_piece_at(piece, parameter, speed, self->now.kernels, self->kernel_rates);
}

static bool sample_at(const GalerkinPath *self, double s, double *entries, double *rates,
                      double *errors) {
    Face *face = self->base.arc->track->face;
    const System *system = face->system;
    const int n = system->variable_count;
    double point[2 * MOST_INPUTS], *direction = point + system->input_count;
    if (!arc_point(self->base.arc, s, point, direction) ||
        !evaluator_run(face_evaluator(face, rates ? FACE_COUPLING_RATES : FACE_COUPLING), point,
                       self->numbers))
        return false;
    interpolate(self, point[n], direction[n]);
    projection_assemble(system, &self->now, self->numbers, entries);
    if (rates) {
        projection_assemble(system, &self->now, self->numbers + system->coupling->length, rates);
        projection_add_averages(system, &self->now, self->numbers, self->kernel_rates, rates);
    }
    if (errors) {
        face_errors(face, FACE_COUPLING, point, self->number_errors);
        projection_errors(system, &self->now, self->numbers, self->number_errors, errors);
    }
    return true;
}

/* The place is kept inside its segment, whose scale the rates have. */
static bool sample(PencilPath *path, int segment, double fraction, double *entries, double *rates,
                   double *errors) {
    const GalerkinPath *self = (const GalerkinPath *)path;
    const double s = lesser(segment + fraction, nextafter(segment + 1, 0));
    return sample_at(self, s, entries, rates, errors) ||
           ((fraction == 0 || fraction == 1) &&
            sample_at(self, segment + fabs(fraction - 1e-12), entries, rates, errors));
}

GalerkinPath galerkin_path_new(Arena *arena, const Arc *arc, KernelPieces kernels,
                               ModeFamily family) {
    const System *system = arc->track->face->system;
    kernels.pieces = COPY(arena, KernelPiece, kernels.pieces, kernels.count);
    for (KernelPiece *piece = kernels.pieces; piece < kernels.pieces + kernels.count; piece++) {
        piece->values = COPY(arena, Projection, piece->values, piece->count);
        for (int j = 0; j < piece->count; j++)
            piece->values[j] = projection_of_family(arena, &piece->values[j], family);
    }
    Projection now = kernels.pieces->values[0];
    now.kernels = NEW(arena, double, kernel_length(&now));
    const PencilShape shape = projection_shape(system, &now);
    const ArcPath base = {
        .path = {.shape = shape, .segment_count = arc_length(arc), .sample = sample},
        .arc = arc,
        .outputs = NEW(arena, double, 2 * pencil_length(shape)),
        .errors = NEW(arena, double, pencil_length(shape)),
        .work = pencil_work_new(arena, shape)};
    return (GalerkinPath){base,
                          kernels,
                          now,
                          NEW(arena, double, kernel_length(&now)),
                          NEW(arena, double, 2 * system->coupling->length),
                          NEW(arena, double, system->coupling->length)};
}
