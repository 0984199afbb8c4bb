#include "curves/map_tally.h"

#include "analysis/expansion.h"
#include "core/parallel.h"
#include "curves/map_line.h"
#include "roots/count.h"
#include "roots/quasi_count.h"

#include <string.h>

/* A batch's size in numbers, and how many equilibria a thread takes at a time. */
enum { BATCH_NUMBERS = 1 << 17, PORTION = 64 };

typedef struct {
    MapSite *site;
    Pencil pencil;
    int last_mode; /* or -1 */
    AxisCount count;
} Pending;

struct Tally {
    Team team;
    Map *map;
    Arena *parent, *arena; /* the second holds the batch */
    PencilShape shape;     /* of all pencils in the batch */
    PencilWork *work;
    Pending *batch;
    int count, capacity;
    double *numbers; /* for each: the entries, then their errors */
    double *room;    /* for count_expanded */
    int room_size;
};

typedef struct {
    Worker worker;
    const Tally *tally;
    PencilWork *work;
} Counter;

static AxisCount count_all_modes(Pencil pencil, int last) {
    AxisCount all = {last < 0 ? -1 : 0, 0, 0};
    for (int mode = 0; mode <= last; mode++) {
        pencil.weight = (double)mode * mode;
        const AxisCount count = count_unstable(&pencil);
        if (count.unstable < 0)
            return count;
        all.unstable += count.unstable;
        all.critical += count.critical;
    }
    return all;
}

/* The order of the entries does not matter. */
static void enter_count(MapSite *site, AxisCount count) {
    const bool better = site->equilibria == 0 || count.unstable < site->fewest ||
                        (count.unstable == site->fewest && count.critical == 0);
    site->equilibria++;
    site->undecided = site->undecided || count.unstable < 0;
    site->unsure = site->unsure || count.unstable < 0 || count.critical > 0;
    site->stable += count.unstable == 0 && count.critical == 0;
    site->total += count.unstable;
    if (better) {
        site->fewest = count.unstable;
        site->critical = count.critical > 0;
    }
}

static void count_portion(Worker *worker, Context *context, int item) {
    (void)context;
    const Counter *counter = (const Counter *)worker;
    const Tally *tally = counter->tally;
    for (int k = item * PORTION; k < (item + 1) * PORTION && k < tally->count; k++) {
        Pending *pending = &tally->batch[k];
        pending->pencil.work = counter->work;
        pending->count = count_all_modes(pending->pencil, pending->last_mode);
    }
}

static Worker *hire_counter(Team *team, Context *context, bool first) {
    const Tally *tally = (const Tally *)team;
    Arena *arena = first ? tally->arena : context->arena;
    Counter *counter = NEW(arena, Counter, 1);
    *counter = (Counter){{count_portion}, tally, pencil_work_new(arena, tally->shape)};
    return &counter->worker;
}

/* A batch starts small, since the multiplied-out determinant mostly leaves it empty. */
static void make_room(Tally *tally, PencilShape shape, bool large) {
    if (tally->arena)
        arena_close(tally->arena);
    tally->arena = arena_open(tally->parent);
    tally->shape = shape;
    tally->work = pencil_work_new(tally->arena, shape);
    tally->capacity = PORTION + (large ? BATCH_NUMBERS / (2 * pencil_length(shape)) : 0);
    tally->batch = NEW(tally->arena, Pending, tally->capacity);
    tally->numbers = NEW(tally->arena, double, 2 * tally->capacity * pencil_length(shape));
}

Tally *tally_new(Arena *arena, Map *map) {
    Tally *tally = NEW(arena, Tally, 1);
    *tally = (Tally){{hire_counter}, map, .parent = arena};
    make_room(tally, map->system->shape, false);
    return tally;
}

void tally_prepare(System *system) {
    enum { MOST_PRODUCTS = 5000 };
    system_expand(system, MOST_PRODUCTS);
}

/* Negative unless the multiplied-out determinant settles every mode. */
static int count_expanded(Tally *tally, Face *face, const double *point, Pencil pencil) {
    const QuasiShape *shape = &face->system->expansion->shape;
    const int length = quasi_length(shape), collapsed = shape->term_count * (shape->degree + 2);
    if (tally->room_size < 2 * (length + collapsed)) {
        tally->room_size = 2 * (length + collapsed);
        tally->room = NEW(tally->parent, double, tally->room_size);
    }
    double *numbers = tally->room, *errors = numbers + length;
    double *values = errors + length, *spreads = values + collapsed;
    const Evaluator *expansion = face_evaluator(face, FACE_EXPANSION);
    if (!evaluator_run(expansion, point, numbers))
        return -1;
    evaluator_errors(expansion, errors);
    for (int k = 0; k < length; k++)
        errors[k] += 2 * DBL_EPSILON * fabs(numbers[k]);
    int spurious = 0, total = 0;
    for (int k = 0; k < pencil.shape.spurious_count; k++)
        spurious += pencil.entries[pencil_spurious_at(pencil.shape) + k] > 0;
    const int last = map_last_mode(tally->map, &pencil);
    for (int mode = 0; mode <= last; mode++) {
        quasi_collapse(shape, numbers, (double)mode * mode, values);
        quasi_collapse(shape, errors, (double)mode * mode, spreads);
        const int count = quasi_count_unstable(shape, values, spreads) - spurious;
        if (count < 0)
            return -1;
        total += count;
    }
    return last < 0 ? -1 : total;
}

/* The pencil of a line lacks the delays that vanish or coincide on it. */
void tally_add(Tally *tally, Face *face, const double *point, MapSite *site) {
    const PencilShape shape = face->system->shape;
    const bool fits = memcmp(&shape, &tally->shape, sizeof shape) == 0;
    const bool full = tally->count == tally->capacity;
    if (!fits || full)
        tally_flush(tally);
    if (!fits || (full && tally->capacity == PORTION))
        make_room(tally, shape, full);
    const int length = pencil_length(shape);
    double *entries = tally->numbers + 2 * length * tally->count;
    Pencil pencil = {shape, entries, NULL, 0, tally->work};
    const bool finite = face_pencil(face, point, entries, NULL);
    const int known =
        finite && face->system->expansion ? count_expanded(tally, face, point, pencil) : -1;
    if (known >= 0) {
        enter_count(site, (AxisCount){known, 0, 0});
        return;
    }
    face_errors(face, FACE_PENCIL, point, entries + length);
    pencil.errors = entries + length;
    tally->batch[tally->count++] =
        (Pending){site, pencil, .last_mode = finite ? map_last_mode(tally->map, &pencil) : -1};
}

void tally_flush(Tally *tally) {
    Arena *scratch = arena_open(tally->arena);
    parallel_run(tally->map->system->context, scratch, &tally->team,
                 (tally->count + PORTION - 1) / PORTION);
    arena_close(scratch);
    for (int k = 0; k < tally->count; k++)
        enter_count(tally->batch[k].site, tally->batch[k].count);
    tally->count = 0;
}
