#include "curves/orbit_branches.h"

#include "curves/orbit_follow.h"

static const char *origin_kind(const OrbitOptions *options) {
    return options->steady ? "Turing point" : "Hopf point";
}

static const char *describe_ending(const System *system, const OrbitOptions *options,
                                   const OrbitOrigin *origin, OrbitEnding ending) {
    Arena *arena = system->arena;
    const char *name = system->ranges->name;
    const double value = ending.parameter;
    switch (ending.kind) {
    case ENDING_ORIGIN:
        return text_format(arena, "ends in the %s at %s = %.7g", origin_kind(options), name, value);
    case ENDING_REST:
        return text_format(arena, "ends near %s = %.4g in a Hopf point of another steady state",
                           name, value);
    case ENDING_COVER:
        return options->steady
                   ? text_format(arena, "ends near %s = %.4g on a pattern of mode %d", name, value,
                                 ending.mode)
                   : text_format(arena, "ends near %s = %.4g on a%s cycle of half its period", name,
                                 value, origin->mode > 0 ? " more symmetric" : "");
    case ENDING_RANGE:
        return text_format(arena, "leaves the range at %s = %.7g", name, value);
    case ENDING_HOMOCLINIC:
        return text_format(arena,
                           "ends near %s = %.5g, where its period (%.4g so far) grows without "
                           "bound: a homoclinic or heteroclinic loop",
                           name, value, ending.period);
    case ENDING_LONG_PERIOD:
        return text_format(arena,
                           "is left at %s = %.7g, where its period has grown to %.4g "
                           "(--max-period sets the limit)",
                           name, value, ending.period);
    case ENDING_MANY_FOLDS:
        return text_format(
            arena, "is left at %s = %.7g, after fold number %d (--max-folds sets the limit)", name,
            value, options->most_folds);
    case ENDING_UNBOUNDED:
        return text_format(arena,
                           "is left at %s = %.7g, where its amplitude seems to grow without bound",
                           name, value);
    default:
        return text_format(arena, "cannot be followed beyond %s = %.7g: %s", name, value,
                           ending.obstacle);
    }
}

/* Why no branch is started from the origin, or NULL. */
static const char *refusal(const System *system, const OrbitOrigin *origin) {
    const NodeList spurious = system->dynamics->spurious;
    int neutral = 0;
    for (int k = 0; k < spurious.count; k++)
        neutral += spurious.nodes[k] == NODE_ZERO;
    if (origin->multiplicity > 1)
        return "several equal roots cross there";
    if (origin->mode > 0 && neutral > 0)
        return "non-uniform solutions need a constant, positive mortality in each younger age "
               "class";
    for (int i = system->variable_count; i < system->shape.size; i++)
        neutral -= system->dynamics->states[i].kind == STATE_EXPOSURE;
    return neutral > 0 ? "an age class has mortality 0; give it a small one" : NULL;
}

/* The parameter's values at the last curve's points with no count, of undecided stability or not.
 */
static Interval uncounted_span(const OrbitBranches *branches, bool undecided) {
    Interval span = {INFINITY, -INFINITY};
    for (int k = 0; k < branches->point_count; k++) {
        const OrbitPoint *point = &branches->points[k];
        if (point->curve == branches->curve_count && point->unstable < 0 &&
            text_equal(point->stability, "undecided") == undecided)
            span = (Interval){lesser(span.low, point->parameter.value),
                              greater(span.high, point->parameter.value)};
    }
    return span;
}

static void note_doubts(const System *system, const OrbitBranches *branches) {
    const Interval undecided = uncounted_span(branches, true),
                   blurred = uncounted_span(branches, false);
    if (undecided.low <= undecided.high)
        context_undecided(system->context,
                          "the stability of curve %d is undecided at points from %s = %.7g to "
                          "%.7g, and events there may be missing; another --tolerance may help",
                          branches->curve_count, system->ranges->name, undecided.low,
                          undecided.high);
    if (blurred.low <= blurred.high)
        context_note(system->context,
                     "at points of curve %d from %s = %.7g to %.7g, strong growth blurs the "
                     "multipliers near 1: "
                     "its stability is known, but they are not counted and events are not sought",
                     branches->curve_count, system->ranges->name, blurred.low, blurred.high);
}

/* Names each variable's first row on the last curve that lies clearly below its bound. */
static void note_bounds(const System *system, const OrbitBranches *branches) {
    for (int i = 0; i < system->variable_count; i++) {
        const Node bound = system->model->variables[i].low;
        const double low = bound == NODE_NONE ? NAN : tape_value(system->tape, bound);
        for (int k = 0; k < branches->point_count; k++) {
            const OrbitPoint *point = &branches->points[k];
            const Estimate least = point->extremes[2 * i];
            if (point->curve == branches->curve_count && least.value + 10 * least.error < low) {
                context_note(system->context,
                             "at %s = %.7g on curve %d, '%s' is below %g, the lower end of its "
                             "'bounds'",
                             system->ranges->name, point->parameter.value, point->curve,
                             system_input_name(system, i), low);
                break;
            }
        }
    }
}

/* A non-uniform cycle costs a hundred times as much as the others, and so gets less. */
static OrbitOptions with_defaults(OrbitOptions options, const OrbitOrigin *origin) {
    const bool costly = origin->mode > 0 && !options.steady;
    if (options.tolerance == 0)
        options.tolerance = costly ? 1e-4 : 1e-8;
    if (options.most_folds == 0)
        options.most_folds = costly ? 2 : 16;
    if (options.longest_period == 0)
        options.longest_period = (costly ? 20 : 100) * 2 * M_PI / origin->omega;
    return options;
}

static void follow_origin(const Query *query, const OrbitOptions *options, OrbitOriginList list,
                          OrbitOrigin *origin, OrbitBranches *branches) {
    const System *system = query->system;
    const char *place =
        text_format(system->arena, "the %s of mode %d at %s = %.7g", origin_kind(options),
                    origin->mode, system->ranges->name, origin->parameter);
    const char *reason = refusal(system, origin);
    if (reason)
        context_undecided(system->context, "no branch is followed from %s: %s", place, reason);
    for (int side = 0; side < 2 && !reason; side++) {
        if (origin->listed[side])
            continue;
        origin_mark_listed(origin, side);
        branches->curve_count++;
        const OrbitEnding ending = orbit_follow(query, options, list, origin, side, branches);
        (ending.kind == ENDING_LOST ? context_undecided : context_note)(
            system->context, "curve %d, from %s, %s", branches->curve_count, place,
            describe_ending(system, options, origin, ending));
        note_doubts(system, branches);
        note_bounds(system, branches);
    }
}

static bool has_mode(const OrbitOptions *options, const OrbitOrigin *origin) {
    return options->mode == EVERY_MODE || options->mode == origin->mode;
}

static void note_coverage(const System *system, const OrbitOptions *options,
                          const OrbitBranches *branches, int chosen) {
    const Range *range = system->ranges;
    if (chosen == 0 && system->context->status == STATUS_OK)
        context_note(
            system->context, "there is no %s%s for %s from %.7g to %.7g", origin_kind(options),
            options->mode == EVERY_MODE ? ""
                                        : text_format(system->arena, " of mode %d", options->mode),
            range->name, range->from, range->to);
    else if (chosen > 0 && !isnan(options->at) && branches->specimen_count == 0)
        context_note(system->context, "none of these curves passes %s = %.10g", range->name,
                     options->at);
    context_note(system->context,
                 "only branches from %ss within the range are covered, as far as they stay in it",
                 origin_kind(options));
}

OrbitBranches orbit_branches(const Query *query, ArcList arcs, const OrbitOptions *options) {
    const OrbitOriginList list = origins_find(query, arcs, options->steady);
    const OrbitOrigin *nearest = NULL;
    for (const OrbitOrigin *origin = list.origins; origin < list.origins + list.count; origin++)
        if (has_mode(options, origin) &&
            (!nearest ||
             fabs(origin->parameter - options->start) < fabs(nearest->parameter - options->start)))
            nearest = origin;
    OrbitBranches branches = {0};
    int chosen = 0;
    for (OrbitOrigin *origin = list.origins; origin < list.origins + list.count; origin++)
        if (isnan(options->start) ? has_mode(options, origin) : origin == nearest) {
            chosen++;
            const OrbitOptions complete = with_defaults(*options, origin);
            follow_origin(query, &complete, list, origin, &branches);
        }
    note_coverage(query->system, options, &branches, chosen);
    return branches;
}
