#include "analysis/arc_path.h"

#include "analysis/expansion.h"
#include "roots/bounds.h"

/* A larger expansion costs more in each box than it saves. */
static const long MOST_PRODUCTS = 5000;

static bool run_with_rates(const ArcPath *self, FaceProgram which, const double *point,
                           double *values, double *rates) {
    const Evaluator *evaluator = face_evaluator(self->arc->track->face, which);
    const int length = evaluator->program->output_count / 2;
    const bool finite = evaluator_run(evaluator, point, self->with_rates);
    for (int k = 0; k < length; k++) {
        values[k] = self->with_rates[k];
        rates[k] = self->with_rates[length + k];
    }
    return finite;
}

static bool sample(PencilPath *path, int segment, double fraction, double *entries, double *rates,
                   double *errors) {
    const ArcPath *self = (const ArcPath *)path;
    Face *face = self->arc->track->face;
    const int length = pencil_length(path->shape);
    double y[MOST_INPUTS], dy[MOST_INPUTS], point[2 * MOST_INPUTS];
    if (!curve_sample(&self->arc->curve, segment, fraction, y, dy))
        return false;
    track_point(self->arc->track, y, dy, point, point + face->system->input_count);
    if (!rates)
        return face_pencil(face, point, entries, errors);
    if (errors)
        face_errors(face, FACE_PENCIL, point, errors);
    if (errors && path->expanded)
        face_errors(face, FACE_EXPANSION, point, errors + length);
    return run_with_rates(self, FACE_PENCIL_RATES, point, entries, rates) &&
           (!path->expanded ||
            run_with_rates(self, FACE_EXPANSION_RATES, point, entries + length, rates + length));
}

double arc_tip_blur(const Arc *arc, int which) {
    const double *tangent = curve_tangent(&arc->curve, which * arc_length(arc));
    return arc->ends[which].kind == END_FOLD ? fabs(tangent[arc->curve.system->dimension - 1]) : 0;
}

/* Near the tip of a pitchfork the equilibrium itself loses digits. */
static void allow_for_fold(const ArcPath *self, int segment, const double *entries,
                           double *errors) {
    const Arc *arc = self->arc;
    const PencilPath *path = &self->path;
    const int length =
        pencil_length(path->shape) + (path->expanded ? quasi_length(path->expanded) : 0);
    for (int which = 0; which < 2; which++) {
        const double blur = lesser(1e-9, 1e-3 * arc_tip_blur(arc, which));
        for (int k = 0; segment == which * (arc_length(arc) - 1) && k < length; k++)
            errors[k] += blur * fabs(entries[k]);
    }
}

/* At an end of the range a derivative may be infinite, as that of sqrt(p) at 0. */
static bool sample_or_beside(PencilPath *path, int segment, double fraction, double *entries,
                             double *rates, double *errors) {
    const bool sampled = sample(path, segment, fraction, entries, rates, errors) ||
                         ((fraction == 0 || fraction == 1) &&
                          sample(path, segment, fabs(fraction - 1e-12), entries, rates, errors));
    if (sampled && rates && errors)
        allow_for_fold((const ArcPath *)path, segment, entries, errors);
    return sampled;
}

ArcPath arc_path_new(Arena *arena, const Arc *arc) {
    System *system = arc->track->face->system;
    const PencilShape shape = system->shape;
    const Expansion *expansion =
        shape.delay_count > 0 ? system_expand(system, MOST_PRODUCTS) : NULL;
    const int length = pencil_length(shape) + (expansion ? quasi_length(&expansion->shape) : 0);
    ArcPath path = {
        .path = {shape, expansion ? &expansion->shape : NULL, arc_length(arc), sample_or_beside},
        .arc = arc,
        .outputs = NEW(arena, double, length),
        .with_rates = NEW(arena, double, 2 * length),
        .errors = NEW(arena, double, length),
        .work = pencil_work_new(arena, shape)};
    if (expansion) {
        path.expanded = (PathSample){NEW(arena, double, length), NEW(arena, double, length)};
        path.determinant = quasi_enclosure_new(arena, &expansion->shape);
    }
    return path;
}

static bool has_many_turns(const Pencil *pencil) {
    enum { MANY_RADIANS = 40 };
    const double longest = pencil_longest_delay(pencil->shape, pencil->entries);
    return !bounds_dominant(pencil, 0, MANY_RADIANS / greater(longest, 1e-100));
}

static AxisCount count_in_strides(ArcPath *path, Pencil pencil, int segment, double fraction) {
    const QuasiShape *shape = path->path.expanded;
    const PathSample sample = path->expanded;
    const int first = pencil_length(pencil.shape);
    if (!path->path.sample(&path->path, segment, fraction, sample.entries, sample.rates,
                           path->errors))
        return count_unstable(&pencil);
    quasi_collapse(shape, sample.entries + first, pencil.weight, path->determinant.values);
    quasi_collapse(shape, path->errors + first, pencil.weight, path->determinant.remainders);
    return count_unstable_expanded(&pencil, shape, path->determinant);
}

AxisCount arc_path_count(ArcPath *path, int mode, double s) {
    double fraction;
    const int segment = curve_segment_of(&path->arc->curve, s, &fraction);
    const Pencil pencil = {path->path.shape, path->outputs, path->errors, (double)mode * mode,
                           path->work};
    if (!path->path.sample(&path->path, segment, fraction, path->outputs, NULL, path->errors))
        return (AxisCount){COUNT_BLOCKED, 0, 0};
    return path->path.expanded && has_many_turns(&pencil)
               ? count_in_strides(path, pencil, segment, fraction)
               : count_unstable(&pencil);
}
