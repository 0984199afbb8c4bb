#include "analysis/range_tables.h"

#include "analysis/arc_ends.h"
#include "analysis/bifurcations.h"

#include <string.h>

int winding_delay(const System *system) {
    const NodeList delays = system->dynamics->delays;
    const Node parameter = system->inputs[system->variable_count];
    if (delays.count == 1 || node_list_find(delays, parameter) >= 0)
        return delays.count == 1 ? 1 : 1 + node_list_find(delays, parameter);
    int chosen = 0;
    for (int j = 1; j <= delays.count; j++)
        if (tape_contains(system->tape, delays.nodes[j - 1], parameter)) {
            if (chosen)
                return 0;
            chosen = j;
        }
    return chosen;
}

/* k in omega tau = theta + 2 pi k, with theta in [0, 2 pi) */
static Cell winding_cell(const System *system, const Evaluator *delay, const Bifurcation *hopf) {
    double tau;
    if (!delay->program)
        return system->shape.delay_count == 0 ? cell_integer(0) : (Cell){.kind = CELL_EMPTY};
    evaluator_run(delay, &hopf->parameter.value, &tau);
    return cell_integer((long)floor(tau * hopf->omega.value / (2 * M_PI) * (1 + 1e-14)));
}

static void add_hopf_rows(const Query *query, const Arc *arc, const Evaluator *delay, bool detailed,
                          Table *table) {
    const System *system = query->system;
    const int n = system->variable_count;
    const Ledger ledger = ledger_keep(query, arc);
    const BifurcationList list =
        bifurcations_locate(query, arc, &ledger, detailed ? WANT_NORMAL_FORM : WANT_L1);
    if (ledger.first.critical)
        context_note(system->context,
                     "equilibrium %d has a root on the imaginary axis all along "
                     "the range, which never crosses and is not listed",
                     arc->number);
    for (int k = 0; k < list.count; k++) {
        const Bifurcation *hopf = &list.bifurcations[k];
        Cell *cell = table_add_row(table);
        *cell++ = hopf->parameter;
        *cell++ = cell_integer(arc->number);
        for (int i = 0; i < n; i++)
            *cell++ = hopf->variables[i];
        *cell++ = cell_integer(hopf->mode);
        *cell++ = hopf->omega;
        *cell++ = hopf->period;
        *cell++ = winding_cell(system, delay, hopf);
        *cell++ = cell_integer(hopf->direction);
        normal_form_fill_cells(system, detailed, hopf->form, cell);
        if (hopf->multiplicity > 1)
            context_note(system->context, "at %s = %.10g, %d equal pairs of mode %d cross together",
                         system_input_name(system, n), hopf->parameter.value, hopf->multiplicity,
                         hopf->mode);
    }
}

static Table *list_hopf_points(const Query *query, ArcList arcs, bool detailed) {
    const System *system = query->system;
    const int n = system->variable_count, j = winding_delay(system);
    Evaluator delay = {0};
    if (j > 0)
        delay = evaluator_new(system->arena,
                              program_compile(system->arena, system->tape, system->inputs + n, 1,
                                              &system->dynamics->delays.nodes[j - 1], 1));
    Table *table = table_new(system->arena);
    table_add_model_column(table, system_input_name(system, n));
    table_add_columns(table, "equilibrium");
    query_add_variable_columns(query, table);
    table_add_columns(table, "mode omega period winding direction");
    normal_form_add_columns(system, detailed, table);
    for (int k = 0; k < arcs.count; k++)
        add_hopf_rows(query, &arcs.arcs[k], &delay, detailed, table);
    table_sort(table, 1);
    table_sort(table, 0);
    return table;
}

Table *hopf_table(const Query *query, ArcList arcs) {
    return list_hopf_points(query, arcs, false);
}

Table *hopf_table_with_normal_form(const Query *query, ArcList arcs) {
    return list_hopf_points(query, arcs, true);
}

/* Crossings at one value of the parameter make one change; a grazing root's two do not. */
static bool coincide(const Bifurcation *a, const Bifurcation *b) {
    return a->parameter.value == b->parameter.value && fabs(a->at - b->at) < 1e-6;
}

static void add_interval(const Arc *arc, Cell from, Cell to, Stability stability, Table *table) {
    Cell *row = table_add_row(table);
    row[0] = cell_integer(arc->number);
    row[1] = from;
    row[2] = to;
    stability_cells(stability, row + 3);
}

/* Where the ledger stops short of end 0 or 1 of the arc, the rest is an undecided row. */
static Cell covered_end(const Query *query, const Arc *arc, const Ledger *ledger, int which,
                        Table *table) {
    const double s = which ? ledger->covered.high : ledger->covered.low;
    Cell end;
    arc_end_cells(query, arc, which, false, &end);
    if (s == which * arc_length(arc) || interval_width(ledger->covered) <= 0)
        return end;
    const Cell stop = cell_double(arc_parameter(arc, s), query_curve_digits(query));
    add_interval(arc, which ? stop : end, which ? end : stop, (Stability){-1, false}, table);
    return stop;
}

static void add_stability_rows(const Query *query, const Arc *arc, Table *table) {
    const Ledger ledger = ledger_keep(query, arc);
    const BifurcationList list = bifurcations_locate(query, arc, &ledger, WANT_BOTH);
    Stability stability = ledger.first;
    const Interval covered =
        interval_width(ledger.covered) > 0 ? ledger.covered : (Interval){0, arc_length(arc)};
    Interval stretch = interval_point(covered.low);
    Cell from = covered_end(query, arc, &ledger, 0, table), to;
    for (int k = 0, jump = 0; k <= list.count; k++) {
        const Bifurcation *change = k < list.count ? &list.bifurcations[k] : NULL;
        if (change) {
            jump += change->jump;
            if (jump == 0 || (k + 1 < list.count && coincide(change, change + 1)))
                continue;
            to = change->parameter;
        } else {
            to = covered_end(query, arc, &ledger, 1, table);
        }
        stretch = (Interval){stretch.high, change ? change->at : covered.high};
        add_interval(arc, from, to,
                     ledger_doubts(&ledger, stretch) ? (Stability){-1, false} : stability, table);
        stability.unstable += jump;
        jump = 0;
        from = to;
    }
}

/* An equilibrium is cut into arcs at a kink, where its count need not change. */
static void join_equal_rows(Table *table) {
    int kept = 0;
    for (int k = 0; k < table->row_count; k++) {
        const Cell *row = table_row(table, k);
        Cell *last = kept ? table_row(table, kept - 1) : NULL;
        if (last && last[0].value == row[0].value && last[2].value == row[1].value &&
            last[3].value == row[3].value && text_equal(last[4].text, row[4].text))
            last[2] = row[2];
        else
            memmove(table_row(table, kept++), row, (size_t)table->column_count * sizeof *row);
    }
    table->row_count = kept;
}

Table *stability_table(const Query *query, ArcList arcs) {
    Table *table = table_new(query->system->arena);
    table_add_columns(table, "equilibrium from to unstable_roots stability");
    for (int k = 0; k < arcs.count; k++)
        add_stability_rows(query, &arcs.arcs[k], table);
    table_sort(table, 1);
    table_sort(table, 0);
    join_equal_rows(table);
    table_sort(table, 1);
    return table;
}
