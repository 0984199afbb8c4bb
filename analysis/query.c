#include "analysis/query.h"

enum { UNCONFIRMED_DIGITS = 5, CURVE_DIGITS = 10 };

bool query_selects(const Query *query, int number, bool on_boundary) {
    return query->selection == SELECT_INTERIOR
               ? !on_boundary
               : query->selection == SELECT_ALL || query->selection == number;
}

bool query_fail_number(Context *context, int number, int count) {
    return context_fail(context, STATUS_BAD_INPUT,
                        "--equilibrium %d: the model has %d; 'hopflab equilibria' lists them",
                        number, count);
}

bool query_equilibria(const Query *query, EquilibriumList *selected) {
    Context *context = query->system->context;
    const EquilibriumList all = *selected =
        equilibria_find_numbered(query->system, NULL, query->selection == SELECT_INTERIOR);
    if (query->selection > all.count)
        return query_fail_number(context, query->selection, all.count);
    equilibria_report(query->system, &all, query->selection == SELECT_INTERIOR);
    selected->count = 0;
    for (int k = 0; k < all.count; k++)
        if (query_selects(query, all.equilibria[k].number, all.equilibria[k].on_boundary))
            selected->equilibria[selected->count++] = all.equilibria[k];
    if (selected->count == 0 && !all.continuum)
        context_note(context, all.count > 0
                                  ? "there is no interior equilibrium; '--equilibrium all' takes "
                                    "those on the boundary"
                                  : "there is no equilibrium within the bounds, which by default "
                                    "run from 0 upward");
    return true;
}

void query_add_variable_columns(const Query *query, Table *table) {
    for (int i = 0; i < query->system->variable_count; i++)
        table_add_model_column(table, system_input_name(query->system, i));
}

int query_curve_digits(const Query *query) {
    return query->digits < CURVE_DIGITS ? query->digits : CURVE_DIGITS;
}

void query_unconfirmed(const Query *query, const char *what, const double *values, int count,
                       Cell *cells) {
    const int digits = query->digits < UNCONFIRMED_DIGITS ? query->digits : UNCONFIRMED_DIGITS;
    context_undecided(query->system->context,
                      "%s could not be confirmed in higher precision, and is given to %d digits",
                      what, digits);
    for (int i = 0; i < count; i++)
        cells[i] = cell_double(values[i], digits);
}
