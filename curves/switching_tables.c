#include "curves/switching_tables.h"

#include "curves/map_check.h"
#include "curves/map_ends.h"
#include "curves/map_search.h"
#include "curves/map_tables.h"
#include "roots/polynomial.h"

static bool add_all_curves(Map *map, TwoDelayList list) {
    for (const TwoDelayEquation *e = list.equations; e < list.equations + list.count; e++)
        for (int k = 0; k < e->band_count; k++)
            if (e->bands[k].degenerate || !switching_add_curves(map, e, e->bands[k]))
                return false;
    return true;
}

MapGrid switching_complete(Map *map, TwoDelayList list, bool for_figure) {
    Context *context = map->system->context;
    if (list.obstacle) {
        context_note(context, "%s, so the curves come from continuation", list.obstacle);
        return map_complete(map, for_figure);
    }
    const bool by_formula = add_all_curves(map, list);
    if (context->error)
        return (MapGrid){0};
    if (by_formula)
        map_seek_ends(map);
    const MapGrid grid = map_inner_grid(map, for_figure);
    if (by_formula && map_agrees(map, &grid))
        return grid;
    if (by_formula)
        context_note(context, "the formulas do not account for the counts of unstable roots, so "
                              "the curves come from continuation");
    map->curves = NULL;
    map->curve_count = 0;
    map_search(map);
    map_check(map, &grid);
    return grid;
}

/* At a limit, where the side cannot be computed, it is that of the neighbouring node. */
static Cell side_cell(const MapCurve *curve, int node) {
    int side = curve->nodes[node].side;
    if (side == 0)
        side = curve->nodes[node == 0 ? 1 : node - 1].side;
    return side == 0 ? (Cell){.kind = CELL_EMPTY} : cell_text(side > 0 ? "left" : "right");
}

Table *switching_curve_table(const Map *map) {
    Table *table = table_new(map->system->arena);
    table_add_columns(table, "curve mode");
    map_add_plane_columns(map, table);
    table_add_columns(table, "omega unstable_side");
    query_add_variable_columns(&map->query, table);
    for (int c = 0; c < map->curve_count; c++) {
        const MapCurve *curve = &map->curves[c];
        if (curve->kind != CURVE_HOPF) {
            context_note(map->system->context,
                         "the window also has curves on which a real root is 0 or an equilibrium "
                         "ends; 'hopflab map' lists them");
            continue;
        }
        for (int k = 0; k < curve->count; k++) {
            Cell *row = table_add_row(table);
            row[0] = cell_integer(c + 1);
            row[1] = cell_integer(curve->mode);
            map_plane_cells(map, curve->nodes[k].point, row + 2);
            row[4] = cell_double(curve->nodes[k].omega, query_curve_digits(&map->query));
            row[5] = side_cell(curve, k);
            map_variable_cells(map, curve, curve->nodes[k].point, row + 6);
        }
    }
    return table;
}

typedef struct {
    Function1 function;
    const Curve *path;
    int segment;
    double omega; /* of the last reading */
} FrequencyRate;

static bool read_frequency_rate(Function1 *function, double fraction, Reading *reading) {
    FrequencyRate *self = (FrequencyRate *)function;
    const Locus *locus = (const Locus *)self->path->system;
    double y[LOCUS_DIMENSION], rate[LOCUS_DIMENSION];
    const bool sampled = curve_sample(self->path, self->segment, fraction, y, rate);
    *reading = (Reading){rate[locus->frequency_of[0]], 0};
    self->omega = locus_omega(locus, y, 0);
    return sampled;
}

static Interval frequencies_of(const MapCurve *curve) {
    const int j = ((const Locus *)curve->path.system)->frequency_of[0];
    Interval span = INTERVAL_EMPTY;
    for (int k = 0; k < curve->count; k++)
        span = interval_hull(span, interval_point(curve->nodes[k].omega));
    for (int k = 0; k + 1 < curve->path.count; k++) {
        FrequencyRate rate = {{read_frequency_rate}, &curve->path, k, 0};
        double turn;
        if (curve_tangent(&curve->path, k)[j] * curve_tangent(&curve->path, k + 1)[j] < 0 &&
            bracket_zero(&rate.function, (Interval){0, 1}, &turn))
            span = interval_hull(span, interval_point(rate.omega));
    }
    return span;
}

static Table *new_set_table(const Map *map) {
    Table *table = table_new(map->system->arena);
    table_add_columns(table, "mode from to equilibrium");
    return table;
}

static Table *frequencies_met(const Map *map) {
    const int digits = query_curve_digits(&map->query);
    Table *each = new_set_table(map), *joined = new_set_table(map);
    for (const MapCurve *curve = map->curves; curve < map->curves + map->curve_count; curve++) {
        if (curve->kind != CURVE_HOPF)
            continue;
        const Interval span = frequencies_of(curve);
        Cell *row = table_add_row(each);
        row[0] = cell_integer(curve->mode);
        row[1] = cell_double(span.low, digits);
        row[2] = cell_double(span.high, digits);
    }
    table_sort(each, 1);
    table_sort(each, 0);
    Cell *last = NULL;
    for (int k = 0; k < each->row_count; k++) {
        const Cell *row = table_row(each, k);
        if (!last || last[0].value != row[0].value || row[1].value > last[2].value * (1 + 1e-10)) {
            last = table_add_row(joined);
            last[0] = row[0];
            last[1] = row[1];
        }
        last[2] = row[2].value > last[2].value ? row[2] : last[2];
    }
    context_note(map->system->context, "the intervals hold the frequencies of the curves within "
                                       "this window, in double precision");
    return joined;
}

Table *switching_set_table(const Map *map, TwoDelayList list) {
    if (list.obstacle)
        return frequencies_met(map);
    Table *table = new_set_table(map);
    for (const TwoDelayEquation *e = list.equations; e < list.equations + list.count; e++)
        for (int k = 0; k < e->band_count; k++) {
            Cell *row = table_add_row(table);
            row[0] = cell_integer(e->mode);
            row[1] = e->bands[k].from;
            row[2] = e->bands[k].to;
            row[3] = cell_integer(e->equilibrium->number);
        }
    return table;
}

/* Mode 0 is shown even with an empty crossing set. An empty row parts two graphs. */
Table *switching_sample_table(const Map *map, TwoDelayList list) {
    enum { SAMPLES = 400 };
    if (list.obstacle)
        return NULL;
    double highest = 0, rate = 0, size;
    for (const TwoDelayEquation *e = list.equations; e < list.equations + list.count; e++) {
        highest = greater(highest, e->band_count ? e->bands[e->band_count - 1].to.value : 0);
        for (int k = 0; e->mode == 0 && k < e->degree; k++)
            rate = greater(rate, pow(fabs(e->coefficients[k]), 1.0 / (e->degree - k)));
    }
    Table *table = table_new(map->system->arena);
    table_add_columns(table, "mode omega F");
    for (const TwoDelayEquation *e = list.equations; e < list.equations + list.count; e++)
        for (int k = 0; (e->mode == 0 || e->band_count > 0) && k <= SAMPLES + 1; k++) {
            const double omega = 1.3 * (highest > 0 ? highest : rate) * k / SAMPLES;
            Cell *row = table_add_row(table);
            row[0] = cell_integer(e->mode);
            if (k > SAMPLES)
                continue;
            row[1] = cell_double(omega, query_curve_digits(&map->query));
            row[2] = cell_double(polynomial_value(e->coefficients + switching_f_at(e),
                                                  2 * e->degree, omega * omega, &size),
                                 row[1].digits);
        }
    return table;
}
