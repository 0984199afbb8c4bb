#include "analysis/sfunctions.h"

#include "analysis/arc_modes.h"
#include "analysis/frequencies.h"
#include "core/digits.h"

#include <stdlib.h>

enum { SAMPLES = 80, DEEPEST_REFINEMENT = 7, MOST_WINDINGS = 500, FIXED_RESULTS = 3 };

/* Samples are added until theta changes by less than this between them. */
static const double LARGEST_TURN = 0.2;

typedef struct {
    const char *decimal; /* the parameter: a short number, at which the row is exact */
    double parameter, s;
    Frequency frequency;
} Sample;

/* One branch over one stretch. */
typedef struct {
    const Query *query;
    const ModeEquation *equation;
    int branch, branches;
    Sample *samples;
    int count;
} Graph;

static bool take_sample(const Graph *graph, double near, double spacing, Sample *sample) {
    const int needed = (int)ceil(log10(greater(fabs(near), spacing) / spacing)) + 2;
    Frequency frequencies[LIMIT_VARIABLES];
    sample->decimal =
        text_format(graph->query->system->arena, "%.*g", needed < 17 ? needed : 17, near);
    sample->parameter = strtod(sample->decimal, NULL);
    if (!arc_locate(graph->equation->arc, sample->parameter, &sample->s) ||
        frequencies_at(graph->equation, sample->s, frequencies) != graph->branches)
        return false;
    sample->frequency = frequencies[graph->branch];
    return true;
}

static void append_sample(Graph *graph, Sample next, int depth) {
    Sample middle;
    if (graph->count > 0 && depth < DEEPEST_REFINEMENT) {
        const Sample last = graph->samples[graph->count - 1];
        const double gap = next.parameter - last.parameter;
        if (fabs(next.frequency.theta - last.frequency.theta) > LARGEST_TURN && gap > 0 &&
            take_sample(graph, last.parameter + 0.5 * gap, gap, &middle)) {
            append_sample(graph, middle, depth + 1);
            append_sample(graph, next, depth + 1);
            return;
        }
    }
    *APPEND(graph->query->system->arena, graph->samples, graph->count) = next;
}

/* The samples crowd towards the ends, where omega goes like a square root. */
static void sample_stretch(Graph *graph, Stretch stretch) {
    const Arc *arc = graph->equation->arc;
    const Interval range = {arc_parameter(arc, stretch.s.low), arc_parameter(arc, stretch.s.high)};
    for (int k = 0; k <= SAMPLES; k++) {
        const bool at_end = k == 0 || k == SAMPLES;
        const bool closed =
            stretch.edges[k > 0] == EDGE_OF_ARC && arc->ends[k > 0].kind == END_RANGE;
        const double angle = M_PI * (at_end && !closed ? fabs(k - 0.15) : k) / SAMPLES;
        const double spacing =
            interval_width(range) * (at_end && closed ? 1e-10 : sin(angle) / SAMPLES / 4);
        Sample sample;
        if (take_sample(graph, interval_middle(range) - 0.5 * interval_width(range) * cos(angle),
                        spacing, &sample))
            append_sample(graph, sample, 0);
    }
}

typedef struct {
    Computation computation; /* the parameter, omega, theta, then S for each winding */
    const ModeEquation *equation;
    Sample sample;
} Row;

static bool compute_row(Computation *computation, Arena *scratch, mpfr_prec_t bits,
                        mpfr_ptr results) {
    const Row *row = (const Row *)computation;
    const Arc *arc = row->equation->arc;
    double point[MOST_INPUTS];
    arc_point(arc, row->sample.s, point, NULL);
    Precise *precise = precise_new(scratch, arc->track->face, point, bits);
    mpfr_set_str(results, row->sample.decimal, 10, MPFR_RNDN);
    mpfr_set(precise->point + precise->held, results, MPFR_RNDN);
    mpfr_ptr omega = mp_reals(scratch, 4, bits), theta = omega + 1, tau = omega + 2, pi = omega + 3;
    if (!precise_solve(precise) ||
        !frequencies_precise(row->equation, precise, row->sample.frequency.omega, omega))
        return false;
    mpfr_set(results + 1, omega, MPFR_RNDN);
    mpfr_set(results + 2, theta, MPFR_RNDN);
    mpfr_const_pi(pi, MPFR_RNDN);
    for (long k = 0; k < computation->count - FIXED_RESULTS; k++) {
        mpfr_ptr s = results + FIXED_RESULTS + k;
        mpfr_mul_si(s, pi, 2 * k, MPFR_RNDN);
        mpfr_add(s, s, theta, MPFR_RNDN);
        mpfr_div(s, s, omega, MPFR_RNDN);
        mpfr_sub(s, tau, s, MPFR_RNDN);
    }
    return true;
}

static int count_windings(const Graph *graph) {
    double turns = -1;
    for (int i = 0; i < graph->count; i++) {
        const Frequency f = graph->samples[i].frequency;
        turns = greater(turns, (f.omega * f.tau - f.theta) / (2 * M_PI));
    }
    if (turns >= MOST_WINDINGS)
        context_note(graph->query->system->context, "only windings below %d are listed",
                     MOST_WINDINGS);
    return (int)lesser(floor(turns) + 2, MOST_WINDINGS);
}

/* Where theta wraps past 2 pi, S jumps, and new curves begin. */
static void add_graph_rows(const Graph *graph, int *curves, Table *table) {
    const Query *query = graph->query;
    const int windings = count_windings(graph);
    Cell *cells = NEW(table->arena, Cell, FIXED_RESULTS + windings);
    double theta = INFINITY;
    for (int i = 0; i < graph->count; i++) {
        Row values = {{compute_row, FIXED_RESULTS + windings}, graph->equation, graph->samples[i]};
        if (!digits_confirm(table->arena, &values.computation, query->digits, cells)) {
            context_note(query->system->context,
                         "some samples of mode %d could not be confirmed, and are left out",
                         graph->equation->mode);
            continue;
        }
        if (fabs(cells[2].value - theta) > 0.9 * M_PI)
            *curves += windings;
        theta = cells[2].value;
        for (int k = 0; k < windings; k++) {
            Cell *cell = table_add_row(table);
            *cell++ = cells[0];
            *cell++ = cell_integer(graph->equation->mode);
            *cell++ = cell_integer(graph->branch + 1);
            *cell++ = cells[1];
            *cell++ = cells[2];
            *cell++ = cell_integer(k);
            *cell++ = cells[FIXED_RESULTS + k];
            *cell++ = cell_integer(graph->equation->arc->number);
            *cell = cell_integer(*curves - windings + k + 1);
        }
    }
}

static void add_samples(const Query *query, const ModeEquation *equation, const Stretch *stretches,
                        int count, Table *table) {
    const int last_column = table->column_count - 1;
    int curves =
        table->row_count ? (int)table_row(table, table->row_count - 1)[last_column].value : 0;
    for (int k = 0; k < count; k++)
        for (int branch = 0; branch < stretches[k].branches; branch++) {
            Graph graph = {query, equation, branch, stretches[k].branches, NULL, 0};
            sample_stretch(&graph, stretches[k]);
            add_graph_rows(&graph, &curves, table);
        }
}

static void add_intervals(const Query *query, const ModeEquation *equation,
                          const Stretch *stretches, int count, Table *table) {
    for (int branch = 1; branch <= equation->degree; branch++)
        for (int first = 0, last = 0; first < count; first = ++last) {
            if (stretches[first].branches < branch)
                continue;
            while (last + 1 < count && stretches[last + 1].branches >= branch)
                last++;
            Cell *row = table_add_row(table);
            row[0] = cell_integer(equation->mode);
            row[1] = cell_integer(branch);
            row[2] = frequencies_edge_cell(query, equation, stretches[first], 0);
            row[3] = frequencies_edge_cell(query, equation, stretches[last], 1);
            row[4] = cell_integer(equation->arc->number);
        }
}

typedef void (*RowMaker)(const Query *query, const ModeEquation *equation, const Stretch *stretches,
                         int count, Table *table);

static bool add_arc(const Query *query, const Arc *arc, RowMaker make_rows, Table *table) {
    Context *context = query->system->context;
    const int delays = frequencies_delay_count(arc);
    if (delays < 0 || delays > 1)
        return context_fail(context, STATUS_UNDECIDED,
                            "the characteristic equation of equilibrium %d has %d different "
                            "exponentials, so it is not P + Q exp(-lambda tau) and has no "
                            "S-functions; 'hopf' finds its crossings all the same",
                            arc->number, delays);
    if (delays == 0)
        context_note(context, "no delay enters the characteristic equation of equilibrium %d",
                     arc->number);
    const int last_mode = delays == 0 ? -1 : arc_last_mode(query, arc);
    for (int mode = 0; mode <= last_mode; mode++) {
        const ModeEquation equation = mode_equation_new(arc, mode);
        int count;
        const Stretch *stretches = frequencies_stretches(&equation, &count);
        if (stretches)
            make_rows(query, &equation, stretches, count, table);
        else
            context_undecided(context, "the set I_%d of equilibrium %d could not be found", mode,
                              arc->number);
    }
    return true;
}

static Table *fill_table(const Query *query, ArcList arcs, RowMaker make_rows, Table *table) {
    Context *context = query->system->context;
    for (int k = 0; k < arcs.count; k++)
        if (!add_arc(query, &arcs.arcs[k], make_rows, table))
            return NULL;
    if (table->row_count == 0 && arcs.count > 0 && context->status == STATUS_OK)
        context_note(context, "|P| = |Q| has no positive root in this range: every I_n is empty");
    return table;
}

bool sfunctions_exist(const Query *query, ArcList arcs) {
    Context *context = query->system->context;
    const ContextTrial trial = context_begin_trial(context);
    bool exist = arcs.count > 0 && !query->system->coupling;
    for (int k = 0; exist && k < arcs.count; k++)
        exist = frequencies_delay_count(&arcs.arcs[k]) == 1;
    context_end_trial(context, trial);
    return exist;
}

Table *sfunctions_table(const Query *query, ArcList arcs) {
    Table *table = table_new(query->system->arena);
    table_add_model_column(table, query->system->ranges->name);
    table_add_columns(table, "mode branch omega theta winding S equilibrium curve");
    if (!fill_table(query, arcs, add_samples, table))
        return NULL;
    table_sort(table, 0);
    return table;
}

Table *sfunctions_intervals(const Query *query, ArcList arcs) {
    Table *table = table_new(query->system->arena);
    table_add_columns(table, "mode branch from to equilibrium");
    return fill_table(query, arcs, add_intervals, table);
}
