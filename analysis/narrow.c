#include "analysis/narrow.h"

#include <string.h>

/* All the faces of up to 12 species can be visited. With more, only a chain's few can. */
enum {
    MOST_FACES = 4200,
    MOST_SPECIES = 12,
    FACES_OF_A_CHAIN = 400,
    MANY_UNKNOWNS = 7,
    MOST_ROUNDS = 40,
    SWEEPS_IN_A_ROUND = 3
};

typedef struct {
    System *system;
    FaceVisitor *visitor;
    int faces_left;
} Tour;

static bool may_vanish(const System *system, int variable) {
    return system->charts[variable].logarithmic &&
           system->model->variables[variable].low == NODE_ZERO;
}

/* Variables before `next` are decided; the others may still be 0. */
static bool visit_from(Tour *tour, int next, VariableSet zero, VariableSet positive,
                       const Interval *outer) {
    System *system = tour->system;
    Interval box[MOST_INPUTS];
    memcpy(box, outer, (size_t)system->input_count * sizeof *box);
    for (; next < system->variable_count && box[next].low != 0; next++)
        if (system->charts[next].logarithmic)
            positive |= variable_bit(next);
    if (next == system->variable_count)
        return tour->visitor->visit(tour->visitor, face_get(system, zero, positive), box);
    if (--tour->faces_left < 0)
        return false;
    if ((zero | positive) &&
        !interval_evaluator_narrow(face_encloser(face_get(system, zero, positive), FACE_EQUATIONS),
                                   box))
        return true;
    const Interval open = box[next];
    if (!system->charts[next].logarithmic)
        return visit_from(tour, next + 1, zero, positive, box);
    box[next] = interval_meet(open, system->domain[next]);
    if (!interval_is_empty(box[next]) && !visit_from(tour, next, zero, positive, box))
        return false;
    box[next] = interval_point(0);
    return open.low > 0 || visit_from(tour, next + 1, zero | variable_bit(next), positive, box);
}

bool narrow_visit_faces(System *system, const Interval *parameters, bool interior_only,
                        FaceVisitor *visitor) {
    const int n = system->variable_count;
    Interval box[MOST_INPUTS] = {{0}};
    for (int i = 0; i < system->input_count; i++) {
        box[i] = i < n ? system->domain[i] : parameters[i - n];
        if (i < n && !interior_only && may_vanish(system, i))
            box[i].low = 0;
    }
    Tour tour = {system, visitor, n <= MOST_SPECIES ? MOST_FACES : FACES_OF_A_CHAIN};
    return visit_from(&tour, 0, 0, 0, box);
}

static bool pass_by(FaceVisitor *visitor, Face *face, const Interval *box) {
    (void)visitor, (void)face, (void)box;
    return true;
}

bool narrow_has_too_many_faces(System *system, const Interval *parameters) {
    FaceVisitor idle = {pass_by};
    return system->variable_count > MOST_SPECIES &&
           !narrow_visit_faces(system, parameters, false, &idle);
}

Narrower *narrower_new(Arena *arena, Face *face) {
    Narrower *narrower = NEW(arena, Narrower, 1);
    narrower->face = face;
    narrower->leading = leading_terms_new(arena, face_evaluator(face, FACE_CONSTRAINTS)->program);
    narrower->newton = interval_newton_new(arena, face->equation_count, face->unknown_count);
    narrower->jacobian = NEW(arena, Interval, face->equation_count * (1 + face->column_count));
    return narrower;
}

void narrow_centre(const System *system, const Interval *box, double *point) {
    for (int i = 0; i < system->input_count; i++)
        point[i] =
            box[i].low == box[i].high ? box[i].low : chart_between(system->charts[i], box[i], 0.5);
}

static void weigh_columns(Narrower *narrower, const Interval *box) {
    const Face *face = narrower->face;
    const int width = face->column_count;
    for (int i = 0; i < face->equation_count; i++) {
        const Interval *row = narrower->jacobian + face->equation_count + i * width;
        double spread[MOST_INPUTS], total = DBL_MIN;
        for (int j = 0; j < width; j++) {
            spread[j] =
                lesser(1e150, interval_magnitude(row[j])) * interval_width(box[face->columns[j]]);
            total += spread[j];
        }
        for (int j = 0; j < width; j++)
            narrower->influence[j] = greater(narrower->influence[j], spread[j] / total);
    }
}

/* The free parameters' intervals go into the residual, by the mean value theorem. */
static bool newton_round(Narrower *narrower, Interval *box) {
    Face *face = narrower->face;
    const IntervalNewton *newton = &narrower->newton;
    const int rows = face->equation_count, n = face->unknown_count, width = face->column_count;
    double point[MOST_INPUTS], centre[LIMIT_VARIABLES];
    Interval at_centre[MOST_INPUTS], unknowns[LIMIT_VARIABLES];
    narrow_centre(face->system, box, point);
    for (int i = 0; i < face->system->input_count; i++)
        at_centre[i] = interval_point(point[i]);
    if (interval_evaluator_run(face_encloser(face, FACE_JACOBIAN), box, narrower->jacobian) !=
            DEFINED_THROUGHOUT ||
        interval_evaluator_run(face_encloser(face, FACE_EQUATIONS), at_centre, newton->residual) !=
            DEFINED_THROUGHOUT)
        return true;
    weigh_columns(narrower, box);
    for (int i = 0; i < rows; i++) {
        const Interval *row = narrower->jacobian + rows + i * width;
        memcpy(newton->jacobian + i * n, row, (size_t)n * sizeof *row);
        for (int j = n; j < width; j++) {
            const int input = face->columns[j];
            newton->residual[i] = interval_add(
                newton->residual[i],
                interval_multiply(row[j], interval_subtract(box[input], at_centre[input])));
        }
    }
    for (int j = 0; j < n; j++) {
        centre[j] = point[face->columns[j]];
        unknowns[j] = box[face->columns[j]];
    }
    const NewtonVerdict verdict = interval_newton_step(newton, centre, unknowns);
    for (int j = 0; j < n; j++)
        box[face->columns[j]] = unknowns[j];
    narrower->regular = narrower->regular || verdict == NEWTON_AT_MOST_ONE;
    return verdict != NEWTON_NO_ZERO;
}

/* Updates the extents by column, and says whether one has shrunk by much. */
static bool has_shrunk(const Face *face, const Interval *box, double *extents) {
    bool shrunk = false;
    for (int j = 0; j < face->column_count; j++) {
        const double extent =
            chart_extent(face->system->charts[face->columns[j]], box[face->columns[j]]);
        shrunk = shrunk || extent < 0.75 * extents[j] || extent < extents[j] - 2;
        extents[j] = extent;
    }
    return shrunk;
}

bool narrow_box(Narrower *narrower, Interval *box) {
    Face *face = narrower->face;
    double extents[MOST_INPUTS] = {0};
    has_shrunk(face, box, extents);
    narrower->regular = false;
    for (int j = 0; j < face->unknown_count; j++)
        narrower->newton.blur[j] = 0;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        bool wide = false, shrinking = true;
        for (int sweep = 0; shrinking && sweep < SWEEPS_IN_A_ROUND; sweep++) {
            if (!interval_evaluator_narrow(face_encloser(face, FACE_CONSTRAINTS), box))
                return false;
            shrinking = has_shrunk(face, box, extents) && !narrower->regular;
        }
        for (int j = 0; j < face->column_count; j++) {
            wide = wide || extents[j] > 1;
            narrower->influence[j] = 0;
        }
        if ((wide && leading_terms_exclude_zero(&narrower->leading, box)) ||
            !newton_round(narrower, box))
            return false;
        if (!has_shrunk(face, box, extents) && !shrinking)
            break;
    }
    return true;
}

/* The decades that an interval of one sign spans count for something on any chart: a formula such
   as (1 - exp(-m))/m is enclosed well only where m varies by a small factor. */
static double decades_of(Interval values) {
    return values.low > 0 ? log10(values.high / values.low) : 0;
}

/* Far from 1, a variable is cut by the number of its decades rather than by decades. */
static double cut_of(Chart chart, Interval values) {
    const double share = 0.4927;
    const Interval y = {chart_coordinate(chart, values.low), chart_coordinate(chart, values.high)};
    if (interval_width(y) < 0.1 && decades_of(values) > 1)
        return sqrt(values.low * values.high);
    if (interval_width(y) < 8)
        return chart_between(chart, values, share);
    return chart_value(chart, chart_between((Chart){false, 4, 1}, y, share));
}

static bool holds_column(Face *face, int equation, int column) {
    const Program *jacobian = face_evaluator(face, FACE_JACOBIAN)->program;
    const int at = jacobian->outputs[face->equation_count + equation * face->column_count + column];
    return jacobian->steps[at].op != OP_NUMBER || jacobian->constants[at] != 0;
}

/* Among many unknowns, a cut in each doubles the boxes and excludes none. So the cuts go to the
   equation that needs the fewest until it can exclude; a chain of patches is then settled from one
   end. Leaves `allowed` as it is if all the columns are that narrow already. */
static void focus_on_one_equation(Face *face, const Interval *box, bool *allowed) {
    static const double NARROW_ENOUGH = 0.35;
    double cuts[MOST_INPUTS] = {0}, fewest = INFINITY;
    int chosen = -1;
    for (int j = 0; j < face->column_count; j++) {
        const int input = face->columns[j];
        const double excess = chart_extent(face->system->charts[input], box[input]) / NARROW_ENOUGH;
        cuts[j] = allowed[j] && excess > 1 ? 1 + log2(excess) : 0;
    }
    for (int i = 0; i < face->equation_count; i++) {
        double sum = 0;
        for (int j = 0; j < face->column_count; j++)
            sum += holds_column(face, i, j) ? cuts[j] : 0;
        if (sum > 0 && sum < fewest) {
            fewest = sum;
            chosen = i;
        }
    }
    for (int j = 0; chosen >= 0 && j < face->column_count; j++)
        allowed[j] = cuts[j] > 0 && holds_column(face, chosen, j);
}

void narrow_split(const Narrower *narrower, const bool *settled, Interval *box, Interval *upper) {
    const Face *face = narrower->face;
    const System *system = face->system;
    int input = 0;
    double best = -1;
    bool allowed[MOST_INPUTS] = {false};
    for (int j = 0; j < face->column_count; j++)
        allowed[j] = !settled[j];
    if (face->unknown_count >= MANY_UNKNOWNS)
        focus_on_one_equation(narrower->face, box, allowed);
    for (int j = 0; j < face->column_count; j++) {
        const int candidate = face->columns[j];
        const double score =
            asinh(greater(chart_extent(system->charts[candidate], box[candidate]),
                          j < face->unknown_count ? 0 : 0.1 * decades_of(box[candidate]))) *
            (0.05 + narrower->influence[j]);
        if (allowed[j] && score > best) {
            best = score;
            input = candidate;
        }
    }
    memcpy(upper, box, (size_t)system->input_count * sizeof *box);
    upper[input].low = box[input].high = cut_of(system->charts[input], box[input]);
}
