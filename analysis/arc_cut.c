/* arcs_cut: from a traced curve to arcs. */
#include "analysis/arc.h"

#include "roots/zeros.h"

#include <stdlib.h>

/* A cut this near a node, in s, takes its place. */
static const double NEAR_NODE = 1e-3;

typedef struct {
    double at;
    ArcEnd end;
} Cut;

typedef struct {
    Function1 function;
    const Curve *curve;
    Track *track;
    Evaluator margin; /* its program is NULL when folds are sought */
    double blur;      /* of a unit tangent */
    Cut *cuts;
    int cut_count;
} Cutter;

/* A margin's program gives its value, then the size of its terms. */
static Reading read_margin(const Cutter *cutter, const double *y) {
    double point[MOST_INPUTS], outputs[2];
    track_point(cutter->track, y, NULL, point, NULL);
    evaluator_run(&cutter->margin, point, outputs);
    return (Reading){outputs[0], 1e-12 * outputs[1]};
}

static bool read_on_curve(Function1 *function, double s, Reading *reading) {
    const Cutter *cutter = (const Cutter *)function;
    const int dimension = cutter->curve->system->dimension;
    double y[MOST_INPUTS], dy[MOST_INPUTS], fraction, square = 0;
    const int segment = curve_segment_of(cutter->curve, s, &fraction);
    if (!curve_sample(cutter->curve, segment, fraction, y, dy))
        return false;
    for (int j = 0; j < dimension; j++)
        square += dy[j] * dy[j];
    *reading = cutter->margin.program ? read_margin(cutter, y)
                                      : (Reading){dy[dimension - 1] / sqrt(square), cutter->blur};
    return true;
}

static bool cut_at_zeros(Cutter *cutter, ArcEnd end) {
    Arena *arena = cutter->track->face->system->arena;
    const int length = cutter->curve->count - 1;
    ZeroList zeros = {0};
    cutter->margin = end.edge ? evaluator_new(arena, end.edge) : (Evaluator){0};
    if (!zeros_find(arena, &cutter->function, (Interval){0, length}, length, &zeros))
        return false;
    for (int k = 0; k < zeros.count; k++)
        if (zeros.zeros[k].before * zeros.zeros[k].after < 0)
            *APPEND(arena, cutter->cuts, cutter->cut_count) = (Cut){zeros.zeros[k].at, end};
    return true;
}

/* At a degenerate branch point, rounding shakes the tangent so that its zeros have no end. */
static bool cut_at_folds(Cutter *cutter) {
    static const double BLURS[] = {1e-14, 1e-9};
    for (int k = 0; k < LENGTH(BLURS); k++) {
        cutter->blur = BLURS[k];
        if (cut_at_zeros(cutter, (ArcEnd){END_FOLD, NULL}))
            return true;
    }
    return false;
}

/* Beside a branch point the tangent is noisy. Two folds that rounding cannot part are none. */
static void drop_idle_folds(Cutter *cutter) {
    const int last = cutter->curve->system->dimension - 1;
    double y[MOST_INPUTS], dy[MOST_INPUTS], fraction;
    double *levels = NEW(cutter->track->face->system->arena, double, cutter->cut_count);
    int kept = 0;
    for (int k = 0; k < cutter->cut_count; k++) {
        const int segment = curve_segment_of(cutter->curve, cutter->cuts[k].at, &fraction);
        curve_sample(cutter->curve, segment, fraction, y, dy);
        if (kept > 0 && fabs(y[last] - levels[kept - 1]) < 1e-12 * (1 + fabs(y[last]))) {
            kept--;
            continue;
        }
        levels[kept] = y[last];
        cutter->cuts[kept++] = cutter->cuts[k];
    }
    cutter->cut_count = kept;
}

static const Program *compile_margin(const Face *face, Node larger, Node smaller) {
    Tape *tape = face->system->tape;
    const Node outputs[] = {
        tape_subtract(tape, larger, smaller),
        tape_add(tape, tape_unary(tape, OP_ABS, larger), tape_unary(tape, OP_ABS, smaller))};
    return face_compile(face, outputs, LENGTH(outputs));
}

typedef struct {
    const Program **programs;
    int count;
} Margins;

/* The distances to the bounds that a variable can reach in a finite step. */
static Margins list_margins(const Face *face) {
    const System *system = face->system;
    Margins margins = {0};
    for (int i = 0; i < system->variable_count; i++) {
        const Variable *variable = &system->model->variables[i];
        const bool out_of_reach = variable->low == NODE_ZERO && (face->positive & variable_bit(i));
        if (variable->low != NODE_NONE && !out_of_reach)
            *APPEND(system->arena, margins.programs, margins.count) =
                compile_margin(face, system->inputs[i], variable->low);
        if (variable->high != NODE_NONE)
            *APPEND(system->arena, margins.programs, margins.count) =
                compile_margin(face, variable->high, system->inputs[i]);
    }
    return margins;
}

static const Program *kink_at(Cutter *cutter, const double *y) {
    Face *face = cutter->track->face;
    const System *system = face->system;
    const NodeList parts = tape_reachable(system->arena, system->tape, face->equations,
                                          face->equation_count, STOP_AT_SYMBOLS);
    for (int k = 0; k < parts.count; k++) {
        const Instruction x = system->tape->nodes[parts.nodes[k]];
        if (x.op != OP_ABS && x.op != OP_MIN && x.op != OP_MAX)
            continue;
        const Program *gap = compile_margin(face, x.a, x.op == OP_ABS ? NODE_ZERO : x.b);
        cutter->margin = evaluator_new(system->arena, gap);
        const Reading reading = read_margin(cutter, y);
        if (fabs(reading.value) < 1e5 * reading.noise + 1e-8)
            return gap;
    }
    return NULL;
}

static ArcEnd classify_end(Cutter *cutter, int which, TraceEnd how, Interval range) {
    const Curve *curve = cutter->curve;
    const int last = curve->system->dimension - 1;
    const double *y = curve_point(curve, which ? curve->count - 1 : 0);
    const Chart chart = cutter->track->charts[last];
    if (how == TRACE_LEFT_BOX)
        return (ArcEnd){END_RANGE, NULL};
    if (track_has_converged(curve, which ? curve->count - 2 : 0))
        return (ArcEnd){END_LIMIT, NULL};
    if (fabs(y[last] - chart_coordinate(chart, range.low)) < 1e-7 ||
        fabs(y[last] - chart_coordinate(chart, range.high)) < 1e-7)
        return (ArcEnd){END_RANGE, NULL};
    const Program *kink = kink_at(cutter, y);
    return (ArcEnd){kink ? END_EDGE : END_LOST, kink};
}

static int compare_cuts(const void *left, const void *right) {
    const Cut *a = left, *b = right;
    return (a->at > b->at) - (a->at < b->at);
}

/* On a closed curve s may run past the end and start again. */
static bool append_place(Arena *arena, Curve *piece, const Curve *curve, double s) {
    const int length = curve->count - 1;
    double y[MOST_INPUTS], dy[MOST_INPUTS], fraction;
    const int segment = curve_segment_of(curve, s > length ? s - length : s, &fraction);
    const bool sampled = curve_sample(curve, segment, fraction, y, dy);
    curve_append(arena, piece, y, dy);
    return sampled;
}

static bool make_arc(const Cutter *cutter, Cut from, Cut to, Arc *arc) {
    Arena *arena = cutter->track->face->system->arena;
    const int last = cutter->curve->system->dimension - 1;
    *arc = (Arc){.track = cutter->track, .curve = {.system = cutter->curve->system}};
    bool made = append_place(arena, &arc->curve, cutter->curve, from.at);
    for (int node = (int)floor(from.at + NEAR_NODE) + 1; node < to.at - NEAR_NODE; node++)
        append_place(arena, &arc->curve, cutter->curve, node);
    made = made && append_place(arena, &arc->curve, cutter->curve, to.at);
    arc->backward =
        curve_point(&arc->curve, 0)[last] > curve_point(&arc->curve, arc->curve.count - 1)[last];
    if (arc->backward)
        curve_reverse(&arc->curve);
    arc->ends[arc->backward] = from.end;
    arc->ends[!arc->backward] = to.end;
    return made;
}

/* False if the arc lies outside the bounds. It is judged where it is farthest from each. */
static bool place_arc(Cutter *cutter, Margins margins, Arc *arc) {
    for (int k = 0; k < margins.count; k++) {
        cutter->margin = evaluator_new(cutter->track->face->system->arena, margins.programs[k]);
        double clearest = 0;
        for (int half = 1; half < 2 * arc_length(arc); half++) {
            double y[MOST_INPUTS], dy[MOST_INPUTS];
            curve_sample(&arc->curve, half / 2, 0.5 * (half % 2), y, dy);
            const Reading reading = read_margin(cutter, y);
            if (fabs(reading.value) > greater(4 * reading.noise, fabs(clearest)))
                clearest = reading.value;
        }
        if (clearest < 0)
            return false;
        arc->on_boundary = arc->on_boundary || clearest == 0;
    }
    return true;
}

bool arcs_cut(const Curve *curve, const TraceEnd ends[2], Interval range, int branch,
              ArcList *list) {
    Cutter cutter = {.function = {read_on_curve}, .curve = curve, .track = (Track *)curve->system};
    Arena *arena = cutter.track->face->system->arena;
    const Margins margins = list_margins(cutter.track->face);
    const int length = curve->count - 1;
    bool cut = cut_at_folds(&cutter);
    drop_idle_folds(&cutter);
    for (int k = 0; cut && k < margins.count; k++)
        cut = cut_at_zeros(&cutter, (ArcEnd){END_EDGE, margins.programs[k]});
    for (int which = 0; which < 2 && ends[0] != TRACE_CLOSED; which++) {
        const ArcEnd end = classify_end(&cutter, which, ends[which], range);
        *APPEND(arena, cutter.cuts, cutter.cut_count) = (Cut){which * length, end};
    }
    if (!cut || cutter.cut_count == 0)
        return false;
    qsort(cutter.cuts, (size_t)cutter.cut_count, sizeof(Cut), compare_cuts);
    if (ends[0] == TRACE_CLOSED) {
        const Cut again = {cutter.cuts[0].at + length, cutter.cuts[0].end};
        *APPEND(arena, cutter.cuts, cutter.cut_count) = again;
    }
    for (int k = 0; k + 1 < cutter.cut_count; k++) {
        Arc arc;
        if (cutter.cuts[k + 1].at - cutter.cuts[k].at < 1e-9)
            continue;
        if (!make_arc(&cutter, cutter.cuts[k], cutter.cuts[k + 1], &arc))
            return false;
        arc.branch = branch;
        if (place_arc(&cutter, margins, &arc))
            *APPEND(arena, list->arcs, list->count) = arc;
    }
    return true;
}
