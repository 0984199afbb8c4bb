#include "roots/crossings.h"

#include "roots/bounds.h"
#include "roots/phase_exclusion.h"

#include <stdlib.h>

enum {
    DEEPEST_SLAB = 28,
    DEEPEST_SPLIT = 160,
    TUBES_KEPT = 8,
    MOST_GIVEN_UP = 20000,
    MOST_AT_ONE_PLACE = 128
};

static const long MOST_BOXES = 20000000;

/* Crossings nearer than this, in s, are one place as far as doubles go. */
static const double SAME_PLACE = 1e-6;

typedef struct {
    Interval fraction, omega;
} Region;

typedef struct {
    CrossingSearch *search;
    Arena *slabs;
    Exclusion exclusion;
    CrossingList found;
    Region tubes[TUBES_KEPT]; /* the latest in this segment */
    int tube_count, given_up;
    double highest; /* the greatest frequency bound so far */
    SearchOutcome outcome;
} Sweep;

CrossingSearch crossing_search_new(Arena *arena, PencilPath *path, double caution) {
    const int size = path->shape.size;
    const long boxes = MOST_BOXES / (1 + size * size / 16 + size * size * size / 128);
    return (CrossingSearch){.arena = arena,
                            .path = path,
                            .caution = caution,
                            .segments = NEW(arena, Slab *, path->segment_count),
                            .boxes_left = boxes,
                            .main_part = {0, path->segment_count},
                            .outer_boxes_left = boxes / 8};
}

Slab *crossing_search_slab(CrossingSearch *search, int segment) {
    if (!search->segments[segment])
        search->segments[segment] =
            slab_of_segment(search->arena, search->path, segment, search->caution);
    return search->segments[segment];
}

/* Takes from the ends of `omega` what tubes have settled. */
static Interval unsettled_part(const Sweep *sweep, const Slab *slab, Interval omega) {
    for (int i = 0; i < sweep->tube_count && i < TUBES_KEPT; i++) {
        const Region tube = sweep->tubes[i];
        if (tube.fraction.low > slab->range.low || tube.fraction.high < slab->range.high)
            continue;
        if (interval_contains(tube.omega, omega.low))
            omega.low = tube.omega.high;
        else if (interval_contains(tube.omega, omega.high))
            omega.high = tube.omega.low;
    }
    return omega;
}

/* Whether rounding alone explains much of the doubt, so that smaller boxes would not help. */
static bool is_lost_in_rounding(const Sweep *sweep, const Slab *slab, double omega, Doubt doubt) {
    const Pencil pencil = {sweep->exclusion.shape, slab->middle.entries, slab->errors,
                           sweep->exclusion.weight, sweep->exclusion.work};
    Determinant f;
    return omega < 1e-3 * sweep->highest && !doubt.coarse &&
           pencil_evaluate(&pencil, I * omega, &f) &&
           f.uncertainty > 0.01 * (doubt.by_lambda + doubt.by_path);
}

static void give_up(Sweep *sweep, const Slab *slab, Interval omega) {
    *APPEND(sweep->search->arena, sweep->found.crossings, sweep->found.count) =
        (Crossing){.at = slab->segment + slab->range.low,
                   .omega = omega.low < 1e-6 * sweep->highest ? 0 : omega.low,
                   .until = slab->segment + slab->range.high};
    if (++sweep->given_up > MOST_GIVEN_UP)
        sweep->outcome = SEARCH_PATH_FAILED;
}

static void clear_box(Sweep *sweep, Slab *slab, Interval omega, int splits);

static void clear_halves(Sweep *sweep, Slab *slab, Interval omega, int splits) {
    CrossingSearch *search = sweep->search;
    for (int which = 0; which < 2; which++) {
        Slab *half = slab_half(sweep->slabs, search->path, slab, which, search->caution);
        if (half)
            clear_box(sweep, half, omega, splits);
        else
            sweep->outcome = SEARCH_PATH_FAILED;
    }
}

static void clear_box(Sweep *sweep, Slab *slab, Interval omega, int splits) {
    CrossingSearch *search = sweep->search;
    omega = unsettled_part(sweep, slab, omega);
    if (omega.low >= omega.high || sweep->outcome != SEARCH_COMPLETE)
        return;
    long *left = interval_contains(search->main_part, slab->segment + 0.5)
                     ? &search->boxes_left
                     : &search->outer_boxes_left;
    *left -= 1 + sweep->exclusion.work->evaluations / 2;
    sweep->exclusion.work->evaluations = 0;
    if (*left < 0)
        sweep->outcome = SEARCH_OUT_OF_WORK;
    const double middle = interval_middle(omega);
    if (exclusion_by_expansion(&sweep->exclusion, slab,
                               (Segment){I * middle, I * (0.5 * interval_width(omega))}))
        return;
    const Doubt doubt =
        exclusion_test(&sweep->exclusion, slab, I * middle, 0.5 * interval_width(omega), true);
    if (doubt.excluded || (!search->path->expanded &&
                           exclusion_by_phase(search->arena, &sweep->exclusion, slab, omega)))
        return;
    Interval settled;
    if (!doubt.coarse && tube_settle(search->arena, search->path, &sweep->exclusion, slab, omega,
                                     doubt, &sweep->found, &settled)) {
        sweep->tubes[sweep->tube_count++ % TUBES_KEPT] = (Region){slab->range, settled};
        clear_box(sweep, slab, (Interval){omega.low, lesser(settled.low, omega.high)}, splits + 1);
        clear_box(sweep, slab, (Interval){greater(settled.high, omega.low), omega.high},
                  splits + 1);
        return;
    }
    const bool lost = is_lost_in_rounding(sweep, slab, middle, doubt);
    if (!lost && doubt.by_path > doubt.by_lambda && slab->depth < DEEPEST_SLAB) {
        clear_halves(sweep, slab, omega, splits);
    } else if (!lost && doubt.by_path < 4 * doubt.by_lambda && splits < DEEPEST_SPLIT &&
               interval_width(omega) > 1e-13 * middle) {
        const double cut = omega.low + 0.4937 * interval_width(omega);
        clear_box(sweep, slab, (Interval){omega.low, cut}, splits + 1);
        clear_box(sweep, slab, (Interval){cut, omega.high}, splits + 1);
    } else {
        give_up(sweep, slab, omega);
    }
}

static int compare_places(const void *left, const void *right) {
    const Crossing *a = left, *b = right;
    return (a->at > b->at) - (a->at < b->at);
}

static bool is_same_crossing(Crossing a, Crossing b) {
    if (b.at - a.until > SAME_PLACE + (a.until - a.at) + (b.until - b.at))
        return false;
    if (a.multiplicity == 0 || b.multiplicity == 0)
        return a.multiplicity == b.multiplicity;
    return fabs(a.omega - b.omega) <= (1e-8 + 10 * fabs(a.at - b.at)) * a.omega;
}

/* A crossing is met by each tube that holds it, and from both sides where two slabs meet. */
static void merge_repeats(CrossingList *list) {
    int kept = 0;
    if (list->count > 0)
        qsort(list->crossings, (size_t)list->count, sizeof(Crossing), compare_places);
    for (int i = 0; i < list->count; i++) {
        const Crossing next = list->crossings[i];
        Crossing *same = NULL;
        for (int k = kept - 1; k >= 0 && k >= kept - MOST_AT_ONE_PLACE; k--)
            if (is_same_crossing(list->crossings[k], next))
                same = &list->crossings[k];
        if (!same) {
            list->crossings[kept++] = next;
            continue;
        }
        same->before = same->before ? same->before : next.before;
        same->after = next.after ? next.after : same->after;
        same->omega = lesser(same->omega, next.omega);
        same->until = greater(same->until, next.until);
    }
    for (int k = 0; k < kept; k++)
        if (list->crossings[k].multiplicity == 0)
            list->crossings[k].at = 0.5 * (list->crossings[k].at + list->crossings[k].until);
    list->count = kept;
}

SearchOutcome crossings_find(CrossingSearch *search, double weight, CrossingList *list,
                             double *reached) {
    Arena *scratch = arena_open(search->arena);
    const PencilShape shape = search->path->shape;
    Sweep sweep = {.search = search, .exclusion = exclusion_new(scratch, search->path, weight)};
    int segment = 0;
    for (; segment < search->path->segment_count; segment++) {
        sweep.slabs = search->forgets ? arena_open(scratch) : search->arena;
        Slab *slab = search->forgets
                         ? slab_of_segment(sweep.slabs, search->path, segment, search->caution)
                         : crossing_search_slab(search, segment);
        sweep.tube_count = 0;
        if (slab) {
            const Pencil whole = {shape, slab->middle.entries, slab->spread, weight,
                                  sweep.exclusion.work};
            const Interval omega = {0, bounds_frequency(&whole, 0)};
            sweep.highest = greater(sweep.highest, omega.high);
            clear_box(&sweep, slab, omega, 0);
        } else {
            sweep.outcome = SEARCH_PATH_FAILED;
        }
        if (search->forgets)
            arena_close(sweep.slabs);
        if (sweep.outcome != SEARCH_COMPLETE)
            break;
    }
    arena_close(scratch);
    merge_repeats(&sweep.found);
    *list = sweep.found;
    *reached = segment;
    return sweep.outcome;
}
