#include "curves/nullclines.h"

#include "analysis/face.h"
#include "roots/contour.h"

enum { GRID_SIZE = 241, DIGITS = 7 };

Interval nullclines_window(const System *system, const Table *equilibria, int variable) {
    const int kind = table_find_column(equilibria, "kind");
    Interval window = interval_point(0);
    for (int row = 0; row < equilibria->row_count; row++) {
        const Cell *cells = table_row(equilibria, row);
        const double room = text_equal(cells[kind].text, "interior") ? 1.7 : 1.12;
        window = interval_hull(window, interval_point(room * cells[1 + variable].value));
    }
    const double size = interval_magnitude(window) > 0 ? interval_magnitude(window) : 1;
    window = interval_hull(window, (Interval){-0.5 * size, 0.5 * size});
    if (system->domain[variable].low > 0 && system->model->variables[variable].low == NODE_ZERO)
        return (Interval){0, lesser(window.high, system->domain[variable].high)};
    const Interval allowed = interval_meet(window, system->domain[variable]);
    return interval_width(allowed) > 0 ? allowed : system->domain[variable];
}

/* Lines crowd towards an edge at 0, beside which nullclines often turn sharply. */
static void fill_grid(Interval window, double *lines) {
    for (int k = 0; k < GRID_SIZE; k++) {
        const double share = (k + 1e-3) / (GRID_SIZE - 1 + 1e-3);
        lines[k] =
            window.low + interval_width(window) * (window.low == 0 ? share * sqrt(share) : share);
    }
}

typedef struct {
    Function2 function;
    Evaluator rate;
} Rate;

static double read_rate(Function2 *function, double x, double y) {
    double value;
    evaluator_run(&((const Rate *)function)->rate, (double[]){x, y}, &value);
    return value;
}

static void add_point(Table *table, int curve, int variable, double x, double y) {
    Cell *row = table_add_row(table);
    row[0] = cell_integer(curve);
    row[1] = cell_integer(variable);
    row[2] = cell_double(x, DIGITS);
    row[3] = cell_double(y, DIGITS);
}

/* An axis on which the rate vanishes is drawn whole, and divided out before the rest is traced. */
Table *nullclines_table(System *system, const Interval window[2]) {
    Table *table = table_new(system->arena);
    table_add_columns(table, "curve variable");
    double lines[2][GRID_SIZE];
    for (int i = 0; i < 2; i++) {
        table_add_model_column(table, system_input_name(system, i));
        fill_grid(window[i], lines[i]);
    }
    for (int variable = 0, curves = 0; variable < 2; variable++) {
        Node rate = system->dynamics->balances[variable];
        for (int axis = 0; axis < 2; axis++) {
            Node on_axis = system->dynamics->balances[variable];
            face_restrict(face_get(system, variable_bit(axis), 0), &on_axis, 1);
            if (on_axis != NODE_ZERO || !interval_contains(window[axis], 0))
                continue;
            add_point(table, ++curves, variable, axis ? window[0].low : 0,
                      axis ? 0 : window[1].low);
            add_point(table, curves, variable, axis ? window[0].high : 0,
                      axis ? 0 : window[1].high);
            const Node quotient = tape_cancel_factor(system->tape, rate, system->inputs[axis]);
            rate = quotient == NODE_NONE ? rate : quotient;
        }
        Rate function = {
            {read_rate},
            evaluator_new(system->arena, face_compile(face_get(system, 0, 0), &rate, 1))};
        int count;
        const ContourPoint *points =
            contour_find(system->arena, &function.function, lines[0], lines[1], GRID_SIZE, &count);
        for (int k = 0; k < count; k++)
            add_point(table, curves + 1 + points[k].curve, variable, points[k].x, points[k].y);
        curves += count ? points[count - 1].curve + 1 : 0;
    }
    return table;
}

Table *nullclines_rate(System *system, Interval window) {
    const Evaluator rate = evaluator_new(
        system->arena, face_compile(face_get(system, 0, 0), system->dynamics->balances, 1));
    Table *table = table_new(system->arena);
    table_add_model_column(table, system_input_name(system, 0));
    table_add_columns(table, "rate");
    double lines[GRID_SIZE], value;
    fill_grid(window, lines);
    for (int k = 0; k < GRID_SIZE; k++) {
        evaluator_run(&rate, lines + k, &value);
        Cell *row = table_add_row(table);
        row[0] = cell_double(lines[k], DIGITS);
        row[1] = cell_double(value, DIGITS);
    }
    return table;
}
