#include "cli/command.h"
#include "cli/progress.h"
#include "cli/simulate_figure.h"
#include "cli/simulate_start.h"
#include "pde/error_check.h"
#include "pde/outcome.h"
#include "pde/sample.h"

#include <math.h>

enum {
    MOST_CELLS = 65536,
    MOST_TIMES = 1000000000,
    MOST_POINTS = 100000,
    MOST_KEPT_ROWS = 1000000, /* where the table cannot be written piece by piece */
    FIELD_TIMES = 200,
    FIELD_POINTS = 128,
    ROWS_IN_PIECE = 4096,
};

static const Option OPTION_UNTIL = {"--until", "T", "the time at which the run ends", false};
static const Option OPTION_TOLERANCE = {"--tolerance", "E",
                                        "relative error, 1e-13 to 1e-3 (default 1e-6)", false};
static const Option OPTION_CELLS = {"--cells", "N",
                                    "a fixed grid (default: as the tolerance needs)", false};
static const Option OPTION_SERIES = {"--series", "N", "print the spatial means at N + 1 even times",
                                     false};
static const Option OPTION_FIELD = {"--field", NULL,
                                    "print the values along x or age, at those times\n"
                                    "(default: 201 of them)",
                                    false};
static const Option OPTION_POINTS = {"--points", "N", "of the field: N + 1 even ones (default 128)",
                                     false};
static const Option OPTION_ALONG = {"--along", "AXIS",
                                    "of the field and figure: x or age (default: age,\n"
                                    "unless the history varies in x)",
                                    false};
static const Option OPTION_OLDEST = {"--oldest", "AGE",
                                     "of the field (default: the age that 1% reach)", false};
static const Option OPTION_FROM = {"--from", "T", "start the series, field and figure at this time",
                                   false};
static const Option OPTION_CHECK = {"--check", NULL, "measure the error against a much finer run",
                                    false};
static const Option OPTION_WORK = {"--work", NULL, "tell how many steps and cells were used",
                                   false};

typedef struct {
    const Request *request;
    const Model *model;
    RunSettings settings;
    Integrator *run;
    Table *table;
    Schedule schedule;  /* with no intervals for the summary */
    FieldAxis axis;     /* of the field and the figure */
    FieldPoints points; /* with no axis unless the field is printed */
    View view;
    Recording recording; /* for the figure */
    ErrorCheck check;    /* with no run unless --check is given */
    Progress progress;
    bool finished;
} Simulation;

static int digits_for(double error) {
    return (int)fmin(15, floor(1.001 - log10(error)));
}

static bool check_range(Context *context, const Request *request, const Option *option, bool holds,
                        const char *rule) {
    return holds || context_fail(context, STATUS_BAD_INPUT, "%s %s: %s", option->name,
                                 request_value(request, option), rule);
}

static bool check_applies(Context *context, const Request *request, const Option *option,
                          bool applies, const char *need) {
    return applies || !request_value(request, option) ||
           context_fail(context, STATUS_BAD_INPUT, "%s needs %s", option->name, need);
}

static bool read_settings(Context *context, const Request *request, RunSettings *settings) {
    *settings = (RunSettings){.tolerance = DEFAULT_TOLERANCE, .oldest_wanted = NAN};
    if (!request_value(request, &OPTION_UNTIL))
        return context_fail(context, STATUS_BAD_INPUT,
                            "'simulate' needs the time at which to stop, as in --until 100");
    return request_number(context, request, &OPTION_UNTIL, &settings->until) &&
           check_range(context, request, &OPTION_UNTIL,
                       settings->until >= 1e-100 && settings->until <= 1e100,
                       "the time must be positive, from 1e-100 to 1e100") &&
           request_number(context, request, &OPTION_TOLERANCE, &settings->tolerance) &&
           check_range(context, request, &OPTION_TOLERANCE,
                       settings->tolerance >= TIGHTEST_TOLERANCE &&
                           settings->tolerance <= LOOSEST_TOLERANCE,
                       "expected a number from 1e-13 to 1e-3") &&
           request_number(context, request, &OPTION_OLDEST, &settings->oldest_wanted) &&
           check_range(context, request, &OPTION_OLDEST, !(settings->oldest_wanted <= 0),
                       "the age must be positive") &&
           request_integer(context, request, &OPTION_CELLS, 1, MOST_CELLS, &settings->cells);
}

static bool read_axis(Context *context, Simulation *simulation) {
    const char *name = request_value(simulation->request, &OPTION_ALONG);
    simulation->axis = !name                     ? sample_default_axis(simulation->model)
                       : text_equal(name, "x")   ? FIELD_SPACE
                       : text_equal(name, "age") ? FIELD_AGE
                                                 : FIELD_NONE;
    return !name ||
           check_range(context, simulation->request, &OPTION_ALONG,
                       sample_has_axis(simulation->model, simulation->axis),
                       "expected x for a model with a 'domain', or age for one with 'ages'");
}

static bool read_output(Context *context, Simulation *simulation) {
    const Request *request = simulation->request;
    const FieldAxis axis = simulation->axis;
    const bool field = request_value(request, &OPTION_FIELD) != NULL;
    int points = FIELD_POINTS;
    simulation->schedule = (Schedule){0, simulation->settings.until, field ? FIELD_TIMES : 0, 0};
    if (!request_integer(context, request, &OPTION_SERIES, 1, MOST_TIMES,
                         &simulation->schedule.intervals) ||
        !request_integer(context, request, &OPTION_POINTS, 1, MOST_POINTS, &points))
        return false;
    simulation->points = (FieldPoints){field ? axis : FIELD_NONE, points + 1};
    if (axis != FIELD_AGE || (!field && !request->wants_figure))
        simulation->settings.oldest_wanted = 0;
    Schedule *schedule = &simulation->schedule;
    if (!request->writer && schedule->intervals * (field ? points + 1.0 : 1) > MOST_KEPT_ROWS)
        return context_fail(
            context, STATUS_BAD_INPUT,
            "here the table is kept in memory, and may have %d rows; lower --series",
            MOST_KEPT_ROWS);
    return request_number(context, request, &OPTION_FROM, &schedule->from) &&
           check_range(context, request, &OPTION_FROM,
                       schedule->from >= 0 && schedule->from < schedule->to,
                       "expected a time from 0 to before --until") &&
           check_applies(context, request, &OPTION_FROM,
                         schedule->intervals > 0 || request->wants_figure,
                         "--series, --field or --plot") &&
           check_applies(context, request, &OPTION_FIELD, axis != FIELD_NONE,
                         "a model with a 'domain' or 'ages'; use --series N") &&
           check_applies(context, request, &OPTION_POINTS, field, "--field") &&
           check_applies(context, request, &OPTION_ALONG, field || request->wants_figure,
                         "--field or --plot") &&
           check_applies(context, request, &OPTION_OLDEST, axis == FIELD_AGE,
                         sample_has_axis(simulation->model, FIELD_AGE) ? "--along age"
                                                                       : "a model with 'ages'");
}

static Table *make_table(Arena *arena, const Simulation *simulation) {
    const Model *model = simulation->model;
    if (simulation->schedule.intervals > 0)
        return sample_table(arena, model, simulation->points.axis, model->variable_count);
    Table *table = table_new(arena);
    table_add_columns(table, "outcome pattern period");
    for (int i = 0; i < model->variable_count; i++) {
        table_add_model_column(table, text_format(arena, "%s_min", model->variables[i].name));
        table_add_model_column(table, text_format(arena, "%s_max", model->variables[i].name));
    }
    return table;
}

/* False if the reader has gone or the disk is full; the caller of the command reports that. */
static bool print_samples(Simulation *simulation, const TimeStep *step) {
    TableWriter *writer = simulation->request->writer;
    for (double time; schedule_due(&simulation->schedule, step, &time);) {
        const int digits = digits_for(simulation->settings.tolerance);
        if (simulation->points.axis != FIELD_NONE)
            sample_field_rows(simulation->run, step, time, simulation->points, digits,
                              simulation->table);
        else
            sample_mean_row(simulation->run, step, time, digits, simulation->table);
        if (writer && simulation->table->row_count >= ROWS_IN_PIECE) {
            if (writer->stream == stdout)
                progress_erase(&simulation->progress);
            table_write_piece(writer, simulation->table);
            if (ferror(writer->stream))
                return false;
        }
    }
    return true;
}

static void add_summary(Table *table, int variable_count, const RunOutcome *outcome) {
    static const char *const OUTCOMES[] = {[OUTCOME_STEADY] = "steady",
                                           [OUTCOME_PERIODIC] = "periodic",
                                           [OUTCOME_UNSETTLED] = "unsettled"};
    const int digits = digits_for(outcome->kind == OUTCOME_UNSETTLED ? 1e-3 : outcome->error);
    Cell *row = table_add_row(table);
    *row++ = cell_text(OUTCOMES[outcome->kind]);
    *row++ = cell_text(outcome->patterned ? "patterned" : "uniform");
    *row++ = cell_double(outcome->period, digits);
    for (int i = 0; i < variable_count; i++) {
        *row++ = cell_double(outcome->ranges[i].low, digits);
        *row++ = cell_double(outcome->ranges[i].high, digits);
    }
}

static bool simulate(Context *context, Simulation *simulation) {
    const double until = simulation->settings.until;
    OutcomeJudge *judge =
        simulation->schedule.intervals == 0
            ? outcome_judge_new(context->arena, simulation->run, simulation->settings)
            : NULL;
    for (double time = 0; time < until;) {
        const TimeStep *step = integrator_step(simulation->run, until);
        if (!step || (simulation->check.run && !error_check_follow(&simulation->check, step)))
            return false;
        if (simulation->request->wants_figure)
            recording_add(&simulation->recording, step);
        if (judge)
            outcome_judge_step(judge, step);
        else if (!print_samples(simulation, step))
            return true;
        time = step->end;
        progress_update(&simulation->progress, time / until);
    }
    simulation->finished = true;
    RunOutcome outcome;
    if (judge && outcome_judge_conclude(context, judge, &outcome))
        add_summary(simulation->table, simulation->model->variable_count, &outcome);
    return !context->error;
}

static bool run(Context *context, const Request *request, Result *result) {
    Simulation simulation = {.request = request};
    if (!read_settings(context, request, &simulation.settings))
        return false;
    simulation.model = simulate_start(context, request);
    if (!simulation.model || !read_axis(context, &simulation) ||
        !read_output(context, &simulation) ||
        !simulate_read_view(context, request, simulation.model, &simulation.view))
        return false;
    simulation.run = integrator_new(context, simulation.model, simulation.settings);
    if (!simulation.run)
        return false;
    simulation.table = result->table = make_table(context->arena, &simulation);
    if (request->wants_figure)
        simulation.recording =
            simulate_recording(context->arena, simulation.run, simulation.view, simulation.axis,
                               simulation.schedule.from, simulation.schedule.to);
    simulation.progress = progress_start(request, "simulate");
    const bool done =
        (!request_value(request, &OPTION_CHECK) ||
         error_check_start(context, &simulation.check, simulation.model, simulation.settings)) &&
        simulate(context, &simulation);
    error_check_close(context, &simulation.check);
    progress_erase(&simulation.progress);
    if (done && request->wants_figure && simulation.finished)
        result->figure =
            simulate_figure(context->arena, request->title, simulation.view, &simulation.recording);
    const RunWork work = integrator_work(simulation.run);
    if (request_value(request, &OPTION_WORK))
        context_note(context, "%ld steps and %ld rejected, %ld iterations, up to %d cell%s",
                     work.steps, work.rejected_steps, work.iterations, work.most_cells,
                     work.most_cells == 1 ? "" : "s");
    integrator_close(simulation.run);
    return done;
}

const Command COMMAND_SIMULATE = {
    .name = "simulate",
    .summary = "run the model in time, and say what it settles on",
    .usage = "MODEL --until T",
    .description = "Integrates the model from its history, or from a disturbed equilibrium. Says\n"
                   "whether the run became steady or periodic, uniform or patterned, with the\n"
                   "period and each variable's range. --series and --field print the run itself.\n",
    .example = "simulate maturation --until 1500",
    .operand = OPERAND_MODEL,
    .options =
        (const Option *const[]){&OPTION_UNTIL, &OPTION_SET, &OPTION_HISTORY, &OPTION_START,
                                &OPTION_TOLERANCE, &OPTION_CELLS, &OPTION_SERIES, &OPTION_FIELD,
                                &OPTION_POINTS, &OPTION_ALONG, &OPTION_OLDEST, &OPTION_FROM,
                                &OPTION_CHECK, &OPTION_WORK, &OPTION_VIEW, PLOT_OPTIONS, NULL},
    .run = run,
};
