#include "cli/orbit_options.h"

#include "cli/orbit_run.h"
#include "curves/orbit_tables.h"
#include "models/expression.h"
#include "plots/orbit_figures.h"

enum {
    MOST_PROFILE_STEPS = 100000,
    MOST_FIELD_STEPS = 1000,
    MOST_POINTS = 10000,
    DEEPEST_GENERATION = 10,
    HIGHEST_FOLD_LIMIT = 10000
};

const Option ORBIT_OPTION_AT = {"--at", "NAME=VALUE",
                                "only the solutions at this value of the parameter", false};
const Option ORBIT_OPTION_PROFILE = {"--profile", "N",
                                     "the solutions of --at or --until, at N + 1 even times\n"
                                     "or places",
                                     false};
const Option ORBIT_OPTION_EVENTS = {"--events", NULL, "only the rows of events and ends", false};
const Option ORBIT_OPTION_POINTS = {"--points", "N", "at least N rows on each branch", false};
const Option ORBIT_OPTION_MODE = {"--mode", "N", "only the branches born in this spatial mode",
                                  false};
const Option ORBIT_OPTION_START = {"--start", "NAME=VALUE",
                                   "only the branch born nearest to this value", false};
const Option ORBIT_OPTION_UNTIL = {"--until", "T",
                                   "start from what a run has settled on by this time", false};
const Option ORBIT_OPTION_DEPTH = {"--depth", "N",
                                   "also the branches born at period-doubling and\n"
                                   "branch-point events, for N generations",
                                   false};
const Option ORBIT_OPTION_TOLERANCE = {"--tolerance", "E",
                                       "relative error, 1e-12 to 1e-3 (default 1e-8, and\n"
                                       "1e-4 for non-uniform cycles)",
                                       false};
const Option ORBIT_OPTION_MAX_FOLDS = {"--max-folds", "N",
                                       "leave a branch after so many folds (default 40; for\n"
                                       "non-uniform cycles 24, or 3 with most kernels)",
                                       false};
const Option ORBIT_OPTION_MAX_PERIOD = {"--max-period", "T",
                                        "leave a branch at this period (default: 100 times\n"
                                        "its first, and 20 times for non-uniform cycles)",
                                        false};

/* Reads NAME=VALUE, where NAME is the varied parameter and VALUE lies in its range. */
static bool read_value_in_range(Context *context, const Request *request, const Option *option,
                                double *value) {
    const char *text = request_value(request, option), *name;
    const Range *range = request->ranges;
    const Item *formula;
    if (!text)
        return true;
    if (!split_assignment(context, option->name, text, &name, &formula))
        return false;
    const int parameter =
        model_parameter(context, request->model, name, (Place){.file = option->name});
    if (parameter < 0)
        return false;
    if (parameter != range->parameter)
        return context_fail(context, STATUS_BAD_INPUT,
                            "%s %s: the varied parameter is '%s'; --set gives values to the others",
                            option->name, text, range->name);
    Node node = expression_parse(context, request->model, formula, SCOPE_CONSTANT);
    if (node == NODE_NONE)
        return false;
    model_resolve(request->model, NULL, 0, &node, 1);
    *value = tape_value(request->model->tape, node);
    return (*value >= range->from && *value <= range->to) ||
           context_fail(context, STATUS_BAD_INPUT, "%s %s: outside the range %.10g:%.10g",
                        option->name, text, range->from, range->to);
}

typedef struct {
    OrbitOptions options;
    int profile_steps; /* 0 for the table of branches */
    double until;      /* 0 to start from bifurcations */
} OrbitWishes;

static bool check_apart(Context *context, const Request *request, const Option *a,
                        const Option *b) {
    return !request_value(request, a) || !request_value(request, b) ||
           context_fail(context, STATUS_BAD_INPUT, "%s and %s exclude each other", a->name,
                        b->name);
}

static bool check_need(Context *context, const Request *request, const Option *option, bool met,
                       const char *need) {
    return met || !request_value(request, option) ||
           context_fail(context, STATUS_BAD_INPUT, "%s needs %s", option->name, need);
}

static bool check_combination(Context *context, const Request *request) {
    static const Option *const ALONG_A_RANGE[] = {
        &ORBIT_OPTION_AT,    &ORBIT_OPTION_EVENTS,    &ORBIT_OPTION_POINTS,
        &ORBIT_OPTION_DEPTH, &ORBIT_OPTION_MAX_FOLDS, &ORBIT_OPTION_MAX_PERIOD};
    const bool runs = request_value(request, &ORBIT_OPTION_UNTIL) != NULL,
               varies = request->range_count > 0;
    if (!check_need(context, request, &OPTION_HISTORY, runs,
                    "--until T, the time at which the run ends"))
        return false;
    if (!runs && !varies)
        return context_fail(
            context, STATUS_BAD_INPUT,
            "'%s' needs --vary NAME=FROM:TO, or --until T to start from a simulation",
            request->command->name);
    for (int k = 0; k < LENGTH(ALONG_A_RANGE); k++)
        if (!check_need(context, request, ALONG_A_RANGE[k], varies, "--vary NAME=FROM:TO"))
            return false;
    return check_apart(context, request, &ORBIT_OPTION_EVENTS, &ORBIT_OPTION_AT) &&
           check_apart(context, request, &ORBIT_OPTION_POINTS, &ORBIT_OPTION_AT) &&
           check_apart(context, request, &ORBIT_OPTION_MODE, &ORBIT_OPTION_UNTIL) &&
           check_apart(context, request, &ORBIT_OPTION_START, &ORBIT_OPTION_UNTIL) &&
           check_need(context, request, &ORBIT_OPTION_PROFILE,
                      !varies || request_value(request, &ORBIT_OPTION_AT), "--at NAME=VALUE");
}

static bool read_number(Context *context, const Request *request, const Option *option,
                        Interval allowed, const char *expected, double *value) {
    return request_number(context, request, option, value) &&
           (!request_value(request, option) || (*value >= allowed.low && *value <= allowed.high) ||
            context_fail(context, STATUS_BAD_INPUT, "%s %g: expected %s", option->name, *value,
                         expected));
}

static bool read_wishes(Context *context, const Request *request, OrbitWishes *wishes) {
    OrbitOptions *options = &wishes->options;
    return check_combination(context, request) &&
           read_value_in_range(context, request, &ORBIT_OPTION_AT, &options->at) &&
           read_value_in_range(context, request, &ORBIT_OPTION_START, &options->start) &&
           request_integer(context, request, &ORBIT_OPTION_MODE, options->steady, LIMIT_MODES,
                           &options->mode) &&
           request_integer(context, request, &ORBIT_OPTION_PROFILE, 1, MOST_PROFILE_STEPS,
                           &wishes->profile_steps) &&
           request_integer(context, request, &ORBIT_OPTION_POINTS, 2, MOST_POINTS,
                           &options->fewest_points) &&
           request_integer(context, request, &ORBIT_OPTION_DEPTH, 0, DEEPEST_GENERATION,
                           &options->depth) &&
           request_integer(context, request, &ORBIT_OPTION_MAX_FOLDS, 1, HIGHEST_FOLD_LIMIT,
                           &options->most_folds) &&
           read_number(context, request, &ORBIT_OPTION_TOLERANCE, (Interval){1e-12, 1e-3},
                       "1e-12 to 1e-3", &options->tolerance) &&
           read_number(context, request, &ORBIT_OPTION_MAX_PERIOD, (Interval){DBL_MIN, INFINITY},
                       "a positive number", &options->longest_period) &&
           read_number(context, request, &ORBIT_OPTION_UNTIL, (Interval){1e-100, 1e100},
                       "a positive time", &wishes->until);
}

static bool has_field(const OrbitOptions *options, const OrbitBranches *branches) {
    return !options->steady && orbit_profiles_vary_in_space(branches);
}

static Figure *draw(const Request *request, const Query *query, const OrbitOptions *options,
                    const OrbitBranches *branches) {
    enum { LINE_STEPS = 1000, FIELD_STEPS = 120 };
    Arena *arena = query->system->arena;
    if (isnan(options->at))
        return figure_orbit_branches(arena, request->title,
                                     orbit_table(query, branches, options->steady, false),
                                     span_of_range(request->ranges[0]));
    return figure_orbit_profiles(
        arena, request->title,
        orbit_profile_table(query, branches, options->steady,
                            has_field(options, branches) ? FIELD_STEPS : LINE_STEPS));
}

static bool check_run_in_range(const System *system) {
    if (!family_has_parameter(system))
        return true;
    const Range *range = system->ranges;
    const double value = system_usual_value(system, 0);
    return (value >= range->from && value <= range->to) ||
           context_fail(system->context, STATUS_BAD_INPUT,
                        "the run is at %s = %.10g, outside the range %.10g:%.10g; --set gives it "
                        "another value",
                        range->name, value, range->from, range->to);
}

static bool find_branches(const Request *request, const Query *query, const OrbitWishes *wishes,
                          OrbitBranches *branches) {
    const System *system = query->system;
    const bool runs = wishes->until > 0;
    OrbitKernels *kernels = kernels_new(system);
    OrbitSeed seed;
    ArcList arcs = {0};
    if (system->context->error ||
        (runs && !(check_run_in_range(system) && orbit_run(request, system, kernels, wishes->until,
                                                           wishes->options.steady, &seed))) ||
        (request->range_count > 0 && !arcs_select(query, &arcs)))
        return false;
    *branches = orbit_branches(query, kernels, arcs, runs ? &seed : NULL, &wishes->options);
    return !system->context->error;
}

/* With no range, the run's solution is the one at the value 0 of a parameter that does nothing. */
bool orbit_command_run(Context *context, const Request *request, bool steady, Result *result) {
    OrbitWishes wishes = {.options = {.steady = steady,
                                      .mode = EVERY_MODE,
                                      .start = NAN,
                                      .at = request->range_count > 0 ? NAN : 0}};
    Query query;
    OrbitBranches branches;
    if (!read_wishes(context, request, &wishes) || !query_from_request(context, request, &query) ||
        !system_require_roots(query.system) || !find_branches(request, &query, &wishes, &branches))
        return false;
    if (wishes.profile_steps > MOST_FIELD_STEPS && has_field(&wishes.options, &branches))
        return context_fail(context, STATUS_BAD_INPUT,
                            "--profile %d: at most %d for a non-uniform cycle",
                            wishes.profile_steps, MOST_FIELD_STEPS);
    result->table = wishes.profile_steps > 0
                        ? orbit_profile_table(&query, &branches, steady, wishes.profile_steps)
                        : orbit_table(&query, &branches, steady,
                                      request_value(request, &ORBIT_OPTION_EVENTS) != NULL);
    if (request->wants_figure)
        result->figure = draw(request, &query, &wishes.options, &branches);
    return true;
}
