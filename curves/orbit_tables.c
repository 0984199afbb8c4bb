#include "curves/orbit_tables.h"

static Cell estimate_cell(const Query *query, Estimate estimate) {
    const double size = fabs(estimate.value);
    if (size < estimate.error)
        return cell_integer(0);
    const double known = estimate.error > 0 ? log10(size / estimate.error) + 0.3 : DBL_DIG;
    return cell_double(estimate.value,
                       (int)greater(1, lesser(known, lesser(query->digits, DBL_DIG))));
}

/* Only a multiplier that is surely small may be given as 0. */
static Cell multiplier_cell(const Query *query, Estimate multiplier) {
    return multiplier.error > greater(0.01, 0.5 * multiplier.value)
               ? (Cell){.kind = CELL_EMPTY}
               : estimate_cell(query, multiplier);
}

static Cell count_cell(int count) {
    return count < 0 ? (Cell){.kind = CELL_EMPTY} : cell_integer(count);
}

static Table *branch_table_new(const System *system, bool steady) {
    Table *table = table_new(system->arena);
    table_add_columns(table, "curve mode");
    table_add_model_column(table, system->ranges->name);
    if (!steady)
        table_add_columns(table, "period");
    for (int i = 0; i < 2 * system->variable_count; i++)
        table_add_model_column(table,
                               text_format(system->arena, "%s_%s", system_input_name(system, i / 2),
                                           i % 2 ? "max" : "min"));
    table_add_columns(table, steady
                                 ? "stability event unstable_roots"
                                 : "multiplier stability event unstable_multipliers critical_mode");
    return table;
}

Table *orbit_table(const Query *query, const OrbitBranches *branches, bool steady,
                   bool events_only) {
    Table *table = branch_table_new(query->system, steady);
    for (int k = 0; k < branches->point_count; k++) {
        const OrbitPoint *point = &branches->points[k];
        if (events_only && !*point->event)
            continue;
        Cell *cell = table_add_row(table);
        *cell++ = cell_integer(point->curve);
        *cell++ = cell_integer(point->mode);
        *cell++ = estimate_cell(query, point->parameter);
        if (!steady)
            *cell++ = estimate_cell(query, point->period);
        for (int i = 0; i < 2 * query->system->variable_count; i++)
            *cell++ = estimate_cell(query, point->extremes[i]);
        if (!steady)
            *cell++ = multiplier_cell(query, point->multiplier);
        *cell++ = cell_text(point->stability);
        *cell++ = *point->event ? cell_text(point->event) : (Cell){.kind = CELL_EMPTY};
        *cell++ = count_cell(point->unstable);
        if (!steady)
            *cell = count_cell(point->critical_mode);
    }
    return table;
}

static double domain_length(const System *system, double parameter) {
    double length = M_PI;
    if (system->model->length != NODE_NONE) {
        const Evaluator evaluator =
            evaluator_new(system->arena, program_compile(system->arena, system->tape,
                                                         system->inputs + system->variable_count, 1,
                                                         &system->model->length, 1));
        evaluator_run(&evaluator, &parameter, &length);
    }
    return length;
}

static void add_profile_rows(const OrbitBranches *branches, int index, int steps, bool has_space,
                             Table *table) {
    const OrbitSpecimen *specimen = &branches->specimens[index];
    const OrbitFamily *family = specimen->family;
    const Query *query = family->query;
    const Orbit *orbit = specimen->orbit;
    const OrbitPoint *point = &branches->points[index];
    const double length = domain_length(query->system, point->parameter.value);
    double *profile = NEW(table->arena, double, orbit->width);
    for (int instant = 0; instant <= (family->steady ? 0 : steps); instant++) {
        const double time = point->period.value * instant / steps;
        orbit_profile(orbit, (double)instant / steps, profile);
        for (int place = 0; place <= (family->base > 0 ? steps : 0); place++) {
            Cell *cell = table_add_row(table);
            *cell++ = cell_integer(index + 1);
            *cell++ = cell_integer(specimen->curve);
            *cell++ = cell_integer(family->base);
            *cell++ = cell_text(specimen->stability);
            if (!family->steady)
                *cell++ = estimate_cell(query, (Estimate){time, family->tolerance * time});
            if (family->base > 0)
                *cell = estimate_cell(query, (Estimate){length * place / steps, 0});
            cell += has_space;
            for (int i = 0; i < query->system->variable_count; i++) {
                const StateChart chart = family->kinetics->charts[i];
                const double value =
                    orbit_variable(family, orbit, profile, i, (double)place / steps);
                const double size = chart.logarithmic ? value - chart.offset
                                                      : greater(-point->extremes[2 * i].value,
                                                                point->extremes[2 * i + 1].value);
                *cell++ = estimate_cell(query, (Estimate){value, family->tolerance * size});
            }
        }
    }
}

Table *orbit_profile_table(const Query *query, const OrbitBranches *branches, bool steady,
                           int steps) {
    bool has_space = steady;
    for (int k = 0; k < branches->specimen_count; k++)
        has_space = has_space || branches->specimens[k].family->base > 0;
    Table *table = table_new(query->system->arena);
    table_add_columns(table,
                      steady ? "solution curve mode stability" : "solution curve mode stability t");
    if (has_space)
        table_add_columns(table, "x");
    query_add_variable_columns(query, table);
    for (int k = 0; k < branches->specimen_count; k++)
        add_profile_rows(branches, k, steps, has_space, table);
    return table;
}
