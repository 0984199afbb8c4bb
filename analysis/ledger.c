#include "analysis/ledger.h"

#include "analysis/arc_modes.h"
#include "analysis/arc_reach.h"
#include "analysis/galerkin_path.h"

#include <stdlib.h>

/* Of the characteristic function, by all the counts on an arc. */
static const long MOST_EVALUATIONS = 800000000;

static const char *describe_doubt(const System *system, const Arc *arc, const Account *account,
                                  SearchOutcome outcome) {
    double from = arc_length(arc);
    for (int k = 0; k < account->doubtful_count; k++)
        from = lesser(from, account->doubtful[k].low);
    const bool crowded = (account->crowded[0] && from < 1e-4) ||
                         (account->crowded[1] && from > 0.98 * arc_length(arc));
    return text_format(
        system->arena, "equilibrium %d, mode %d%s, %s from %.8g to %.8g: %s", arc->number,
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

/* A ledger whose doubts have not been told yet. */
typedef struct {
    Ledger ledger;
    const char **doubts;
    int doubt_count;
    bool exhausted; /* a work limit was reached in the main part */
} Draft;

/* Two searches of one path, the second for when the books do not balance. */
typedef struct {
    CrossingSearch usual, careful;
} Searches;

static Searches searches_new(Arena *arena, ArcPath *path) {
    Searches searches = {crossing_search_new(arena, &path->path, USUAL_CAUTION),
                         crossing_search_new(arena, &path->path, GREAT_CAUTION)};
    searches.usual.main_part = searches.careful.main_part =
        (Interval){arc_node_before_sliver(path->arc, 0), arc_node_before_sliver(path->arc, 1)};
    return searches;
}

/* False once the work limit is reached. */
static bool enter_mode(const System *system, Searches *searches, int mode, Draft *draft) {
    Arena *scratch = searches->usual.arena;
    SearchOutcome outcome;
    Account account = account_keep(&searches->usual, mode, &outcome);
    const ArcPath *path = (const ArcPath *)searches->usual.path;
    const int size = path->path.shape.size;
    if (path->work->evaluations > MOST_EVALUATIONS / size / size) {
        outcome = SEARCH_OUT_OF_WORK;
        draft->exhausted = true;
        account_doubt(scratch, &account, (Interval){0, arc_length(path->arc)});
    }
    if (account.doubtful_count > 0 && outcome == SEARCH_COMPLETE)
        account = account_keep(&searches->careful, mode, &outcome);
    if (account.doubtful_count > 0)
        *APPEND(system->arena, draft->doubts, draft->doubt_count) =
            describe_doubt(system, path->arc, &account, outcome);
    draft->exhausted |= searches->usual.boxes_left < 0 || searches->careful.boxes_left < 0;
    enter_account(system->arena, &account, &draft->ledger);
    return outcome != SEARCH_OUT_OF_WORK;
}

/* False if some are left out. */
static bool enter_coupled_modes(const Query *query, const Arc *arc, Draft *draft) {
    const System *system = query->system;
    GalerkinPlan *plan = NEW(system->arena, GalerkinPlan, 1);
    KernelPieces kernels;
    if (!galerkin_plan_arc(system->arena, query, arc, plan, &kernels))
        return false;
    draft->ledger.plan = plan;
    draft->ledger.last_mode = plan->last;
    int first = 1;
    for (bool more = true; more && first <= plan->family_count; first++) {
        Arena *scratch = arena_open(system->arena);
        GalerkinPath path =
            galerkin_path_new(scratch, arc, kernels, (ModeFamily){first, plan->stride});
        Searches searches = searches_new(scratch, &path.base);
        searches.usual.forgets = searches.careful.forgets = true;
        more = enter_mode(system, &searches, first, draft);
        arena_close(scratch);
    }
    return first > plan->family_count;
}

static Draft keep_books(const Query *query, const Arc *arc) {
    const System *system = query->system;
    Arena *scratch = arena_open(system->arena);
    ArcPath path = arc_path_new(scratch, arc);
    Searches searches = searches_new(scratch, &path);
    Draft draft = {.ledger = {.last_mode = arc_modes_on_path(query, &searches.usual)}};
    Ledger *ledger = &draft.ledger;
    int mode = 0;
    for (bool more = true; more && mode <= ledger->last_mode; mode++)
        more = enter_mode(system, &searches, mode, &draft);
    if (ledger->last_mode < 0 || mode <= ledger->last_mode ||
        (system->coupling && !enter_coupled_modes(query, arc, &draft)))
        *APPEND(system->arena, ledger->doubtful, ledger->doubtful_count) =
            (Interval){0, arc_length(arc)};
    if (ledger->count > 0)
        qsort(ledger->entries, (size_t)ledger->count, sizeof(Entry), compare_entries);
    arena_close(scratch);
    return draft;
}

/* The books between two nodes. */
static Draft keep_part(const Query *query, const Arc *arc, const int nodes[2]) {
    const int first = nodes[0], last = nodes[1];
    Arc part = *arc;
    part.curve.nodes = curve_point(&arc->curve, first);
    part.curve.count = last - first + 1;
    Draft draft = last > first ? keep_books(query, &part) : (Draft){.ledger = {.last_mode = -1}};
    Ledger *ledger = &draft.ledger;
    ledger->covered = (Interval){first, last};
    for (int k = 0; k < ledger->count; k++) {
        ledger->entries[k].crossing.at += first;
        ledger->entries[k].crossing.until += first;
    }
    for (int k = 0; k < ledger->doubtful_count; k++)
        ledger->doubtful[k] =
            (Interval){ledger->doubtful[k].low + first, ledger->doubtful[k].high + first};
    const Interval left_out[] = {{0, first}, {last, arc_length(arc)}};
    for (int which = 0; which < 2; which++)
        if (interval_width(left_out[which]) > 0)
            *APPEND(query->system->arena, ledger->doubtful, ledger->doubtful_count) =
                left_out[which];
    return draft;
}

/* In a singular limit doubles fail next to the end, which need not spoil the rest of the arc. Tries
   it without the sliver at the start, at the end, and at both. */
static void leave_out_slivers(const Query *query, const Arc *arc, const int nodes[2],
                              Draft *draft) {
    const System *system = query->system;
    const int inner[] = {arc_node_before_sliver(arc, 0), arc_node_before_sliver(arc, 1)};
    for (int ends = 1; ends <= 3 && draft->doubt_count > 0 && !draft->exhausted; ends++) {
        const int shorter[] = {ends & 1 ? inner[0] : nodes[0], ends & 2 ? inner[1] : nodes[1]};
        if (((ends & 1) && inner[0] <= nodes[0]) || ((ends & 2) && inner[1] >= nodes[1]) ||
            shorter[0] >= shorter[1])
            continue;
        const Draft other = keep_part(query, arc, shorter);
        draft->exhausted = other.exhausted;
        if (other.doubt_count > 0)
            continue;
        *draft = other;
        for (int which = 0; which < 2; which++)
            if (shorter[which] != nodes[which])
                context_undecided(system->context,
                                  "equilibrium %d: its roots cannot be followed from %s = %.8g "
                                  "into the limit at the %s",
                                  arc->number, system->ranges->name,
                                  arc_parameter(arc, shorter[which]), which ? "end" : "start");
    }
}

Ledger ledger_keep(const Query *query, const Arc *arc) {
    const int nodes[] = {arc_last_manageable_node(query, arc, 0),
                         arc_last_manageable_node(query, arc, 1)};
    Draft draft = keep_part(query, arc, nodes);
    leave_out_slivers(query, arc, nodes, &draft);
    for (int k = 0; k < draft.doubt_count; k++)
        context_undecided(query->system->context, "%s", draft.doubts[k]);
    return draft.ledger;
}

bool ledger_doubts(const Ledger *ledger, Interval stretch) {
    for (int k = 0; k < ledger->doubtful_count; k++)
        if (ledger->doubtful[k].low < stretch.high && ledger->doubtful[k].high > stretch.low)
            return true;
    return false;
}
