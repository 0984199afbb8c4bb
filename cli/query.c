#include "cli/query.h"

const Option OPTION_MODES = {"--modes", "N",
                             "the last mode to cover, where a species that does\n"
                             "not diffuse leaves the modes without a bound",
                             false};

bool query_from_request(Context *context, const Request *request, Query *query) {
    enum { HIGHEST_NUMBER = 1000000 };
    *query = (Query){NULL, request->digits, SELECT_INTERIOR, MODES_AS_NEEDED};
    const char *selection = request_value(request, &OPTION_EQUILIBRIUM);
    if (selection && text_equal(selection, "all"))
        query->selection = SELECT_ALL;
    else if (!request_integer(context, request, &OPTION_EQUILIBRIUM, 1, HIGHEST_NUMBER,
                              &query->selection))
        return false;
    if (!request_integer(context, request, &OPTION_MODES, 0, LIMIT_MODES, &query->highest_mode))
        return false;
    query->system = system_new(context, request->model, request->ranges, request->range_count);
    return query->system != NULL;
}

bool query_along_range(Context *context, const Request *request, Query *query, ArcList *arcs) {
    return query_from_request(context, request, query) && system_require_pencil(query->system) &&
           arcs_select(query, arcs);
}

bool query_for_crossings(Context *context, const Request *request, Query *query, ArcList *arcs) {
    return query_from_request(context, request, query) && system_require_roots(query->system) &&
           arcs_select(query, arcs);
}

void query_include_boundary(Query *query) {
    if (query->selection == SELECT_INTERIOR)
        query->selection = SELECT_ALL;
}

Query query_for_figure(Query query) {
    query.digits = DEFAULT_DIGITS;
    return query;
}

Span span_of_range(Range range) {
    return (Span){range.from, range.to};
}
