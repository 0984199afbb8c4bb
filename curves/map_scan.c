#include "curves/map_scan.h"

#include "analysis/ledger.h"
#include "curves/gauges.h"
#include "curves/map_arcs.h"
#include "curves/map_follow.h"

/* How far a pinned variable is moved on towards its limit, in its chart. */
static const double PIN_DEPTH = 8;

static Seed seed_at(const MapLine *line, const Arc *arc, double s, CurveKind kind) {
    Seed seed = {kind,
                 {CONDITION_STEADY, .multiplicity = 1},
                 .face = map_line_face(line, arc),
                 .held = line->held};
    arc_point(arc, s, seed.point, NULL);
    map_line_point(line, seed.point, seed.point);
    return seed;
}

static void follow(Map *map, const Seed *seed) {
    if (!map_follow(map, seed))
        *APPEND(map->system->arena, map->failures, map->failure_count) = *seed;
}

static bool is_singular(const Seed *seed) {
    Arena *scratch = arena_open(seed->face->system->arena);
    double y[LOCUS_DIMENSION];
    const bool singular =
        locus_is_singular(locus_new(scratch, seed->face, &seed->condition, 1, seed->point, y), y);
    arena_close(scratch);
    return singular;
}

/* A real root of mode 0 in the middle of an arc, or a fold that is the tip of a pitchfork, lies
   where sheets cross. If both belong to one face, the usual equations are singular there. */
static void follow_steady(Map *map, Seed seed) {
    Seed crossing = seed;
    crossing.kind = CURVE_TRANSCRITICAL;
    crossing.condition.kind = CONDITION_CROSSING;
    if (!is_singular(&seed) || !map_follow(map, &crossing))
        follow(map, &seed);
}

/* Lets the map fix the modes to cover, should they have no bound at an end or in the middle. */
static void settle_modes(const MapLine *line, const Arc *arc) {
    Arena *arena = line->context.arena;
    const PencilShape shape = line->system->shape;
    double own[MOST_INPUTS], *entries = NEW(arena, double, pencil_length(shape));
    const Pencil pencil = {shape, entries, NULL, 0, pencil_work_new(arena, shape)};
    for (int half = 0; half <= 2; half++)
        if (arc_point(arc, 0.5 * half * arc_length(arc), own, NULL) &&
            face_pencil(arc->track->face, own, entries, NULL) &&
            bounds_modes(arena, &pencil, 0).kind == MODES_UNBOUNDED)
            map_last_mode(line->map, &pencil);
}

static void follow_crossings(MapLine *line, const Arc *arc) {
    Map *map = line->map;
    settle_modes(line, arc);
    Query query = map->query;
    query.system = line->system;
    const Ledger ledger = ledger_keep(&query, arc);
    for (const Entry *entry = ledger.entries; entry < ledger.entries + ledger.count; entry++) {
        const Crossing crossing = entry->crossing;
        if (entry->jump == 0)
            continue;
        Seed seed = seed_at(line, arc, crossing.at,
                            crossing.omega > 0 ? CURVE_HOPF
                            : entry->mode > 0  ? CURVE_TURING
                                               : CURVE_TRANSCRITICAL);
        seed.condition =
            (Condition){crossing.omega > 0 ? CONDITION_HOPF : CONDITION_STEADY, entry->mode,
                        crossing.multiplicity ? crossing.multiplicity : 1, .omega = crossing.omega};
        if (seed.kind == CURVE_TRANSCRITICAL)
            follow_steady(map, seed);
        else
            follow(map, &seed);
    }
}

/* Where variables fade, the curve is that of a zero root of the equilibrium without them. Where
   that has no linearisation, or variables grow without bound, the fastest is pinned far out. */
static void follow_limit(const MapLine *line, const Arc *arc, int which) {
    Map *map = line->map;
    const Face *face = arc->track->face;
    const int node = which * arc_length(arc);
    const double *tangent = curve_tangent(&arc->curve, node), outward = which ? 1 : -1;
    Seed pinned = seed_at(line, arc, node, CURVE_TRANSCRITICAL), bare = pinned;
    double fastest = 0;
    for (int j = 0; j < face->unknown_count; j++) {
        const int i = face->columns[j];
        const Chart chart = arc->track->charts[j];
        if (fabs(tangent[j]) < 0.05)
            continue;
        if (!chart.logarithmic || outward * tangent[j] > 0)
            pinned.kind = CURVE_LIMIT;
        bare.point[i] = 0;
        pinned.point[i] = chart_value(chart, curve_point(&arc->curve, node)[j] +
                                                 PIN_DEPTH * outward * tangent[j]);
        if (fabs(tangent[j]) > fastest)
            pinned.condition = (Condition){CONDITION_PINNED, .multiplicity = 1, .variable = i};
        fastest = greater(fastest, fabs(tangent[j]));
    }
    bare.face = face_of_point(map->system, bare.point);
    if (pinned.kind == CURVE_LIMIT || !map_follow(map, &bare))
        follow(map, &pinned);
}

/* An end on the window's edge is no curve inside it. */
static void follow_end(const MapLine *line, const Arc *arc, int which) {
    Seed seed = seed_at(line, arc, which * arc_length(arc), CURVE_FOLD);
    if (fabs(map_share(line->map, seed.point, !line->held) - 0.5) > 0.5 - 1e-7)
        return;
    if (arc->ends[which].kind == END_FOLD)
        follow_steady(line->map, seed);
    if (arc->ends[which].kind == END_LIMIT)
        follow_limit(line, arc, which);
    if (arc->ends[which].kind != END_EDGE)
        return;
    seed.kind = CURVE_LIMIT;
    seed.condition = (Condition){CONDITION_GAUGE, .gauge = gauge_of_margin(seed.face, seed.point)};
    if (seed.condition.gauge)
        follow(line->map, &seed);
}

typedef struct {
    Function1 function;
    const MapLine *line;
    const Arc *arc;
    Gauge *gauge;
} GaugeOnArc;

/* A place with no value reads as 0; no curve can be followed from it. */
static bool read_on_arc(Function1 *function, double s, Reading *reading) {
    const GaugeOnArc *on = (const GaugeOnArc *)function;
    Seed at = seed_at(on->line, on->arc, s, CURVE_ZERO);
    if (!on->gauge->read(on->gauge, at.face, at.point, reading, NULL))
        *reading = (Reading){0, 0};
    return true;
}

/* A change of sign may be a pole, so a seed that leads nowhere is no fault. */
static void follow_overlay(MapLine *line, const Arc *arc, const Overlay *overlay) {
    GaugeOnArc on = {{read_on_arc}, line, arc, overlay->gauge};
    ZeroList zeros = {0};
    Reading typical; /* a gauge learns the form of the equation where it is first read */
    read_on_arc(&on.function, 0.437 * arc_length(arc), &typical);
    if (!zeros_find(line->context.arena, &on.function, (Interval){0, arc_length(arc)},
                    arc_length(arc), &zeros))
        context_undecided(&line->context, "the zeros of %s could not be found",
                          overlay->label ? overlay->label : "|P| - |Q|");
    for (const Zero *zero = zeros.zeros; zero < zeros.zeros + zeros.count; zero++) {
        if (zero->before * zero->after >= 0)
            continue;
        Seed seed = seed_at(line, arc, zero->at, overlay->kind);
        seed.condition = (Condition){CONDITION_GAUGE, overlay->mode, .gauge = overlay->gauge};
        seed.label = overlay->label;
        map_follow(line->map, &seed);
    }
}

void map_line_scan(MapLine *line) {
    const Arc *arcs = line->arcs.arcs;
    for (int k = 0; k < line->arcs.count; k++)
        follow_crossings(line, &arcs[k]);
    for (int k = 0; k < line->arcs.count; k++) {
        follow_end(line, &arcs[k], 0);
        follow_end(line, &arcs[k], 1);
        for (int i = 0; i < line->map->overlay_count; i++)
            follow_overlay(line, &arcs[k], &line->map->overlays[i]);
    }
}

void map_scan_at(Map *map, int held, double share) {
    MapLine *line = map_line_open(map, held, map_exact_value(map, held, share, 1));
    map_line_scan(line);
    map_line_close(line, false);
}
