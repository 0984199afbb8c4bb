#include "curves/orbit_notes.h"

static const char *origin_kind(const OrbitOptions *options) {
    return options->steady ? "Turing point" : "Hopf point";
}

static const char *describe_origin(const System *system, const OrbitOrigin *origin) {
    Arena *arena = system->arena;
    const char *place =
        family_has_parameter(system)
            ? text_format(arena, " at %s = %.7g", system->ranges->name, origin->parameter)
            : "";
    if (origin->kind == ORIGIN_RUN)
        return text_format(arena, "the run%s", place);
    if (origin->kind == ORIGIN_OFFSHOOT)
        return text_format(arena, "the %s of curve %d%s", origin->event, origin->parent, place);
    return text_format(arena, "the %s point of mode %d%s",
                       origin->traits.steady ? "Turing" : "Hopf", origin->traits.mode, place);
}

static const char *describe_cover(Arena *arena, const OrbitOptions *options, OrbitEnding ending) {
    if (options->steady)
        return ending.part == PART_UNEVEN ? "a uniform steady state"
                                          : text_format(arena, "a pattern of mode %d", ending.mode);
    if (ending.part == PART_FIRST_HARMONIC)
        return ending.approach->shape.cosines > 1 ? "a more symmetric cycle of half its period"
                                                  : "a cycle of half its period";
    return ending.part == PART_TRAVELLING ? "a standing wave"
                                          : "a cycle that is more symmetric in space";
}

static const char *describe_ending(const System *system, const OrbitOptions *options,
                                   OrbitEnding ending) {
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
        return text_format(arena, "ends near %s = %.4g on %s", name, value,
                           describe_cover(arena, options, ending));
    case ENDING_LOOP:
        return text_format(arena, "closes to a loop at %s = %.7g", name, value);
    case ENDING_IMAGE:
        return text_format(arena, "comes to a mirror image of its start at %s = %.7g", name, value);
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

/* The parameter's values at the curve's points with no count, of undecided stability or not.
 */
static Interval uncounted_span(const OrbitCurve *curve, bool undecided) {
    Interval span = {INFINITY, -INFINITY};
    for (int k = 0; k < curve->point_count; k++) {
        const OrbitPoint *point = &curve->points[k];
        if (point->unstable < 0 && !point->crossing &&
            text_equal(point->stability, "undecided") == undecided)
            span = (Interval){lesser(span.low, point->parameter.value),
                              greater(span.high, point->parameter.value)};
    }
    return span;
}

static const char *describe_span(const System *system, Interval span) {
    return family_has_parameter(system)
               ? text_format(system->arena, " at points from %s = %.7g to %.7g",
                             system->ranges->name, span.low, span.high)
               : "";
}

static void note_doubts(const System *system, const OrbitCurve *curve, int number) {
    const Interval undecided = uncounted_span(curve, true), blurred = uncounted_span(curve, false);
    for (int k = 0; k < curve->gap_count; k++)
        context_undecided(system->context, "on curve %d, %s", number, curve->gaps[k]);
    if (curve->skipped)
        context_note(system->context,
                     "on unstable parts of curve %d, a large multiplier runs through both 1 and -1 "
                     "within one step; of those events only folds are listed",
                     number);
    if (undecided.low <= undecided.high)
        context_undecided(system->context,
                          "the stability of curve %d is undecided%s, and events there may be "
                          "missing; another --tolerance may help",
                          number, describe_span(system, undecided));
    if (blurred.low <= blurred.high)
        context_note(system->context,
                     "on curve %d%s, strong growth blurs the multipliers near 1: "
                     "its stability is known, but they are not counted and events are not sought",
                     number, describe_span(system, blurred));
}

/* Names each variable's first row on the curve that lies clearly below its bound. */
static void note_bounds(const System *system, const OrbitCurve *curve, int number) {
    for (int i = 0; i < system->variable_count; i++) {
        const Node bound = system->model->variables[i].low;
        const double low = bound == NODE_NONE ? NAN : tape_value(system->tape, bound);
        for (int k = 0; k < curve->point_count; k++) {
            const OrbitPoint *point = &curve->points[k];
            const Estimate least = point->extremes[2 * i];
            if (least.value + 10 * least.error < low) {
                context_note(system->context,
                             "%son curve %d, '%s' is below %g, the lower end of its "
                             "'bounds'",
                             family_has_parameter(system)
                                 ? text_format(system->arena, "at %s = %.7g ", system->ranges->name,
                                               point->parameter.value)
                                 : "",
                             number, system_input_name(system, i), low);
                break;
            }
        }
    }
}

void notes_on_curve(const System *system, const OrbitOrigin *origin, const OrbitCurve *curve,
                    int number) {
    for (int k = 0; k < curve->messages.note_count; k++)
        context_note(system->context, "%s", curve->messages.notes[k]);
    context_worsen(system->context, curve->messages.status);
    for (int k = 0; k < curve->ending_count; k++)
        (curve->endings[k].kind == ENDING_LOST ? context_undecided : context_note)(
            system->context, "curve %d, from %s%s, %s", number, describe_origin(system, origin),
            curve->ending_count == 1 ? ""
            : k == 0                 ? " one way"
                                     : " the other way",
            describe_ending(system, &curve->options, curve->endings[k]));
    note_doubts(system, curve, number);
    note_bounds(system, curve, number);
}

void notes_on_refusal(const System *system, const OrbitOrigin *origin) {
    context_undecided(system->context, "no branch is followed from %s: %s",
                      describe_origin(system, origin), origin->refusal);
}

void notes_on_coverage(const System *system, const OrbitOptions *options, bool from_run, int chosen,
                       int points) {
    if (!family_has_parameter(system))
        return;
    const Range *range = system->ranges;
    if (chosen == 0 && system->context->status == STATUS_OK)
        context_note(
            system->context, "there is no %s%s for %s from %.7g to %.7g", origin_kind(options),
            options->mode == EVERY_MODE ? ""
                                        : text_format(system->arena, " of mode %d", options->mode),
            range->name, range->from, range->to);
    else if (chosen > 0 && !isnan(options->at) && points == 0)
        context_note(system->context, "none of these curves passes %s = %.10g", range->name,
                     options->at);
    if (!from_run)
        context_note(
            system->context,
            "only branches from %ss within the range%s are covered, as far as they stay in it",
            origin_kind(options), options->depth > 0 ? ", and their offshoots," : "");
}
