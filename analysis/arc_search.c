#include "analysis/arc_search.h"

#include "analysis/equilibria.h"
#include "analysis/narrow.h"
#include "models/derivative.h"

#include <string.h>

enum { FIRST_SAMPLES = 3, FURTHER_SAMPLES = 30 };

/* Boxes, by their extent on the charts, that count as holding only the curve that passes them. */
static const double THIN_IF_REGULAR = 1, THIN = 0.12, TINY = 1e-4;

/* A variable below this share of its usual size is as good as 0 to that judgement. */
static const double NEGLIGIBLE = 1e-3;

typedef struct {
    FaceVisitor visitor;
    System *system;
    bool interior_only;
    Curve *curves;
    int curve_count;
    Interval *hulls; /* a box around each segment of each curve */
    int hull_count;
    double usual[MOST_INPUTS];
    double *uprights; /* values of the parameter at which a line of equilibria stands, rising */
    int upright_count;
    ArcList list;
    Narrower *narrower;
    long work;
} Finder;

static bool is_on_known_curve(const Finder *finder, const Face *face, const double *point) {
    for (int k = 0; k < finder->curve_count; k++) {
        const Track *track = (const Track *)finder->curves[k].system;
        double y[MOST_INPUTS];
        if (track->face != face)
            continue;
        track_coordinates(track, point, y);
        if (curve_passes(&finder->curves[k], 0, y))
            return true;
    }
    return false;
}

/* Beyond an end at which the parameter has converged, the hull runs on to 0 or infinity. */
static void add_hull(Finder *finder, const Curve *curve, int segment) {
    const Track *track = (const Track *)curve->system;
    const int count = finder->system->input_count;
    double ends[2][MOST_INPUTS];
    for (int which = 0; which < 2; which++)
        track_point(track, curve_point(curve, segment + which), NULL, ends[which], NULL);
    finder->hulls = arena_grow(finder->system->arena, finder->hulls, finder->hull_count,
                               (size_t)count * sizeof(Interval));
    Interval *hull = finder->hulls + count * finder->hull_count++;
    const bool outermost = segment == 0 || segment + 2 == curve->count;
    const bool runs_on = outermost && track_has_converged(curve, segment);
    for (int i = 0; i < count; i++) {
        const double outer = ends[segment > 0][i], inner = ends[segment == 0][i];
        hull[i] = interval_hull(interval_point(outer), interval_point(inner));
        if (runs_on && fabs(outer - inner) > 0.01 * fabs(inner))
            hull[i] = interval_hull(
                hull[i], interval_point(fabs(outer) < fabs(inner) ? 0 : copysign(DBL_MAX, outer)));
    }
}

/* A line of equilibria at one value of the parameter, as a linear model has where it is singular.
 */
static bool is_upright(const Curve *curve) {
    const int last = curve->system->dimension - 1;
    bool upright = true;
    for (int node = 0; node < curve->count; node++)
        upright = upright && fabs(curve_tangent(curve, node)[last]) < 1e-11;
    return upright;
}

/* A variable that may change sign can be 0 by chance, and then its face holds no curve. */
static Face *face_of_seed(System *system, const double *seed) {
    Face *face = face_of_point(system, seed);
    for (int i = 0; face->equation_count > face->unknown_count && i < system->variable_count; i++) {
        if (seed[i] != 0 || system->charts[i].logarithmic)
            continue;
        Face *wider = face_get(system, face->zero & ~variable_bit(i), face->positive);
        if (wider->equation_count == face->equation_count)
            face = wider;
    }
    return face;
}

/* Judged on the point's own face, where no rounding is left in the variables that are 0. Far
   enough towards a limit, any curve passes for such a line. */
static bool lies_on_upright_line(System *system, const double *point) {
    Track *track = track_new(face_of_seed(system, point), point);
    const int last = track->face->column_count - 1;
    double y[MOST_INPUTS], tangent[MOST_INPUTS];
    for (int held = 0; held < last; held++) {
        track_coordinates(track, point, y);
        if (curve_correct_holding(&track->curve_system, y, held, tangent))
            return fabs(tangent[last]) < 1e-11;
    }
    return false;
}

static int uprights_below(const Finder *finder, double value) {
    int low = 0;
    for (int high = finder->upright_count; low < high;) {
        const int middle = (low + high) / 2;
        if (finder->uprights[middle] < value)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* There may be thousands, where the equations hold to within rounding all along the range. */
static void add_upright(Finder *finder, const double *point) {
    const double value = point[finder->system->variable_count];
    const int at = uprights_below(finder, value), above = finder->upright_count - at;
    *APPEND(finder->system->arena, finder->uprights, finder->upright_count) = value;
    memmove(finder->uprights + at + 1, finder->uprights + at, (size_t)above * sizeof value);
    finder->uprights[at] = value;
}

static bool follow_seed(Finder *finder, const double *seed, Interval range) {
    System *system = finder->system;
    Face *face = face_of_seed(system, seed);
    Curve curve;
    TraceEnd ends[2];
    if (is_on_known_curve(finder, face, seed))
        return true;
    if (!track_follow(track_new(face, seed), seed, range, &curve, ends))
        return false;
    if (is_upright(&curve)) {
        add_upright(finder, seed);
        return true;
    }
    *APPEND(system->arena, finder->curves, finder->curve_count) = curve;
    for (int segment = 0; segment + 1 < curve.count; segment++)
        add_hull(finder, &curve, segment);
    for (int i = 0; i < system->variable_count; i++)
        finder->usual[i] = greater(finder->usual[i], fabs(seed[i]));
    return arcs_cut(&curve, ends, range, finder->curve_count, &finder->list);
}

static bool is_near_known_curve(const Finder *finder, const Interval *box);

/* A seed may be the very point at which known curves cross. */
static void follow_or_report(Finder *finder, const double *seed) {
    const System *system = finder->system;
    Interval box[MOST_INPUTS];
    for (int i = 0; i < system->input_count; i++)
        box[i] = interval_point(seed[i]);
    const bool near = is_near_known_curve(finder, box);
    const int known = finder->curve_count;
    if (!follow_seed(finder, seed, system->domain[system->variable_count]) &&
        (!near || finder->curve_count > known))
        context_undecided(system->context, "the equilibrium %s could not be followed",
                          system_describe(system, seed));
}

/* The samples step by the golden ratio, so that none is a round number. */
static bool take_samples(Finder *finder, int first, int count) {
    System *system = finder->system;
    const int p = system->variable_count;
    for (int k = first; k < first + count; k++) {
        const double parameter =
            chart_between(system->charts[p], system->domain[p], fmod(0.1327 + 0.6180339887 * k, 1));
        EquilibriumList found = equilibria_find(system, &parameter, finder->interior_only);
        for (int i = 0; i < found.count; i++)
            follow_or_report(finder, found.equilibria[i].point);
        found.undefined = found.near_miss = NULL;
        equilibria_report(system, &found, finder->interior_only);
        if (found.incomplete || found.continuum_inside)
            return false;
    }
    return true;
}

/* The extent of a column, leaving out what lies below NEGLIGIBLE or as far above. */
static double telling_extent(const Finder *finder, int input, Interval x) {
    const double usual = finder->usual[input];
    Chart chart = finder->system->charts[input];
    if (usual > 0 && chart.logarithmic)
        x = interval_meet(x, (Interval){NEGLIGIBLE * usual, usual / NEGLIGIBLE});
    else if (usual > 0)
        chart.scale = lesser(chart.scale, usual);
    return interval_is_empty(x) ? 0 : chart_extent(chart, x);
}

static bool is_near_known_curve(const Finder *finder, const Interval *box) {
    const System *system = finder->system;
    const int count = system->input_count;
    Interval wider[MOST_INPUTS] = {{0}};
    for (int i = 0; i < count; i++) {
        const double negligible = NEGLIGIBLE * finder->usual[i];
        const double slack =
            interval_width(box[i]) + 1e-6 * chart_slope(system->charts[i], box[i].high);
        wider[i] = (Interval){box[i].low - slack, box[i].high + slack};
        if (system->charts[i].logarithmic && box[i].low > 0) {
            wider[i].low =
                box[i].low < negligible ? DBL_MIN : greater(wider[i].low, 0.5 * box[i].low);
            wider[i].high = negligible > 0 && box[i].high > finder->usual[i] / NEGLIGIBLE
                                ? INFINITY
                                : greater(wider[i].high, negligible);
        }
    }
    for (int k = 0; k < finder->hull_count; k++) {
        bool meets = true;
        for (int i = count - 1; meets && i >= 0; i--)
            meets = !interval_is_empty(interval_meet(wider[i], finder->hulls[k * count + i]));
        if (meets)
            return true;
    }
    return false;
}

/* Whether one arc lies in the box at both ends and the middle of the box's parameter values. */
static bool is_spanned(const Finder *finder, const Interval *box) {
    const int p = finder->system->variable_count;
    for (int k = 0; k < finder->list.count; k++) {
        bool inside = true;
        for (int half = 0; inside && half <= 2; half++) {
            double point[MOST_INPUTS];
            const Arc *arc = &finder->list.arcs[k];
            inside = arc_point_at(arc, box[p].low + 0.5 * half * interval_width(box[p]), point);
            for (int i = 0; inside && i < p; i++)
                inside = point[i] + 1e-9 * fabs(point[i]) >= box[i].low &&
                         point[i] - 1e-9 * fabs(point[i]) <= box[i].high;
        }
        if (inside)
            return true;
    }
    return false;
}

/* Newton's method from the centre, holding each coordinate in turn. */
static void seed_from_box(Finder *finder, Face *face, const Interval *box) {
    System *system = finder->system;
    double centre[MOST_INPUTS], y[MOST_INPUTS], tangent[MOST_INPUTS], seed[MOST_INPUTS];
    narrow_centre(system, box, centre);
    Track *track = track_new(face, centre);
    for (int held = face->column_count - 1; held >= 0; held--) {
        track_coordinates(track, centre, y);
        if (!curve_correct_holding(&track->curve_system, y, held, tangent))
            continue;
        track_point(track, y, NULL, seed, NULL);
        bool usable = true;
        double steepest = 0;
        for (int j = 0; j < face->column_count; j++) {
            const int i = face->columns[j];
            steepest = greater(steepest, fabs(tangent[j]));
            if (j < face->unknown_count && !system->charts[i].logarithmic &&
                fabs(seed[i]) < 1e-7 * system->charts[i].scale)
                seed[i] = 0;
            usable = usable && interval_contains(system->domain[i], seed[i]);
        }
        if (usable && lies_on_upright_line(system, seed)) {
            add_upright(finder, seed);
            return;
        }
        if (usable && fabs(tangent[face->column_count - 1]) > 1e-7 * steepest) {
            follow_or_report(finder, seed);
            return;
        }
    }
}

/* The thin layer about such a value of the parameter, if it reaches into `values`; else nothing. */
static Interval upright_layer(const Finder *finder, Interval values) {
    const Chart chart = finder->system->charts[finder->system->variable_count];
    const int next = uprights_below(finder, values.low);
    for (int k = next - (next > 0); k <= next && k < finder->upright_count; k++) {
        const double at = finder->uprights[k], half = 1e-9 * chart_slope(chart, at);
        if (values.low < at + 0.5 * half && values.high > at - 0.5 * half)
            return (Interval){at - half, at + half};
    }
    return INTERVAL_EMPTY;
}

static void pave(Finder *finder, Face *face, Interval *box, double seeded_at) {
    Narrower *narrower = finder->narrower;
    while ((finder->work -= 1 + face->unknown_count * face->unknown_count / 8) > 0 &&
           narrow_box(narrower, box)) {
        const int p = finder->system->variable_count;
        const Interval layer = upright_layer(finder, box[p]);
        Interval upper[MOST_INPUTS];
        if (!interval_is_empty(layer)) {
            memcpy(upper, box, (size_t)(p + 1) * sizeof *box);
            upper[p].low = layer.high;
            box[p].high = layer.low;
            if (!interval_is_empty(upper[p]))
                pave(finder, face, upper, seeded_at);
            if (interval_is_empty(box[p]))
                return;
            continue;
        }
        double extents[MOST_INPUTS] = {0}, widest = 0, truly_widest = 0;
        for (int j = 0; j < face->column_count; j++) {
            extents[j] = telling_extent(finder, face->columns[j], box[face->columns[j]]);
            widest = greater(widest, extents[j]);
            truly_widest =
                greater(truly_widest, chart_extent(finder->system->charts[face->columns[j]],
                                                   box[face->columns[j]]));
        }
        if (narrower->regular && is_spanned(finder, box))
            return;
        const bool near = widest < THIN_IF_REGULAR && is_near_known_curve(finder, box);
        if ((near && (narrower->regular || widest < THIN)) || truly_widest < TINY)
            return;
        if (!near && truly_widest < (narrower->regular ? 0.9 : 0.25) * seeded_at) {
            seed_from_box(finder, face, box);
            seeded_at = truly_widest;
        }
        bool settled[MOST_INPUTS];
        for (int j = 0; j < face->column_count; j++)
            settled[j] = near && extents[j] < 0.02 * widest;
        narrow_split(narrower, settled, box, upper);
        pave(finder, face, upper, seeded_at);
    }
}

/* Equations A x = 0 have no isolated solution but 0, which the samples have met. */
static bool is_homogeneous(const Face *face) {
    const System *system = face->system;
    const int n = system->variable_count;
    Node slopes[LIMIT_VARIABLES], zeros[LIMIT_VARIABLES] = {NODE_ZERO};
    bool homogeneous = true;
    for (int i = 0; homogeneous && i < face->equation_count; i++) {
        Node at_zero = face->equations[i];
        tape_substitute(system->tape, &at_zero, 1, system->inputs, zeros, n);
        homogeneous = at_zero == NODE_ZERO;
        if (homogeneous)
            tape_jacobian(system->tape, face->equations + i, 1, system->inputs, n, slopes);
        for (int k = 0; homogeneous && k < n; k++)
            homogeneous = !tape_contains_op(system->tape, slopes[k], OP_STATE);
    }
    return homogeneous;
}

/* The samples have told all about a face that does not depend on the parameter; and one with more
   equations than unknowns holds isolated points, or curves that samples meet. */
static bool pave_face(FaceVisitor *visitor, Face *face, const Interval *box) {
    Finder *finder = (Finder *)visitor;
    const System *system = finder->system;
    bool moves = false;
    for (int i = 0; i < face->equation_count; i++)
        moves = moves || tape_contains(system->tape, face->equations[i],
                                       system->inputs[system->variable_count]);
    if (!moves || face->equation_count != face->unknown_count || face->unknown_count == 0 ||
        is_homogeneous(face))
        return true;
    Arena *scratch = arena_open(finder->system->arena);
    finder->narrower = narrower_new(scratch, face);
    pave(finder, face, COPY(scratch, Interval, box, finder->system->input_count), 100);
    arena_close(scratch);
    return finder->work > 0;
}

/* Whether the parameter goes into the equilibrium equations or their bounds, as a delay need not.
 */
static bool moves_equilibria(const System *system) {
    const Node parameter = system->inputs[system->variable_count];
    bool moves = false;
    for (int i = 0; i < system->variable_count; i++) {
        const Variable *variable = &system->model->variables[i];
        moves = moves || tape_contains(system->tape, system->dynamics->balances[i], parameter) ||
                tape_contains(system->tape, variable->low, parameter) ||
                tape_contains(system->tape, variable->high, parameter);
    }
    return moves;
}

ArcList arcs_search_within(System *system, bool interior_only, long *work) {
    Finder finder = {
        .visitor = {pave_face}, .system = system, .interior_only = interior_only, .work = *work};
    const int p = system->variable_count;
    /* At an end such as r = 0 the equations may hold for every state. */
    const Interval inner = {chart_between(system->charts[p], system->domain[p], 1e-9),
                            chart_between(system->charts[p], system->domain[p], 1 - 1e-9)};
    const bool moves = moves_equilibria(system);
    if (take_samples(&finder, 0, moves ? FIRST_SAMPLES : 1) && moves &&
        !narrow_visit_faces(system, &inner, interior_only, &finder.visitor) &&
        take_samples(&finder, FIRST_SAMPLES, FURTHER_SAMPLES))
        context_note(system->context,
                     "all equilibria were found at %d values of %s and followed from there; one "
                     "that exists only between two of those values would be missed",
                     FIRST_SAMPLES + FURTHER_SAMPLES, system_input_name(system, p));
    *work = finder.work;
    return finder.list;
}

ArcList arcs_search(System *system, bool interior_only) {
    long work = ARC_SEARCH_WORK;
    return arcs_search_within(system, interior_only, &work);
}

ArcList arcs_through(System *system, const double *point, Interval range) {
    Finder finder = {.system = system};
    follow_seed(&finder, point, range);
    return finder.list;
}
