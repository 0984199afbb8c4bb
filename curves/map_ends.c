#include "curves/map_ends.h"

#include "analysis/arc_search.h"
#include "analysis/narrow.h"
#include "curves/map_scan.h"
#include "curves/map_sheet.h"

#include <string.h>

/* In shares of the window: a patch on a known curve, and one that lines are laid through. */
static const double NEAR = 1.0 / 128, TINY = 1e-7;

/* A model may be degenerate on the window's edge, so a strip along each gets little work. */
static const double STRIP = 1e-3;
enum { STRIP_WORK = 200 };

/* A straight piece of a curve on which equilibria end, in shares of the window. */
typedef struct {
    MapPatch hull;
    double x, y, dx, dy;
} Piece;

typedef struct {
    FaceVisitor visitor;
    Map *map;
    Map *follower; /* a further map that is to scan the same lines, or NULL */
    Arena *scratch;
    Piece *pieces;
    int piece_count, curves_entered;
    Narrower *narrower, *singular; /* the second may be NULL */
    bool matters[2];               /* whether the face's equations hold P and Q */
    bool seeks_singular;           /* or else any equilibrium in the box */
    bool scans;                    /* whether lines may be laid */
    long work;
    bool may_hide_loop; /* a patch that was left for lack of work */
} Search;

static void enter_curves(Search *search) {
    const Map *map = search->map;
    for (; search->curves_entered < map->curve_count; search->curves_entered++) {
        const MapCurve *curve = &map->curves[search->curves_entered];
        for (int k = 0; curve_ends_existence(curve->kind) && k + 1 < curve->count; k++) {
            const double *from = curve->nodes[k].point, *to = curve->nodes[k + 1].point;
            const double x = map_share(map, from, 0), y = map_share(map, from, 1);
            const double dx = map_share(map, to, 0) - x, dy = map_share(map, to, 1) - y;
            *APPEND(search->scratch, search->pieces, search->piece_count) =
                (Piece){{{interval_hull(interval_point(x), interval_point(x + dx)),
                          interval_hull(interval_point(y), interval_point(y + dy))}},
                        x,
                        y,
                        dx,
                        dy};
        }
    }
}

static bool meets_known_curve(const Search *search, MapPatch patch) {
    const double margin = 0.25 * NEAR;
    const Interval x = {patch.sides[0].low - margin, patch.sides[0].high + margin};
    const Interval y = {patch.sides[1].low - margin, patch.sides[1].high + margin};
    for (const Piece *p = search->pieces; p < search->pieces + search->piece_count; p++)
        if (p->hull.sides[0].low <= x.high && p->hull.sides[0].high >= x.low &&
            p->hull.sides[1].low <= y.high && p->hull.sides[1].high >= y.low &&
            2 * fabs((interval_middle(x) - p->x) * p->dy - (interval_middle(y) - p->y) * p->dx) <=
                interval_width(x) * fabs(p->dy) + interval_width(y) * fabs(p->dx))
            return true;
    return false;
}

static MapPatch patch_of(const Map *map, const Interval *box) {
    MapPatch patch;
    for (int axis = 0; axis < 2; axis++) {
        const Interval window = map->window[axis], x = box[map->system->variable_count + axis];
        patch.sides[axis] = (Interval){(x.low - window.low) / interval_width(window),
                                       (x.high - window.low) / interval_width(window)};
    }
    return patch;
}

static bool is_open(const Variable *variable, int upper) {
    return upper ? variable->high == NODE_NONE
                 : variable->low == NODE_NONE || variable->low == NODE_ZERO;
}

/* Of two lines at right angles, one at least cuts a curve that passes the patch. */
static bool find_curve(Search *search, MapPatch patch) {
    for (int held = 0; held < 2; held++) {
        if (!search->matters[!held])
            continue;
        map_scan_at(search->map, held, interval_middle(patch.sides[held]));
        if (search->follower)
            map_scan_at(search->follower, held, interval_middle(patch.sides[held]));
        enter_curves(search);
        if (meets_known_curve(search, patch))
            return true;
    }
    return false;
}

static void keep(const Search *search, MapPatch patch) {
    Map *map = search->map;
    *APPEND(map->system->arena, map->patches, map->patch_count) = patch;
}

static Narrower *leading_narrower(const Search *search) {
    return search->seeks_singular && search->singular ? search->singular : search->narrower;
}

/* By the constraints alone, which is quick. */
static bool contract(const Search *search, Interval *box) {
    enum { SWEEPS = 2 };
    const IntervalEvaluator *constraints =
        face_encloser(leading_narrower(search)->face, FACE_CONSTRAINTS);
    for (int sweep = 0; sweep < SWEEPS; sweep++)
        if (!interval_evaluator_narrow(constraints, box))
            return false;
    return true;
}

static bool narrow(Search *search, Interval *box) {
    search->work -= 1 + search->narrower->face->unknown_count;
    if (!narrow_box(search->narrower, box))
        return false;
    return !search->seeks_singular ||
           (!search->narrower->regular && (!search->singular || narrow_box(search->singular, box)));
}

/* The length of the longer of the sides that matter. */
static double size_of(const Search *search, MapPatch patch, int *axis) {
    const double widths[] = {search->matters[0] * interval_width(patch.sides[0]),
                             search->matters[1] * interval_width(patch.sides[1])};
    *axis = widths[1] > widths[0];
    return widths[*axis];
}

/* On a known curve only the parameters are cut, since no cut of a variable could clear it. */
static void pave(Search *search, Interval *box) {
    const Face *face = search->narrower->face;
    const int n = face->system->variable_count;
    while (search->work > 0) {
        if (!contract(search, box))
            return;
        const bool known = meets_known_curve(search, patch_of(search->map, box));
        if (!known && !narrow(search, box))
            return;
        const MapPatch patch = patch_of(search->map, box);
        int axis;
        if (size_of(search, patch, &axis) < (known ? NEAR : TINY)) {
            if (!known && !(search->scans && find_curve(search, patch)))
                break;
            keep(search, patch);
            return;
        }
        Interval upper[MOST_INPUTS];
        if (known) {
            memcpy(upper, box, (size_t)(n + 2) * sizeof *box);
            upper[n + axis].low = box[n + axis].high = interval_middle(box[n + axis]);
        } else {
            bool settled[MOST_INPUTS] = {false};
            for (int k = 0; k < 2; k++)
                settled[face->unknown_count + k] = !search->matters[k];
            narrow_split(leading_narrower(search), settled, box, upper);
        }
        pave(search, upper);
    }
    search->work = 0;
    search->may_hide_loop = search->may_hide_loop || (search->matters[0] && search->matters[1]);
    keep(search, patch_of(search->map, box));
}

/* The ends of a variable's domain stand for 0 and infinity. */
static void pave_limits(Search *search, int i, const Interval *box) {
    const System *system = search->map->system;
    const Variable *variable = &system->model->variables[i];
    for (int upper = 0; upper < 2; upper++) {
        Interval slice[MOST_INPUTS];
        memcpy(slice, box, (size_t)system->input_count * sizeof *box);
        slice[i] = interval_point(upper ? system->domain[i].high : system->domain[i].low);
        if (is_open(variable, upper) && interval_contains(box[i], slice[i].low))
            pave(search, slice);
    }
}

static bool pave_face(FaceVisitor *visitor, Face *face, const Interval *box) {
    Search *search = (Search *)visitor;
    const System *system = face->system;
    for (int axis = 0; axis < 2; axis++) {
        search->matters[axis] = false;
        for (int i = 0; i < face->equation_count; i++)
            search->matters[axis] |= tape_contains(system->tape, face->equations[i],
                                                   system->inputs[system->variable_count + axis]);
    }
    if (face->unknown_count == 0 || !(search->matters[0] || search->matters[1]))
        return true;
    Arena *scratch = arena_open(search->scratch);
    search->narrower = narrower_new(scratch, face);
    Interval *whole = COPY(scratch, Interval, box, system->input_count);
    search->seeks_singular = false;
    if (narrow_box(search->narrower, whole)) {
        for (int j = 0; j < face->unknown_count; j++)
            pave_limits(search, face->columns[j], whole);
        Face *singular = face_of_singular(face);
        search->singular = singular ? narrower_new(scratch, singular) : NULL;
        search->seeks_singular = true;
        pave(search, whole);
    }
    arena_close(scratch);
    return true;
}

static void search_patch(Search *search, MapPatch patch, long work) {
    Map *map = search->map;
    Interval parameters[2];
    for (int axis = 0; axis < 2; axis++)
        parameters[axis] = (Interval){map_value(map, axis, patch.sides[axis].low),
                                      map_value(map, axis, patch.sides[axis].high)};
    search->work = work;
    if (narrow_visit_faces(map->system, parameters, map->query.selection == SELECT_INTERIOR,
                           &search->visitor))
        return;
    search->may_hide_loop = true;
    keep(search, patch);
}

/* The search must know the curves of all equilibria, so for one sheet it keeps a map of its own. */
void map_seek_ends(Map *map) {
    System *system = map->system;
    Search search = {{pave_face}, map, .scratch = arena_open(system->arena), .scans = true};
    Map whole = {.query = map->query, .system = system, .window = {map->window[0], map->window[1]}};
    if (map->sheet) {
        whole.query.selection = sheet_is_interior(map->sheet) ? SELECT_INTERIOR : SELECT_ALL;
        search.map = &whole;
        search.follower = map;
    }
    map->patches = NULL;
    map->patch_count = 0;
    enter_curves(&search);
    const Interval inner = {STRIP, 1 - STRIP}, all = {0, 1},
                   strips[] = {{0, STRIP}, {1 - STRIP, 1}};
    search_patch(&search, (MapPatch){{inner, inner}}, ARC_SEARCH_WORK);
    if (search.may_hide_loop)
        context_note(system->context, "a closed fold or transcritical curve too small to hold a "
                                      "grid point could not be ruled out");
    search.scans = false;
    map->has_patches = !map->sheet;
    for (int i = 0; i < system->variable_count; i++)
        if (!is_open(&system->model->variables[i], 0) || !is_open(&system->model->variables[i], 1))
            map->has_patches = false;
    for (int k = 0; map->has_patches && k < 2; k++) {
        search_patch(&search, (MapPatch){{strips[k], all}}, STRIP_WORK);
        search_patch(&search, (MapPatch){{inner, strips[k]}}, STRIP_WORK);
    }
    arena_close(search.scratch);
}
