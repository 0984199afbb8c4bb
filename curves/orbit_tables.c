#include "curves/orbit_tables.h"

enum { LABELS = 4 };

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
    if (family_has_parameter(system))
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

static void add_point_row(const Query *query, const OrbitPoint *point, int curve, bool steady,
                          Table *table) {
    Cell *cell = table_add_row(table);
    *cell++ = cell_integer(curve);
    *cell++ = cell_integer(point->mode);
    if (family_has_parameter(query->system))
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

Table *orbit_table(const Query *query, const OrbitBranches *branches, bool steady,
                   bool events_only) {
    Table *table = branch_table_new(query->system, steady);
    for (int number = 1; number <= branches->count; number++) {
        const OrbitCurve *curve = branches->curves[number - 1];
        for (int k = 0; k < curve->point_count; k++)
            if (!events_only || *curve->points[k].event)
                add_point_row(query, &curve->points[k], number, steady, table);
    }
    return table;
}

static double domain_length(const System *system, double parameter) {
    double length = M_PI;
    if (system->model->length != NODE_NONE) {
        const Evaluator evaluator = evaluator_new(
            system->arena,
            program_compile(system->arena, system->tape, system->inputs + system->variable_count,
                            family_has_parameter(system), &system->model->length, 1));
        evaluator_run(&evaluator, &parameter, &length);
    }
    return length;
}

/* `labels` are the first cells of each row. */
static void add_profile_rows(const Query *query, const OrbitSpecimen *specimen,
                             const OrbitPoint *point, const Cell *labels, int steps, Table *table) {
    const OrbitFamily *family = specimen->family;
    const Orbit *orbit = specimen->orbit;
    const bool has_space =
        table->column_count > LABELS + !family->steady + query->system->variable_count;
    const double length = domain_length(query->system, point->parameter.value);
    double *profile = NEW(table->arena, double, orbit->width);
    for (int instant = 0; instant <= (family->steady ? 0 : steps); instant++) {
        const double time = point->period.value * instant / steps;
        orbit_profile(orbit, (double)instant / steps, profile);
        for (int place = 0; place <= (family->base > 0 ? steps : 0); place++) {
            Cell *cell = table_add_row(table);
            for (int k = 0; k < LABELS; k++)
                *cell++ = labels[k];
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

bool orbit_profiles_vary_in_space(const OrbitBranches *branches) {
    for (int k = 0; k < branches->count; k++)
        if (branches->curves[k]->specimen_count > 0 &&
            branches->curves[k]->specimens->family->base > 0)
            return true;
    return false;
}

Table *orbit_profile_table(const Query *query, const OrbitBranches *branches, bool steady,
                           int steps) {
    Table *table = table_new(query->system->arena);
    table_add_columns(table,
                      steady ? "solution curve mode stability" : "solution curve mode stability t");
    if (steady || orbit_profiles_vary_in_space(branches))
        table_add_columns(table, "x");
    query_add_variable_columns(query, table);
    for (int number = 1, solution = 1; number <= branches->count; number++) {
        const OrbitCurve *curve = branches->curves[number - 1];
        for (int k = 0; k < curve->specimen_count; k++) {
            const OrbitPoint *point = &curve->points[k];
            const Cell labels[LABELS] = {cell_integer(solution++), cell_integer(number),
                                         cell_integer(point->mode), cell_text(point->stability)};
            add_profile_rows(query, &curve->specimens[k], point, labels, steps, table);
        }
    }
    return table;
}
