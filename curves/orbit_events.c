#include "curves/orbit_events.h"

#include "curves/orbit_krylov.h"
#include "roots/zeros.h"

#include <stdlib.h>

enum { MOST_READINGS = 14, DEEPEST_SUSPICION = 3, DEEPEST_FOLD = 10, DEEPEST_HALVING = 16 };

/* As a share of a step. */
static const double SAME_EVENT = 0.3;

/* A change in the tangent's parameter part that is no error, however short the step. */
static const double CLEAR_TURN = 0.01;

typedef enum { GAUGE_PARAMETER, GAUGE_TURN, GAUGE_GROWTH } GaugeKind;

/* A function of the share of the way, each reading of which is a converged solution. */
typedef struct {
    Function1 function;
    GaugeKind kind;
    Arena *arena;
    OrbitFamily *family;
    const OrbitSolution *from, *to;
    double ends[2];
    double enough;     /* a reading this small ends the search */
    double coordinate; /* GAUGE_PARAMETER */
    int residue, rank; /* GAUGE_GROWTH */
    int readings;
    /* The smallest reading so far. */
    Arena *kept;
    OrbitSolution best;
    double share, value;
    double complex exponent;
    int mode;
} Gauge;

static bool read_gauge(Function1 *function, double share, Reading *reading) {
    Gauge *gauge = (Gauge *)function;
    *reading = (Reading){gauge->ends[share > 0], 0};
    if (share == 0 || share == 1)
        return true;
    Arena *arena = arena_open(gauge->arena);
    OrbitSolution solution;
    ClassSpectrum spectrum = {0};
    if (gauge->readings++ == MOST_READINGS ||
        !orbit_solve(arena, gauge->family, orbit_between(arena, gauge->from, gauge->to, share),
                     orbit_chord(arena, gauge->from, gauge->to), false, &solution) ||
        (gauge->kind == GAUGE_GROWTH &&
         !orbit_class_spectrum(arena, gauge->family, solution.sample, gauge->residue, &spectrum)))
        return false;
    const double value = gauge->kind == GAUGE_GROWTH ? spectrum_growth(&spectrum, gauge->rank)
                         : gauge->kind == GAUGE_TURN
                             ? *solution.tangent->coordinate
                             : *solution.orbit->coordinate - gauge->coordinate;
    reading->value = fabs(value) <= gauge->enough ? 0 : value;
    if (gauge->kept && fabs(value) >= fabs(gauge->value)) {
        arena_close(arena);
        return true;
    }
    if (gauge->kept)
        arena_close(gauge->kept);
    gauge->kept = arena;
    gauge->best = solution;
    gauge->share = share;
    gauge->value = value;
    gauge->mode = spectrum.neutral_mode;
    gauge->exponent =
        spectrum.exponents && gauge->rank < spectrum.count ? spectrum.exponents[gauge->rank] : 0;
    return true;
}

/* Newton's method may fail right at a branch point; the best converged solution then stands. */
static bool find_zero(Gauge *gauge, double sharpness) {
    double share;
    gauge->function.read = read_gauge;
    gauge->enough = sharpness * lesser(fabs(gauge->ends[1] - gauge->ends[0]), 1);
    bracket_zero(&gauge->function, (Interval){0, 1}, &share);
    return gauge->kept != NULL;
}

static Gauge turn_gauge(Arena *arena, OrbitFamily *family, const OrbitSolution *from,
                        const OrbitSolution *to) {
    return (Gauge){.kind = GAUGE_TURN,
                   .arena = arena,
                   .family = family,
                   .from = from,
                   .to = to,
                   .ends = {*from->tangent->coordinate, *to->tangent->coordinate}};
}

bool events_locate_turn(Arena *arena, OrbitFamily *family, const OrbitSolution *from,
                        const OrbitSolution *to, OrbitSolution *turn) {
    Gauge gauge = turn_gauge(arena, family, from, to);
    const bool found = find_zero(&gauge, 1e-4);
    *turn = gauge.best;
    return found;
}

bool events_locate_parameter(Arena *arena, OrbitFamily *family, const OrbitSolution *from,
                             const OrbitSolution *to, double coordinate, OrbitSolution *found) {
    Gauge gauge = {
        .kind = GAUGE_PARAMETER,
        .arena = arena,
        .family = family,
        .from = from,
        .to = to,
        .ends = {*from->orbit->coordinate - coordinate, *to->orbit->coordinate - coordinate},
        .coordinate = coordinate};
    const double nearer = lesser(fabs(gauge.ends[0]), fabs(gauge.ends[1]));
    if (nearer == 0)
        gauge.best = gauge.ends[0] == 0 ? *from : *to;
    else if (!find_zero(&gauge, 1e-3 * nearer / fabs(gauge.ends[1] - gauge.ends[0])))
        return false;
    Orbit *guess = orbit_resample(arena, gauge.best.orbit, gauge.best.orbit->shape);
    *guess->coordinate = coordinate;
    if (orbit_solve(arena, family, guess, gauge.best.tangent, true, found))
        return true;
    /* On a branch that is all but vertical, the parameter does not single out a solution. */
    *found = gauge.best;
    return found->sample && fabs(gauge.value) < family->tolerance;
}

static const char *crossing_name(const Gauge *gauge) {
    const double angle = fabs(cimag(gauge->exponent));
    if (gauge->kind == GAUGE_TURN)
        return "fold";
    if (angle > 0)
        return gauge->family->steady ? "hopf" : angle == M_PI ? "period-doubling" : "torus";
    const double before = *gauge->from->tangent->coordinate,
                 after = *gauge->to->tangent->coordinate;
    const bool turns = before * after < 0 && fabs(*gauge->best.tangent->coordinate) <
                                                 0.3 * greater(fabs(before), fabs(after));
    return gauge->residue == 0 && turns ? "fold" : "branch-point";
}

static OrbitEvent describe(const Gauge *gauge, double error) {
    const OrbitFamily *family = gauge->family;
    const Orbit *chord = orbit_chord(gauge->arena, gauge->from, gauge->to);
    const double length = sqrt(orbit_inner(gauge->arena, chord, chord, gauge->best.unit));
    const double doubt = (fabs(gauge->value) + error) / fabs(gauge->ends[1] - gauge->ends[0]);
    const double pace =
        fabs(*gauge->best.tangent->coordinate) +
        doubt * (gauge->kind == GAUGE_TURN ? fabs(gauge->ends[1] - gauge->ends[0]) : 1);
    const char *name = crossing_name(gauge);
    const int roots = text_equal(name, "torus") || text_equal(name, "hopf") ? 2 : 1;
    return (OrbitEvent){.name = name,
                        .solution = gauge->best,
                        .share = gauge->share,
                        .parameter_error =
                            lesser(1, doubt) * lesser(1, pace) * length *
                            chart_slope(family->chart, gauge->best.sample->parameter),
                        .doubt = lesser(1, doubt) * length,
                        .residue = gauge->residue,
                        .mode = gauge->mode,
                        .jump = gauge->kind == GAUGE_TURN ? 0
                                : gauge->ends[1] > 0      ? roots
                                                          : -roots};
}

/* Whether one that is unstable `here` has a stable partner `there`. */
static bool loses_one(const ClassSpectrum *here, const ClassSpectrum *there) {
    for (int k = 0; k < here->unstable && there->count > 0 && here->power == there->power; k++) {
        const int partner = nearest_value(there->exponents, there->count, here->exponents[k]);
        if (partner >= there->unstable &&
            nearest_value(here->exponents, here->count, there->exponents[partner]) == k)
            return true;
    }
    return false;
}

/* One class at one end of a piece of the step. */
typedef struct {
    OrbitSolution solution;
    ClassSpectrum spectrum;
    double share;
} Post;

typedef struct {
    Arena *arena;
    OrbitFamily *family;
    int residue;
    double sharpness;
    OrbitEventList list;
} EventSearch;

/* The k-th largest real part is continuous along the branch, whichever multiplier has it. False if
   the crossings do not add up to the change in the count. */
static bool locate_by_rank(EventSearch *search, const Post *from, const Post *to) {
    const ClassSpectrum *before = &from->spectrum, *after = &to->spectrum;
    const bool rising = before->unstable < after->unstable;
    const double error = greater(before->error, after->error);
    const int end = (rising ? after : before)->unstable;
    int rank = (rising ? before : after)->unstable;
    for (; rank < end; rank++) {
        Gauge gauge = {.kind = GAUGE_GROWTH,
                       .arena = search->arena,
                       .family = search->family,
                       .from = &from->solution,
                       .to = &to->solution,
                       .ends = {spectrum_growth(before, rank), spectrum_growth(after, rank)},
                       .residue = search->residue,
                       .rank = rank};
        if (greater(fabs(gauge.ends[0]), fabs(gauge.ends[1])) < 3 * error)
            continue;
        if (!find_zero(&gauge, search->sharpness) ||
            fabs(gauge.value) > 0.05 * lesser(1, fabs(gauge.ends[1] - gauge.ends[0])) + error)
            return false;
        OrbitEvent *event = APPEND(search->arena, search->list.events, search->list.count);
        *event = describe(&gauge, error);
        event->share = from->share + event->share * (to->share - from->share);
        rank += abs(event->jump) - 1;
    }
    return rank == end;
}

static bool find_middle(const EventSearch *search, const Post *from, const Post *to, Post *middle) {
    Arena *arena = search->arena;
    middle->share = (from->share + to->share) / 2;
    return orbit_solve(
               arena, search->family, orbit_between(arena, &from->solution, &to->solution, 0.5),
               orbit_chord(arena, &from->solution, &to->solution), false, &middle->solution) &&
           orbit_class_spectrum(arena, search->family, middle->solution.sample, search->residue,
                                &middle->spectrum);
}

static int count_flips(const ClassSpectrum *spectrum) {
    int count = 0;
    for (int k = 0; k < spectrum->unstable; k++)
        count += fabs(cimag(spectrum->exponents[k])) == M_PI;
    return count;
}

/* On a very unstable cycle one multiplier may run through both 1 and -1 within a step. That leaves
   the count as it was, but not the number below -1. */
static bool changes_sign(const EventSearch *search, const Post *from, const Post *to) {
    return !search->family->steady && from->spectrum.unstable == to->spectrum.unstable &&
           (count_flips(&from->spectrum) + count_flips(&to->spectrum)) % 2 == 1;
}

static bool hides_fold(const EventSearch *search, const Post *from, const Post *to) {
    return search->residue == 0 && changes_sign(search, from, to) &&
           *from->solution.tangent->coordinate * *to->solution.tangent->coordinate < 0;
}

/* Crossings in opposite directions hide from the counts, so a piece that seems to hold such is
   halved. */
static bool search_piece(EventSearch *search, const Post *from, const Post *to, int depth) {
    const ClassSpectrum *before = &from->spectrum, *after = &to->spectrum;
    if (!spectrum_is_sharp(before) || !spectrum_is_sharp(after))
        return true;
    const bool may_cancel = (after->unstable >= before->unstable && loses_one(before, after)) ||
                            (after->unstable <= before->unstable && loses_one(after, before));
    const int known = search->list.count;
    const bool suspect = (may_cancel && depth < DEEPEST_SUSPICION) ||
                         (hides_fold(search, from, to) && depth < DEEPEST_FOLD);
    if (!suspect && locate_by_rank(search, from, to)) {
        search->list.skipped |= changes_sign(search, from, to);
        return true;
    }
    search->list.count = known;
    Post middle;
    if (depth == DEEPEST_HALVING || !find_middle(search, from, to, &middle))
        return false;
    const bool first_half = search_piece(search, from, &middle, depth + 1);
    return search_piece(search, &middle, to, depth + 1) && first_half;
}

/* The tangent shows a fold even where the multipliers change too fast to, unless the branch is
   vertical within its error. A multiplier that passes 1 next to it is that fold. */
static void complete_fold(EventSearch *search, const OrbitSolution *from, const OrbitSolution *to) {
    OrbitEventList *list = &search->list;
    Gauge gauge = turn_gauge(search->arena, search->family, from, to);
    for (int k = 0; k < list->count; k++)
        if (text_equal(list->events[k].name, "fold"))
            return;
    if (!(gauge.ends[0] * gauge.ends[1] < 0) || !from->sample)
        return;
    const Orbit *chord = orbit_chord(search->arena, from, to);
    const double length = sqrt(orbit_inner(search->arena, chord, chord, from->unit));
    const double turn = fabs(gauge.ends[1] - gauge.ends[0]);
    if ((turn < CLEAR_TURN && length * turn < 3 * search->family->tolerance) ||
        !find_zero(&gauge, search->sharpness))
        return;
    OrbitEvent fold = describe(&gauge, search->family->tolerance), *slot = NULL;
    for (int k = 0; k < list->count; k++)
        if (list->events[k].residue == 0 && text_equal(list->events[k].name, "branch-point") &&
            fabs(list->events[k].share - fold.share) < SAME_EVENT)
            slot = &list->events[k];
    fold.jump = slot ? slot->jump : 0;
    *(slot ? slot : APPEND(search->arena, list->events, list->count)) = fold;
}

/* A class beyond a station's last is stable there. */
static Post post_at(const OrbitStation *station, int residue, double share) {
    const OrbitSpectrum *spectrum = &station->spectrum;
    return (Post){station->solution,
                  residue < spectrum->count ? spectrum->classes[residue] : (ClassSpectrum){0},
                  share};
}

static int compare_events(const void *left, const void *right) {
    const OrbitEvent *a = left, *b = right;
    return a->share != b->share ? (a->share > b->share) - (a->share < b->share)
                                : a->residue - b->residue;
}

OrbitEventList events_locate(Arena *arena, OrbitFamily *family, const OrbitStation *from,
                             const OrbitStation *to) {
    const bool decisive = from->spectrum.unstable == 0 || to->spectrum.unstable == 0;
    EventSearch search = {
        arena, family, 0, lesser(0.01, (decisive ? 3 : 100) * family->tolerance), {0}};
    const bool counted = from->spectrum.count > 0 && to->spectrum.count > 0;
    for (;
         counted && (search.residue < from->spectrum.count || search.residue < to->spectrum.count);
         search.residue++) {
        const Post start = post_at(from, search.residue, 0), end = post_at(to, search.residue, 1);
        search.list.incomplete |= !search_piece(&search, &start, &end, 0);
    }
    complete_fold(&search, &from->solution, &to->solution);
    if (search.list.count > 0)
        qsort(search.list.events, (size_t)search.list.count, sizeof(OrbitEvent), compare_events);
    return search.list;
}
