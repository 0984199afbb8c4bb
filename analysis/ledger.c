#include "analysis/ledger.h"

#include "analysis/arc_reach.h"
#include "analysis/galerkin_path.h"
#include "roots/crossings.h"

#include <stdlib.h>

static const double USUAL_CAUTION = 1.5, GREAT_CAUTION = 50;

/* Of the characteristic function, by all the counts on an arc. */
static const long MOST_EVALUATIONS = 800000000;

static bool is_diffusion_uncertain(const Slab *slab, PencilShape shape) {
    for (int k = pencil_diffusion_at(shape); k < pencil_delay_at(shape, 1); k++)
        if (slab->spread[k] > 0.2 * fabs(slab->middle.entries[k]))
            return true;
    return false;
}

static void include_bound(ModeBound *all, ModeBound part) {
    if (part.kind > all->kind)
        *all = part;
    else if (part.kind == all->kind && part.last > all->last)
        all->last = part.last;
}

/* As where an entry grows so fast along the slab that its sign is not known. */
static bool is_bound_loose(CrossingSearch *search, const Slab *slab, const ModeBound *known) {
    enum { FEW_MODES = 50 };
    Pencil pencil = {search->path->shape, slab->middle.entries, slab->spread, 0,
                     ((const ArcPath *)search->path)->work};
    const ModeBound whole = bounds_modes(search->arena, &pencil, 0);
    if (whole.kind != MODES_BOUNDED || whole.last <= FEW_MODES || whole.last <= known->last)
        return false;
    pencil.errors = NULL;
    return whole.last / 4 > bounds_modes(search->arena, &pencil, 0).last;
}

/* Slabs are halved until each knows its diffusion well. One that never does lies where a rate tends
   to 0, or the length does; there the samples speak for it. */
static void bound_slab(CrossingSearch *search, Slab *slab, ModeBound *bound) {
    enum { DEEPEST = 10, DEEPEST_FOR_TIGHTNESS = 4 };
    const ArcPath *path = (const ArcPath *)search->path;
    const PencilShape shape = search->path->shape;
    const bool uncertain = is_diffusion_uncertain(slab, shape);
    const bool halve =
        uncertain ? slab->depth < DEEPEST
                  : slab->depth < DEEPEST_FOR_TIGHTNESS && is_bound_loose(search, slab, bound);
    Slab *halves[2] = {NULL, NULL};
    for (int which = 0; halve && which < 2; which++)
        halves[which] = slab_half(search->arena, search->path, slab, which, search->caution);
    if (halves[0] && halves[1]) {
        bound_slab(search, halves[0], bound);
        bound_slab(search, halves[1], bound);
        return;
    }
    const double *samples[] = {slab->middle.entries, slab->low.entries, slab->high.entries};
    for (int k = 0; k < (uncertain ? LENGTH(samples) : 1); k++) {
        const Pencil pencil = {shape, samples[k], uncertain ? NULL : slab->spread, 0, path->work};
        include_bound(bound, bounds_modes(search->arena, &pencil, 0));
    }
}

static int find_last_mode(const Query *query, CrossingSearch *search) {
    const ArcPath *path = (const ArcPath *)search->path;
    const System *system = query->system;
    double point[MOST_INPUTS];
    arc_typical_point(path->arc, point);
    if (!linearisation_is_smooth(path->arc->track->face, point))
        return -1;
    ModeBound bound = {MODES_BOUNDED, 0};
    for (int segment = 0; segment < arc_length(path->arc); segment++) {
        Slab *slab = crossing_search_slab(search, segment);
        if (!slab) {
            arc_point(path->arc, segment, point, NULL);
            context_undecided(system->context, "the linearisation is not finite beyond %s",
                              system_describe(system, point));
            return -1;
        }
        bound_slab(search, slab, &bound);
    }
    return system->coupling ? 0 : linearisation_last_mode(query, bound);
}

int ledger_last_mode(const Query *query, const Arc *arc) {
    Arena *scratch = arena_open(query->system->arena);
    ArcPath path = arc_path_new(scratch, arc);
    CrossingSearch search = crossing_search_new(scratch, &path.path, USUAL_CAUTION);
    const int last = find_last_mode(query, &search);
    arena_close(scratch);
    return last;
}

/* The books of one mode. */
typedef struct {
    Entry *entries;
    int count, mode;
    int first;          /* the unstable roots before the first entry, or -1 */
    int critical;       /* roots that stay on the axis all along */
    Interval *doubtful; /* as in a Ledger */
    int doubtful_count;
    bool crowded[2]; /* something was met too near that end of the range to be counted around */
} Account;

/* At a fold or a limit a real root of mode 0 is at 0 by the nature of the end, and others may tend
   to the axis with it. */
static bool belongs_in_books(const Arc *arc, int mode, Crossing crossing) {
    const bool real = crossing.omega == 0,
               one_sided = (crossing.before == 0) != (crossing.after == 0);
    for (int which = 0; which < 2; which++) {
        /* At the tip of a pitchfork that root leaves the axis slowly, and is long unclear. */
        if (real && mode == 0 && arc_tip_blur(arc, which) > 1e-10 &&
            fabs(crossing.at - which * arc_length(arc)) < 0.008)
            return false;
        if (!arc_is_near_end(arc, crossing.at, which))
            continue;
        if (arc->ends[which].kind == END_RANGE)
            return crossing.multiplicity > 0;
        return crossing.before * crossing.after < 0 && !(real && mode == 0);
    }
    return !one_sided;
}

/* The count at a place in the stretch, unless a root is too near the axis there. */
static int count_within(ArcPath *path, const Account *account, Interval stretch, double share) {
    const AxisCount count =
        arc_path_count(path, account->mode, stretch.low + share * interval_width(stretch));
    return count.unstable >= 0 && count.critical == account->critical ? count.unstable : -1;
}

static void add_doubt(Arena *arena, Account *account, Interval stretch) {
    *APPEND(arena, account->doubtful, account->doubtful_count) = stretch;
}

/* Each stretch between crossings is counted, the outer ones near the arc's ends as well. Where
   roots met on the axis and could not be followed, the counts tell the jump. */
static void balance(Arena *arena, ArcPath *path, Account *account) {
    const double length = arc_length(path->arc), edge = lesser(0.01, 0.01 / length);
    int running = 0;
    double last_counted = 0;
    Entry *unknown = NULL;
    for (int k = 0; k <= account->count; k++) {
        const Interval stretch = {k ? account->entries[k - 1].crossing.at : 0,
                                  k < account->count ? account->entries[k].crossing.at : length};
        const bool first = k == 0, last = k == account->count;
        const bool roomy = interval_width(stretch) > 1e-9;
        const double shares[] = {first && account->crowded[0] ? 0 : -1, first && roomy ? edge : -1,
                                 roomy ? 0.4713 : -1, last && roomy ? 1 - edge : -1,
                                 last && account->crowded[1] ? 1 : -1};
        for (int i = 0; i < LENGTH(shares); i++) {
            const int counted =
                shares[i] < 0 ? -1 : count_within(path, account, stretch, shares[i]);
            const double at = stretch.low + shares[i] * interval_width(stretch);
            if (counted < 0)
                continue;
            if (account->first < 0)
                account->first = counted - running;
            else if (unknown)
                unknown->jump = counted - account->first - running;
            else if (counted != account->first + running)
                add_doubt(arena, account, (Interval){last_counted, length});
            running = counted - account->first;
            last_counted = at;
            unknown = NULL;
        }
        if (last)
            break;
        Entry *entry = &account->entries[k];
        running += entry->jump;
        if (entry->crossing.multiplicity == 0 && (unknown || entry->crossing.omega > 0))
            add_doubt(arena, account, (Interval){last_counted, length});
        if (entry->crossing.multiplicity == 0)
            unknown = entry;
    }
    if (account->first < 0 || unknown)
        add_doubt(arena, account, (Interval){last_counted, length});
}

static Account keep_account(Arena *arena, CrossingSearch *search, int mode,
                            SearchOutcome *outcome) {
    ArcPath *path = (ArcPath *)search->path;
    const double length = arc_length(path->arc);
    Account account = {.mode = mode, .first = -1};
    CrossingList found;
    double reached;
    *outcome = crossings_find(search, (double)mode * mode, &found, &reached);
    for (int k = 0; k < found.count; k++) {
        const Crossing crossing = found.crossings[k];
        const bool through = crossing.before * crossing.after < 0;
        const int roots = crossing.multiplicity * (crossing.omega > 0 ? 2 : 1);
        for (int which = 0; which < 2; which++)
            if (fabs(crossing.at - which * length) < 1e-4 &&
                path->arc->ends[which].kind == END_RANGE)
                account.crowded[which] =
                    arc_gap_to_range_end(path->arc, which * (int)length, which) < 1e-12;
        if (belongs_in_books(path->arc, mode, crossing))
            *APPEND(arena, account.entries, account.count) =
                (Entry){crossing, mode, through ? roots * crossing.after : 0};
    }
    account.critical = arc_path_count(path, mode, 0.2917 * length).critical;
    for (int other = 0; other < 4 && account.critical > 0; other++) {
        const int critical =
            arc_path_count(path, mode, (0.0713 + 0.2871 * other) * length).critical;
        account.critical = critical < account.critical ? critical : account.critical;
    }
    balance(arena, path, &account);
    if (*outcome != SEARCH_COMPLETE)
        add_doubt(arena, &account, (Interval){reached, length});
    return account;
}

static void report_doubt(const System *system, const Arc *arc, const Account *account,
                         SearchOutcome outcome) {
    double from = arc_length(arc);
    for (int k = 0; k < account->doubtful_count; k++)
        from = lesser(from, account->doubtful[k].low);
    const bool crowded = (account->crowded[0] && from < 1e-4) ||
                         (account->crowded[1] && from > 0.98 * arc_length(arc));
    context_undecided(
        system->context, "equilibrium %d, mode %d%s, %s from %.8g to %.8g: %s", arc->number,
        account->mode, system->coupling && account->mode > 0 ? " and those coupled to it" : "",
        system_input_name(system, system->variable_count), arc_parameter(arc, from),
        arc_parameter(arc, arc_length(arc)),
        outcome == SEARCH_OUT_OF_WORK
            ? "the search for crossings reached its work limit; try a shorter range"
        : crowded ? "crossings lie too near an end to be told apart; try a much shorter range"
                  : "the crossings found do not account for the counts of unstable roots");
}

static int compare_entries(const void *left, const void *right) {
    const Entry *a = left, *b = right;
    if (a->crossing.at != b->crossing.at)
        return a->crossing.at < b->crossing.at ? -1 : 1;
    return a->mode - b->mode;
}

static void enter_account(Arena *arena, const Account *account, Ledger *ledger) {
    for (int k = 0; k < account->count; k++)
        if (account->entries[k].crossing.multiplicity > 0 || account->entries[k].jump != 0)
            *APPEND(arena, ledger->entries, ledger->count) = account->entries[k];
    for (int k = 0; k < account->doubtful_count; k++)
        *APPEND(arena, ledger->doubtful, ledger->doubtful_count) = account->doubtful[k];
    ledger->first.unstable += account->first;
    ledger->first.critical = ledger->first.critical || account->critical > 0;
}

/* Two searches of one path, the second for when the books do not balance. */
typedef struct {
    CrossingSearch usual, careful;
} Searches;

static Searches searches_new(Arena *arena, PencilPath *path) {
    return (Searches){crossing_search_new(arena, path, USUAL_CAUTION),
                      crossing_search_new(arena, path, GREAT_CAUTION)};
}

/* False once the work limit is reached. */
static bool enter_mode(const System *system, Searches *searches, int mode, Ledger *ledger) {
    Arena *scratch = searches->usual.arena;
    SearchOutcome outcome;
    Account account = keep_account(scratch, &searches->usual, mode, &outcome);
    const ArcPath *path = (const ArcPath *)searches->usual.path;
    if (path->work->evaluations >
        MOST_EVALUATIONS / path->path.shape.size / path->path.shape.size) {
        outcome = SEARCH_OUT_OF_WORK;
        add_doubt(scratch, &account, (Interval){0, arc_length(path->arc)});
    }
    if (account.doubtful_count > 0 && outcome == SEARCH_COMPLETE)
        account = keep_account(scratch, &searches->careful, mode, &outcome);
    if (account.doubtful_count > 0)
        report_doubt(system, path->arc, &account, outcome);
    enter_account(system->arena, &account, ledger);
    return outcome != SEARCH_OUT_OF_WORK;
}

/* False if some are left out. */
static bool enter_coupled_modes(const Query *query, const Arc *arc, Ledger *ledger) {
    const System *system = query->system;
    GalerkinPlan *plan = NEW(system->arena, GalerkinPlan, 1);
    KernelPieces kernels;
    if (!galerkin_plan_arc(system->arena, query, arc, plan, &kernels))
        return false;
    ledger->plan = plan;
    ledger->last_mode = plan->last;
    int first = 1;
    for (bool more = true; more && first <= plan->family_count; first++) {
        Arena *scratch = arena_open(system->arena);
        GalerkinPath path =
            galerkin_path_new(scratch, arc, kernels, (ModeFamily){first, plan->stride});
        Searches searches = searches_new(scratch, &path.base.path);
        searches.usual.forgets = searches.careful.forgets = true;
        more = enter_mode(system, &searches, first, ledger);
        arena_close(scratch);
    }
    return first > plan->family_count;
}

static Ledger keep_books(const Query *query, const Arc *arc) {
    const System *system = query->system;
    Arena *scratch = arena_open(system->arena);
    ArcPath path = arc_path_new(scratch, arc);
    Searches searches = searches_new(scratch, &path.path);
    Ledger ledger = {.last_mode = find_last_mode(query, &searches.usual)};
    int mode = 0;
    for (bool more = true; more && mode <= ledger.last_mode; mode++)
        more = enter_mode(system, &searches, mode, &ledger);
    if (ledger.last_mode < 0 || mode <= ledger.last_mode ||
        (system->coupling && !enter_coupled_modes(query, arc, &ledger)))
        *APPEND(system->arena, ledger.doubtful, ledger.doubtful_count) =
            (Interval){0, arc_length(arc)};
    if (ledger.count > 0)
        qsort(ledger.entries, (size_t)ledger.count, sizeof(Entry), compare_entries);
    arena_close(scratch);
    return ledger;
}

Ledger ledger_keep(const Query *query, const Arc *arc) {
    const int first = arc_last_manageable_node(query, arc, 0),
              last = arc_last_manageable_node(query, arc, 1);
    Arc part = *arc;
    part.curve.nodes = curve_point(&arc->curve, first);
    part.curve.count = last - first + 1;
    Ledger ledger = last > first ? keep_books(query, &part) : (Ledger){.last_mode = -1};
    for (int k = 0; k < ledger.count; k++)
        ledger.entries[k].crossing.at += first;
    for (int k = 0; k < ledger.doubtful_count; k++)
        ledger.doubtful[k] =
            (Interval){ledger.doubtful[k].low + first, ledger.doubtful[k].high + first};
    const Interval left_out[] = {{0, first}, {last, arc_length(arc)}};
    for (int which = 0; which < 2; which++)
        if (interval_width(left_out[which]) > 0)
            *APPEND(query->system->arena, ledger.doubtful, ledger.doubtful_count) = left_out[which];
    return ledger;
}

int entry_direction(Entry entry) {
    const Crossing crossing = entry.crossing;
    if (entry.jump == 0 && (crossing.after || crossing.before))
        return crossing.after ? crossing.after : -crossing.before;
    return entry.jump > 0 ? 1 : -1;
}

bool ledger_doubts(const Ledger *ledger, Interval stretch) {
    for (int k = 0; k < ledger->doubtful_count; k++)
        if (ledger->doubtful[k].low < stretch.high && ledger->doubtful[k].high > stretch.low)
            return true;
    return false;
}
