#include "analysis/bifurcations.h"

#include "analysis/arc_ends.h"
#include "analysis/arc_path.h"
#include "analysis/crossing_polish.h"
#include "analysis/galerkin_crossing.h"
#include "core/parallel.h"

#include <stdlib.h>

/* In s: from how far outside a grazing root's two crossings are approached. */
static const double GRAZE_OFFSET = 2e-4;
enum { GRAZE_BITS = 400 };

/* The crossings to polish. */
typedef struct {
    Team team;
    const Query *query;
    CrossingPolish *polishes;
    int count;
} Batch;

typedef struct {
    Worker worker;
    const Batch *batch;
} Polisher;

static void polish_one(Worker *worker, Context *context, int item) {
    const Batch *batch = ((Polisher *)worker)->batch;
    crossing_polish_confirm(context->arena, &batch->polishes[item], batch->query->digits);
}

static Worker *hire_polisher(Team *team, Context *context, bool first) {
    (void)first;
    Polisher *polisher = NEW(context->arena, Polisher, 1);
    *polisher = (Polisher){{polish_one}, (const Batch *)team};
    return &polisher->worker;
}

/* Threads pay from about 20 ms of work. False if memory ran out. */
static bool polish_all(Batch *batch) {
    const System *system = batch->query->system;
    const double size = system->shape.size;
    if (batch->count * (size * size + 8) * (batch->query->digits + 40) > 40000)
        return parallel_run(system->context, system->arena, &batch->team, batch->count);
    for (int k = 0; k < batch->count; k++)
        crossing_polish_confirm(system->arena, &batch->polishes[k], batch->query->digits);
    return true;
}

static void add_polished(const Query *query, const Arc *arc, const CrossingPolish *polish,
                         BifurcationList *list) {
    const System *system = query->system;
    const int n = system->variable_count;
    const Entry entry = polish->entry;
    Cell *cells = polish->cells;
    if (!polish->confirmed) {
        arc_unconfirmed(query, arc, entry.crossing.at, "a crossing", n + 1, cells);
        cells[n + 1] = cell_double(entry.crossing.omega, cells[0].digits);
        cells[n + 2] = cell_double(2 * M_PI / entry.crossing.omega, cells[0].digits);
    }
    if (polish->law_unconfirmed)
        context_undecided(system->context,
                          "the law of the cycle born at %s = %.10g could not be confirmed",
                          system_input_name(system, n), cells[0].value);
    if (!interval_contains(system->domain[n], cells[0].value) && entry.jump == 0)
        return;
    normal_form_explain(system, polish->outcome, cells[0].value, entry.mode);
    bifurcation_append(system, entry, polish->at, cells, list);
}

/* Newton's method from both sides reaches two crossings if the root does go over and back. */
static bool graze_crosses(const System *system, CrossingPolish *sides) {
    Arena *scratch = arena_open(system->arena);
    mpfr_ptr first = mp_reals(scratch, sides->computation.count, GRAZE_BITS);
    mpfr_ptr second = mp_reals(scratch, sides->computation.count, GRAZE_BITS);
    bool crosses = sides[0].computation.run(&sides[0].computation, scratch, GRAZE_BITS, first) &&
                   sides[1].computation.run(&sides[1].computation, scratch, GRAZE_BITS, second);
    mpfr_sub(second, second, first, MPFR_RNDN);
    crosses = crosses &&
              mp_magnitude(second) >
                  ilogb(interval_width(system->domain[system->variable_count])) - GRAZE_BITS / 2;
    arena_close(scratch);
    return crosses;
}

/* There the equilibrium has lost digits, and roots near 0 only seem to touch the axis. */
static bool is_at_pitchfork(const Arc *arc, double s) {
    return (s < 1 && arc_tip_blur(arc, 0) > 1e-10) ||
           (s > arc_length(arc) - 1 && arc_tip_blur(arc, 1) > 1e-10);
}

/* Rounding may show one graze as several. */
static bool repeats_graze(const Ledger *ledger, int k) {
    const Entry own = ledger->entries[k];
    for (k--; k >= 0 && own.crossing.at - ledger->entries[k].crossing.at < 0.5 * GRAZE_OFFSET;
         k--) {
        const Entry other = ledger->entries[k];
        if (other.mode == own.mode && crossing_is_graze(other.crossing) &&
            fabs(other.crossing.omega - own.crossing.omega) <= 1e-4 * own.crossing.omega)
            return true;
    }
    return false;
}

static void include_graze(Batch *batch, Arena *arena, const Arc *arc, Entry entry, Wanted wanted) {
    const System *system = batch->query->system;
    const Crossing crossing = entry.crossing;
    CrossingPolish sides[] = {crossing_polish_new(arc, entry, crossing.at - GRAZE_OFFSET, wanted),
                              crossing_polish_new(arc, entry, crossing.at + GRAZE_OFFSET, wanted)};
    if (graze_crosses(system, sides)) {
        const int roots = crossing.multiplicity * (crossing.omega > 0 ? 2 : 1);
        for (int side = 0; side < 2; side++) {
            sides[side].entry.jump = (side ? 1 : -1) * crossing.after * roots;
            *APPEND(arena, batch->polishes, batch->count) = sides[side];
        }
    } else if (!is_at_pitchfork(arc, crossing.at)) {
        context_note(
            system->context,
            "at %s = %.7g a root of mode %d touches the imaginary axis, or all but does, at "
            "omega = %.7g, and does not cross it",
            system_input_name(system, system->variable_count), arc_parameter(arc, crossing.at),
            entry.mode, crossing.omega);
    }
}

static int compare_bifurcations(const void *left, const void *right) {
    const Bifurcation *a = left, *b = right;
    if (a->parameter.value != b->parameter.value)
        return a->parameter.value < b->parameter.value ? -1 : 1;
    return a->mode != b->mode ? a->mode - b->mode : (a->at > b->at) - (a->at < b->at);
}

BifurcationList bifurcations_locate(const Query *query, const Arc *arc, const Ledger *ledger,
                                    Wanted wanted) {
    BifurcationList list = {0};
    Arena *scratch = arena_open(query->system->arena);
    Batch batch = {.team = {hire_polisher}, .query = query};
    for (int k = 0; k < ledger->count; k++) {
        const Entry entry = ledger->entries[k];
        const Crossing crossing = entry.crossing;
        if (!(wanted & (crossing.omega > 0 ? WANT_HOPF : WANT_STEADY)) ||
            (crossing.omega > 0 && crossing.multiplicity == 0) ||
            (crossing_is_graze(crossing) && repeats_graze(ledger, k)))
            continue;
        if (ledger->plan && entry.mode > 0)
            galerkin_add_crossing(query, arc, ledger->plan, entry, wanted, &list);
        else if (crossing_is_graze(crossing))
            include_graze(&batch, scratch, arc, entry, wanted);
        else
            *APPEND(scratch, batch.polishes, batch.count) =
                crossing_polish_new(arc, entry, crossing.at, wanted);
    }
    const bool polished = polish_all(&batch);
    for (int k = 0; polished && k < batch.count; k++)
        add_polished(query, arc, &batch.polishes[k], &list);
    arena_close(scratch);
    if (list.count > 0)
        qsort(list.bifurcations, (size_t)list.count, sizeof(Bifurcation), compare_bifurcations);
    return list;
}
