#include "analysis/linearisation.h"
#include "analysis/point_tables.h"
#include "analysis/range_tables.h"
#include "cli/command.h"
#include "cli/progress.h"
#include "cli/query.h"
#include "models/model_read.h"
#include "pde/growth.h"
#include "plots/confirm_figure.h"
#include "plots/rows.h"

#include <math.h>
#include <stdlib.h>

enum { ROOTS_COMPARED = 6, SPARE_MODES = 11, RATE_DIGITS = 6, MOST_PARAMETER_DIGITS = 17 };

typedef struct {
    Context *context;
    const Request *request;
    Table *table;
    Table *sizes; /* of the disturbances, for the figure */
    int differing;
} Confirmation;

static const char *stability_of_sign(double sign) {
    return sign > 0 ? "unstable" : sign < 0 ? "stable" : "critical";
}

static int find_roots(Query query, int number, Growth *roots) {
    query.selection = number;
    query.digits = DEFAULT_DIGITS;
    const Table *table = roots_table(&query, ALL_MODES, ROOTS_COMPARED);
    int count = 0;
    for (; count < rows_count(table) && count < ROOTS_COMPARED; count++)
        roots[count] =
            (Growth){rows_number(table, count, "re") + I * rows_number(table, count, "im"),
                     rows_integer(table, count, "mode")};
    return count;
}

/* Well beyond the predicted mode, to catch one that the prediction missed. Where the modes have no
   bound the prediction covers only some, and the run keeps to those. */
static int top_mode(const Query *query, const Equilibrium *equilibrium, const Growth *roots,
                    int count) {
    Arena *arena = query->system->arena;
    int listed = 0;
    for (int k = 0; k < count; k++)
        listed = roots[k].mode > listed ? roots[k].mode : listed;
    Pencil pencil;
    const bool bounded =
        linearisation_exact(arena, equilibrium, &pencil) &&
        bounds_modes(arena, &pencil, creal(roots[count - 1].exponent)).kind == MODES_BOUNDED;
    return bounded ? SPARE_MODES + roots[0].mode * 3 / 2 : listed;
}

static void keep_sizes(const Confirmation *confirmation, const Measurement *seen) {
    for (int k = 0; k < seen->size_count && confirmation->request->wants_figure; k++) {
        Cell *row = table_add_row(confirmation->sizes);
        row[0] = cell_integer(confirmation->table->row_count - 1);
        row[1] = cell_double(seen->duration * k / (seen->size_count - 1), DEFAULT_DIGITS);
        row[2] = cell_double(seen->sizes[k], DEFAULT_DIGITS);
    }
}

/* Fills the cells from `predicted` on. That is the word of the interval, if there is one. */
static void check(Confirmation *confirmation, const Query *query, const Equilibrium *equilibrium,
                  const char *predicted, Cell *cells) {
    static const char *const VERDICTS[] = {[VERDICT_AGREES] = "agrees",
                                           [VERDICT_DIFFERS] = "differs",
                                           [VERDICT_UNDECIDED] = "undecided"};
    Context *context = confirmation->context;
    Growth roots[ROOTS_COMPARED];
    const int count = find_roots(*query, equilibrium->number, roots);
    Measurement seen;
    const Model *model = model_bind(context, query->system->unbound, NULL, 0);
    if (count == 0 || !model ||
        !growth_measure(context, model, equilibrium->point, roots[0],
                        top_mode(query, equilibrium, roots, count), &seen))
        return;
    int match;
    Verdict verdict = growth_compare(&seen, roots, count, &match);
    const char *by_root = stability_of_sign(creal(roots[0].exponent));
    const bool measured = verdict != VERDICT_UNDECIDED;
    if (predicted && !text_equal(predicted, by_root) && !text_equal(predicted, "undecided"))
        verdict = VERDICT_DIFFERS;
    cells[0] = cell_text(predicted ? predicted : by_root);
    cells[1] = cell_text(measured ? stability_of_sign(growth_sign(&seen)) : "undecided");
    cells[2] = cell_double(creal(roots[match].exponent), RATE_DIGITS);
    cells[4] = cell_double(cimag(roots[match].exponent), RATE_DIGITS);
    cells[6] = cell_integer(roots[match].mode);
    if (measured) {
        const double rate = creal(seen.growth.exponent), fitted = cimag(seen.growth.exponent);
        const double omega =
            fabs(fitted) > 1e-10 * fabs(rate) ? fitted : 0; /* below that, rounding */
        cells[3] = cell_double(rate, growth_digits(&seen, rate, RATE_DIGITS));
        cells[5] = cell_double(omega, growth_digits(&seen, omega, RATE_DIGITS));
        cells[7] = cell_integer(seen.growth.mode);
    }
    cells[8] = cell_text(VERDICTS[verdict]);
    confirmation->differing += verdict == VERDICT_DIFFERS;
    keep_sizes(confirmation, &seen);
}

/* The row is undecided until `check` says otherwise. Returns its cells from `predicted` on. */
static Cell *add_row(const Confirmation *confirmation, const char *value, int equilibrium) {
    Cell *row = table_add_row(confirmation->table);
    row[confirmation->table->column_count - 1] = cell_text("undecided");
    if (value)
        *row++ = cell_decimal(value);
    *row++ = cell_integer(equilibrium);
    return row;
}

static bool confirm_point(Confirmation *confirmation) {
    Query query;
    EquilibriumList list;
    if (!query_from_request(confirmation->context, confirmation->request, &query) ||
        !system_require_roots(query.system) || !query_equilibria(&query, &list))
        return false;
    for (int k = 0; k < list.count && !confirmation->context->error; k++)
        check(confirmation, &query, &list.equilibria[k], NULL,
              add_row(confirmation, NULL, list.equilibria[k].number));
    return !confirmation->context->error;
}

/* A short decimal near the middle, so that the value printed is the value used. */
static const char *value_inside(Arena *arena, double from, double to) {
    const double middle = (from + to) / 2;
    for (int digits = 1;; digits++) {
        const double rounded = strtod(text_format(arena, "%.*g", digits, middle), NULL);
        if (fabs(rounded - middle) <= (to - from) / 10 || digits == MOST_PARAMETER_DIGITS)
            return text_format(arena, "%.*g", digits > RATE_DIGITS ? digits : RATE_DIGITS, rounded);
    }
}

/* Numbers change along the range, so the equilibrium is known by its place. */
static const Equilibrium *find_on_arc(const Query *fixed, ArcList arcs, int number, double value) {
    double point[MOST_INPUTS], s = 0, least = INFINITY;
    int k = 0;
    while (k < arcs.count &&
           !(arcs.arcs[k].number == number && arc_locate(&arcs.arcs[k], value, &s)))
        k++;
    if (k == arcs.count || !arc_point(&arcs.arcs[k], s, point, NULL))
        return NULL;
    const EquilibriumList list = equilibria_find(fixed->system, NULL, false);
    const Equilibrium *nearest = NULL;
    for (int e = 0; e < list.count; e++) {
        double distance = 0;
        for (int i = 0; i < fixed->system->variable_count; i++) {
            const double own = list.equilibria[e].point[i];
            distance += own == point[i] ? 0 : fabs(own - point[i]) / (fabs(own) + fabs(point[i]));
        }
        if (distance < least) {
            least = distance;
            nearest = &list.equilibria[e];
        }
    }
    return nearest;
}

static void confirm_interval(Confirmation *confirmation, Query query, ArcList arcs,
                             const Table *intervals, int row) {
    Context *context = confirmation->context;
    const char *value = value_inside(context->arena, rows_number(intervals, row, "from"),
                                     rows_number(intervals, row, "to"));
    const int number = rows_integer(intervals, row, "equilibrium");
    Model model = *confirmation->request->model;
    model.parameters = COPY(context->arena, Parameter, model.parameters, model.parameter_count);
    if (!model_set(context, &model, confirmation->request->ranges[0].name,
                   item_from_text(context->arena, OPTION_VARY.name, value)))
        return;
    query.system = system_new(context, COPY(context->arena, Model, &model, 1), NULL, 0);
    const Equilibrium *equilibrium =
        query.system ? find_on_arc(&query, arcs, number, strtod(value, NULL)) : NULL;
    Cell *cells = add_row(confirmation, value, number);
    if (equilibrium)
        check(confirmation, &query, equilibrium, rows_text(intervals, row, "stability"), cells);
}

static bool confirm_range(Confirmation *confirmation) {
    Query query;
    ArcList arcs;
    if (!query_for_crossings(confirmation->context, confirmation->request, &query, &arcs))
        return false;
    const Table *intervals = stability_table(&query, arcs);
    Progress progress = progress_start(confirmation->request, "confirm");
    for (int row = 0; row < intervals->row_count && !confirmation->context->error; row++) {
        confirm_interval(confirmation, query, arcs, intervals, row);
        progress_update(&progress, (row + 1.0) / intervals->row_count);
    }
    progress_erase(&progress);
    table_sort(confirmation->table, 0);
    return !confirmation->context->error;
}

static void conclude(const Confirmation *confirmation) {
    Context *context = confirmation->context;
    for (int row = 0; row < confirmation->table->row_count; row++)
        if (text_equal(rows_text(confirmation->table, row, "verdict"), "undecided"))
            context_undecided(context, "where the verdict says so, no growth rate could be "
                                       "measured well enough to compare");
    if (confirmation->differing > 0) {
        context_note(context, "%d of %d runs differ from the prediction", confirmation->differing,
                     confirmation->table->row_count);
        context->status = STATUS_CHECK_FAILED;
    }
}

static bool run(Context *context, const Request *request, Result *result) {
    Confirmation confirmation = {context, request, table_new(context->arena),
                                 table_new(context->arena), 0};
    if (request->range_count > 0)
        table_add_model_column(confirmation.table, request->ranges[0].name);
    table_add_columns(confirmation.table,
                      "equilibrium predicted observed growth_predicted growth_observed "
                      "omega_predicted omega_observed mode_predicted mode_observed verdict");
    table_add_columns(confirmation.sizes, "check t size");
    if (!(request->range_count > 0 ? confirm_range : confirm_point)(&confirmation))
        return false;
    conclude(&confirmation);
    result->table = confirmation.table;
    if (request->wants_figure)
        result->figure =
            figure_confirmation(context->arena, request->title, result->table, confirmation.sizes);
    return true;
}

const Command COMMAND_CONFIRM = {
    .name = "confirm",
    .summary = "check the predicted stability against a nonlinear run",
    .usage = "MODEL [--vary NAME=FROM:TO]",
    .description =
        "Disturbs each equilibrium, measures the growth rate, frequency and spatial mode\n"
        "in a run of the full equations, and compares them with the rightmost root. With\n"
        "--vary it does so inside every interval that 'stability' lists. The exit status\n"
        "is 1 if a run differs from the prediction.\n",
    .example = "confirm fear --vary tau=0:11",
    .most_ranges = 1,
    .options = (const Option *const[]){&OPTION_VARY, &OPTION_SET, &OPTION_EQUILIBRIUM,
                                       &OPTION_MODES, PLOT_OPTIONS, NULL},
    .run = run,
};
