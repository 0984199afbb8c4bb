/* A branch that joins two origins is listed once, from the earlier one. Threads follow later
   origins meanwhile, unless they are likely ends, and give them up when they turn out to be
   needless; what is listed is decided afterwards, in order, so it does not depend on the threads.
 */
#include "curves/orbit_branches.h"

#include "core/parallel.h"
#include "curves/orbit_follow.h"
#include "curves/orbit_notes.h"

/* How far the end of a branch may lie from the origin of an offshoot that it is. */
static const double SAME_PLACE = 3e-3, NEVER_THE_SAME = 0.05;

/* The branches of one generation. */
typedef struct {
    Team team;
    const Query *query;
    OrbitKernels *kernels;
    OrbitTask *tasks;
    OrbitCurve **curves; /* for each task; NULL where it was given up */
    atomic_bool *closed; /* for each task: it is done or given up */
    int count;
} Generation;

typedef struct {
    Worker worker;
    const Generation *generation;
    Query query;
    OrbitKernels *kernels;
} Follower;

static bool ends_in(const OrbitOrigin *start, const OrbitEnding *ending, const OrbitTask *task) {
    const OrbitOrigin *origin = task->origin;
    const OrbitSymmetry own = start->traits.symmetry, other = origin->traits.symmetry;
    const bool arrives =
        ending->kind == ENDING_ORIGIN
            ? ending->origin == origin
            : ending->kind == ENDING_COVER && origin->kind == ORIGIN_OFFSHOOT &&
                  origin->direction && own.base == other.base && own.standing == other.standing &&
                  landmark_distance(ending->landmark, origin->landmark) <
                      lesser(NEVER_THE_SAME, SAME_PLACE + 3 * (ending->error + origin->doubt));
    return arrives && origin_side(origin, own.base, ending->approach) == task->side;
}

static bool covers(const OrbitOrigin *start, const OrbitCurve *curve, const OrbitTask *task) {
    for (int k = 0; k < curve->ending_count; k++)
        if (ends_in(start, &curve->endings[k], task))
            return true;
    return false;
}

/* A branch mostly ends in its own mode, where roots cross the other way. */
static bool had_better_wait(const Generation *generation, int item) {
    const OrbitOrigin *origin = generation->tasks[item].origin;
    for (int k = 0; k < item; k++) {
        const OrbitOrigin *earlier = generation->tasks[k].origin;
        if (!generation->closed[k] && earlier->traits.mode == origin->traits.mode &&
            earlier->crossing * origin->crossing < 0)
            return true;
    }
    return false;
}

static void follow_task(Worker *worker, Context *context, int item) {
    (void)context;
    const Follower *follower = (const Follower *)worker;
    const Generation *generation = follower->generation;
    const OrbitTask *task = &generation->tasks[item];
    const bool wanted = !generation->closed[item] && !task->origin->refusal && !task->needless;
    if (wanted && had_better_wait(generation, item))
        return;
    OrbitCurve *curve = wanted ? orbit_follow(&follower->query, follower->kernels, task) : NULL;
    if (curve && !task->needless) {
        generation->curves[item] = curve;
        for (int k = item + 1; k < generation->count; k++)
            if (covers(task->origin, curve, &generation->tasks[k]))
                generation->tasks[k].needless = true;
    }
    generation->closed[item] = true;
}

static Worker *hire(Team *team, Context *context, bool first) {
    const Generation *generation = (const Generation *)team;
    const System *system = generation->query->system;
    Follower *follower = NEW(context->arena, Follower, 1);
    *follower = (Follower){{follow_task}, generation, *generation->query, generation->kernels};
    if (first)
        return &follower->worker;
    follower->query.system =
        system_new(context, model_copy(context->arena, system->unbound), system->ranges,
                   system->input_count - system->variable_count);
    follower->kernels = follower->query.system ? kernels_new(follower->query.system) : NULL;
    return context->error ? NULL : &follower->worker;
}

typedef struct {
    const Query *query;
    OrbitKernels *kernels;
    OrbitOriginList equilibria;
    OrbitBranches branches;
    const OrbitOrigin **starts; /* of each listed curve */
    int start_count;
} Atlas;

static bool is_listed(const Atlas *atlas, const OrbitTask *task) {
    for (int k = 0; k < atlas->branches.count; k++)
        if (covers(atlas->starts[k], atlas->branches.curves[k], task))
            return true;
    return false;
}

static void list_curve(Atlas *atlas, const OrbitOrigin *origin, const OrbitCurve *curve) {
    const System *system = atlas->query->system;
    *APPEND(system->arena, atlas->starts, atlas->start_count) = origin;
    *APPEND(system->arena, atlas->branches.curves, atlas->branches.count) = curve;
    for (int k = 0; k < curve->offshoots.count; k++)
        curve->offshoots.origins[k].parent = atlas->branches.count;
    notes_on_curve(system, origin, curve, atlas->branches.count);
}

static void follow_generation(Atlas *atlas, const OrbitOrigin *const *origins, int count,
                              OrbitOptions options) {
    const System *system = atlas->query->system;
    Generation generation = {{hire},
                             atlas->query,
                             atlas->kernels,
                             NEW(system->arena, OrbitTask, 2 * count),
                             NEW(system->arena, OrbitCurve *, 2 * count),
                             NEW(system->arena, atomic_bool, 2 * count),
                             0};
    for (int k = 0; k < count; k++)
        for (int side = 0; side < origins[k]->sides; side++) {
            OrbitTask *task = &generation.tasks[generation.count++];
            *task = (OrbitTask){origins[k], side, options, atlas->equilibria, false};
            task->needless = is_listed(atlas, task);
        }
    for (int k = 0; k < generation.count; k++)
        if (!generation.closed[k] &&
            !parallel_run(system->context, system->arena, &generation.team, generation.count))
            return;
    for (int k = 0; k < generation.count; k++) {
        OrbitTask *task = &generation.tasks[k];
        task->needless = is_listed(atlas, task);
        if (task->origin->refusal && !task->needless)
            notes_on_refusal(system, task->origin);
        else if (!task->needless)
            list_curve(atlas, task->origin,
                       generation.curves[k] ? generation.curves[k]
                                            : orbit_follow(atlas->query, atlas->kernels, task));
    }
}

static bool has_mode(const OrbitOptions *options, const OrbitOrigin *origin) {
    return options->mode == EVERY_MODE || options->mode == origin->traits.mode;
}

/* Returns how many. */
static int choose_equilibria(OrbitOriginList list, const OrbitOptions *options,
                             const OrbitOrigin **chosen) {
    int count = 0;
    for (int k = 0; k < list.count; k++) {
        const OrbitOrigin *origin = &list.origins[k];
        if (has_mode(options, origin) && (isnan(options->start) || count == 0))
            chosen[count++] = origin;
        else if (has_mode(options, origin) && fabs(origin->parameter - options->start) <
                                                  fabs(chosen[0]->parameter - options->start))
            chosen[0] = origin;
    }
    return count;
}

OrbitBranches orbit_branches(const Query *query, OrbitKernels *kernels, ArcList arcs,
                             const OrbitSeed *seed, const OrbitOptions *options) {
    const System *system = query->system;
    Atlas atlas = {.query = query,
                   .kernels = kernels,
                   .equilibria = origins_find(query, kernels, arcs, options->steady)};
    const OrbitOrigin **origins =
        NEW(system->arena, const OrbitOrigin *, atlas.equilibria.count + 1);
    OrbitOrigin run;
    if (seed) {
        run = seed_origin(system, kernels, seed);
        origins[0] = &run;
    }
    const int chosen = seed ? 1 : choose_equilibria(atlas.equilibria, options, origins);
    OrbitOptions current = *options;
    for (int count = chosen; count > 0; current.depth--) {
        const int first = atlas.branches.count;
        follow_generation(&atlas, origins, count, current);
        origins = NULL;
        count = 0;
        for (int k = first; k < atlas.branches.count; k++)
            for (int i = 0; i < atlas.branches.curves[k]->offshoots.count; i++)
                *APPEND(system->arena, origins, count) =
                    &atlas.branches.curves[k]->offshoots.origins[i];
    }
    int points = 0;
    for (int k = 0; k < atlas.branches.count; k++)
        points += atlas.branches.curves[k]->point_count;
    notes_on_coverage(system, options, seed != NULL, chosen, points);
    return atlas.branches;
}
