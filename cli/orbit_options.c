#include "cli/orbit_options.h"

#include "curves/orbit_tables.h"
#include "models/expression.h"
#include "plots/orbit_figures.h"

enum {
    MOST_PROFILE_STEPS = 100000,
    MOST_FIELD_STEPS = 1000,
    MOST_POINTS = 10000,
    HIGHEST_FOLD_LIMIT = 10000
};

static const double FINEST_TOLERANCE = 1e-12, COARSEST_TOLERANCE = 1e-3;

const Option ORBIT_OPTION_AT = {"--at", "NAME=VALUE",
                                "only the solutions at this value of the parameter", false};
const Option ORBIT_OPTION_PROFILE = {
    "--profile", "N", "with --at: their values at N + 1 even times or places", false};
const Option ORBIT_OPTION_EVENTS = {"--events", NULL, "only the rows of events and ends", false};
const Option ORBIT_OPTION_POINTS = {"--points", "N", "at least N rows on each branch", false};
const Option ORBIT_OPTION_MODE = {"--mode", "N", "only the branches born in this spatial mode",
                                  false};
const Option ORBIT_OPTION_START = {"--start", "NAME=VALUE",
                                   "only the branch born nearest to this value", false};
const Option ORBIT_OPTION_TOLERANCE = {"--tolerance", "E",
                                       "relative error, 1e-12 to 1e-3 (default 1e-8, and\n"
                                       "1e-4 for non-uniform cycles)",
                                       false};
const Option ORBIT_OPTION_MAX_FOLDS = {"--max-folds", "N",
                                       "leave a branch after so many folds (default 16,\n"
                                       "and 2 for non-uniform cycles)",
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

static bool read_options(Context *context, const Request *request, OrbitOptions *options,
                         int *profile_steps) {
    if (!read_value_in_range(context, request, &ORBIT_OPTION_AT, &options->at) ||
        !read_value_in_range(context, request, &ORBIT_OPTION_START, &options->start) ||
        !request_integer(context, request, &ORBIT_OPTION_MODE, options->steady, LIMIT_MODES,
                         &options->mode) ||
        !request_integer(context, request, &ORBIT_OPTION_PROFILE, 1, MOST_PROFILE_STEPS,
                         profile_steps) ||
        !request_integer(context, request, &ORBIT_OPTION_POINTS, 2, MOST_POINTS,
                         &options->fewest_points) ||
        !request_integer(context, request, &ORBIT_OPTION_MAX_FOLDS, 1, HIGHEST_FOLD_LIMIT,
                         &options->most_folds) ||
        !request_number(context, request, &ORBIT_OPTION_TOLERANCE, &options->tolerance) ||
        !request_number(context, request, &ORBIT_OPTION_MAX_PERIOD, &options->longest_period))
        return false;
    if (request_value(request, &ORBIT_OPTION_TOLERANCE) &&
        !(options->tolerance >= FINEST_TOLERANCE && options->tolerance <= COARSEST_TOLERANCE))
        return context_fail(context, STATUS_BAD_INPUT, "--tolerance %g: expected 1e-12 to 1e-3",
                            options->tolerance);
    if (request_value(request, &ORBIT_OPTION_MAX_PERIOD) && !(options->longest_period > 0))
        return context_fail(context, STATUS_BAD_INPUT,
                            "--max-period %g: expected a positive number", options->longest_period);
    if (*profile_steps > 0 && isnan(options->at))
        return context_fail(context, STATUS_BAD_INPUT, "--profile needs --at %s=VALUE",
                            request->ranges->name);
    if (request_value(request, &ORBIT_OPTION_EVENTS) && !isnan(options->at))
        return context_fail(context, STATUS_BAD_INPUT, "--events and --at exclude each other");
    if (options->fewest_points > 0 && !isnan(options->at))
        return context_fail(context, STATUS_BAD_INPUT, "--points and --at exclude each other");
    return true;
}

static bool has_field(const OrbitBranches *branches) {
    for (int k = 0; k < branches->specimen_count; k++)
        if (branches->specimens[k].family->base > 0 && !branches->specimens[k].family->steady)
            return true;
    return false;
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
                            has_field(branches) ? FIELD_STEPS : LINE_STEPS));
}

bool orbit_command_run(Context *context, const Request *request, bool steady, Result *result) {
    OrbitOptions options = {.steady = steady, .mode = EVERY_MODE, .start = NAN, .at = NAN};
    int profile_steps = 0;
    Query query;
    ArcList arcs;
    if (!read_options(context, request, &options, &profile_steps))
        return false;
    if (request->model->kernel_count > 0)
        return context_fail(context, STATUS_UNDECIDED,
                            "%s: '%s' does not treat models with kernels; 'simulate' runs them",
                            request->model->file, request->command->name);
    if (!query_along_range(context, request, &query, &arcs))
        return false;
    const OrbitBranches branches = orbit_branches(&query, arcs, &options);
    if (profile_steps > MOST_FIELD_STEPS && has_field(&branches))
        return context_fail(context, STATUS_BAD_INPUT,
                            "--profile %d: at most %d for a non-uniform cycle", profile_steps,
                            MOST_FIELD_STEPS);
    result->table = profile_steps > 0
                        ? orbit_profile_table(&query, &branches, steady, profile_steps)
                        : orbit_table(&query, &branches, steady,
                                      request_value(request, &ORBIT_OPTION_EVENTS) != NULL);
    if (request->wants_figure)
        result->figure = draw(request, &query, &options, &branches);
    return true;
}
