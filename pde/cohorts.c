#include "pde/cohorts.h"

#include "pde/band_cell.h"

#include <string.h>

enum { CROWD = 16 };

/* A band smaller than this share of its population, where that is densest, is held to an absolute
   error. */
static const double SMALL_SHARE = 1e-6;

/* One band in all cells. Their panels have the same ends, so that they can move to another grid. */
typedef struct {
    Arena *arena;
    const Band *band;
    AgeProfile *profiles;
    BandCell *cells;
    int crowd; /* the number of panels at which some are next joined */
} BandRow;

struct Cohorts {
    Arena *arena;
    const Problem *problem;
    const Collocation *method;
    const Grid *grid;
    BandRow *rows;         /* by band */
    const double **inputs; /* work space: those of one cell */
    double tolerance, oldest_wanted;
};

static BandRow row_new(Arena *arena, const Band *band, AgeProfile *profiles, int cells) {
    const BandRow row = {arena, band, profiles, NEW(arena, BandCell, cells), CROWD};
    const Hazards hazards = hazards_new(arena, profiles->method, band);
    for (int c = 0; c < cells; c++)
        row.cells[c] = (BandCell){.band = band, .profile = &profiles[c], .hazards = hazards};
    return row;
}

Cohorts *cohorts_new(Context *context, const Past *past, double tolerance, double oldest_wanted) {
    const Problem *problem = past->problem;
    Cohorts *cohorts = NEW(past->arena, Cohorts, 1);
    *cohorts = (Cohorts){.arena = past->arena,
                         .problem = problem,
                         .method = past->method,
                         .grid = past->history_grid,
                         .rows = NEW(past->arena, BandRow, problem->band_count),
                         .inputs = NEW(past->arena, const double *, problem->input_count),
                         .tolerance = tolerance,
                         .oldest_wanted = oldest_wanted};
    for (int k = 0; k < problem->band_count; k++) {
        Arena *arena = arena_open(past->arena);
        const Band *band = &problem->bands[k];
        const AgeSamples samples = past_sample_ages(arena, past, band);
        cohorts->rows[k] = row_new(arena, band, samples.profiles, cohorts->grid->cells);
        if (samples.cut_short) {
            context_fail(context, STATUS_UNDECIDED,
                         "the history of '%s' has too much detail in age to be held; a jump or a "
                         "corner whose age varies with x must be smoothed",
                         problem_name(problem, band->variable));
            return NULL;
        }
    }
    return cohorts;
}

static BandRow resample_row(const Cohorts *cohorts, const BandRow *old, const Grid *grid) {
    Arena *arena = arena_open(cohorts->arena);
    const Grid *old_grid = cohorts->grid;
    double *in = NEW(old->arena, double, old_grid->cells),
           *out = NEW(old->arena, double, grid->cells);
    AgeProfile *profiles = age_profiles_new(arena, cohorts->method, grid->cells);
    for (int p = 0; p < old->profiles->count; p++) {
        for (int c = 0; c < grid->cells; c++)
            age_profile_append(&profiles[c], old->profiles->panels[p]);
        for (int q = 0; q < STAGES; q++) {
            for (int c = 0; c < old_grid->cells; c++)
                in[c] = old->profiles[c].panels[p].density[q];
            grid_resample(old_grid, in, grid, out);
            for (int c = 0; c < grid->cells; c++)
                profiles[c].panels[p].density[q] = out[c];
        }
    }
    const BandRow row = row_new(arena, old->band, profiles, grid->cells);
    for (int c = 0; c < old_grid->cells; c++)
        in[c] = old->cells[c].merged;
    grid_resample(old_grid, in, grid, out);
    for (int c = 0; c < grid->cells; c++)
        row.cells[c].merged = out[c];
    return row;
}

void cohorts_set_grid(Cohorts *cohorts, const Grid *grid) {
    for (int k = 0; k < cohorts->problem->band_count && grid != cohorts->grid; k++) {
        const BandRow old = cohorts->rows[k];
        cohorts->rows[k] = resample_row(cohorts, &old, grid);
        arena_close(old.arena);
    }
    cohorts->grid = grid;
}

void cohorts_total(const Cohorts *cohorts, int unknown, double *values) {
    for (int c = 0; c < cohorts->grid->cells; c++) {
        values[c] = 0;
        for (int k = 0; k < cohorts->problem->band_count; k++) {
            const BandRow *row = &cohorts->rows[k];
            if (row->band->unknown == unknown || row->band->variable == unknown)
                values[c] += row->cells[c].merged + age_profile_mass(&row->profiles[c]);
        }
    }
}

const AgeProfile *cohorts_profiles(const Cohorts *cohorts, int band) {
    return cohorts->rows[band].profiles;
}

void cohorts_begin(Cohorts *cohorts, const TimeStep *step) {
    for (int k = 0; k < cohorts->problem->band_count; k++)
        for (int c = 0; c < cohorts->grid->cells; c++)
            band_cell_begin(&cohorts->rows[k].cells[c], step->start, step->width);
}

void cohorts_advance(Cohorts *cohorts, const double *const *inputs, double *const *births,
                     double *totals) {
    const int cells = cohorts->grid->cells;
    for (int c = 0; c < cells; c++) {
        double flow[STAGES] = {0};
        for (int k = 0; k < cohorts->problem->input_count; k++)
            cohorts->inputs[k] = inputs[k] + c * STAGES;
        for (int k = 0; k < cohorts->problem->band_count; k++) {
            const Band *band = cohorts->rows[k].band;
            double *own = totals + (band->unknown * cells + c) * STAGES;
            double *whole = totals + (band->variable * cells + c) * STAGES;
            if (band->from == 0)
                memcpy(flow, births[band->variable] + c * STAGES, sizeof flow);
            band_cell_advance(&cohorts->rows[k].cells[c], cohorts->inputs, flow, own);
            for (int i = 0; i < STAGES; i++)
                whole[i] = own[i] + (band->from == 0 ? 0 : whole[i]);
        }
    }
}

/* Gives the error in mass allowed in each cell, valid until the grid is next used. */
static const double *allowed_errors(const Cohorts *cohorts, const BandRow *row) {
    double *allowed = cohorts->grid->line, densest = 0;
    for (int c = 0; c < cohorts->grid->cells; c++) {
        double population = 0;
        for (int k = 0; k < cohorts->problem->band_count; k++)
            if (cohorts->rows[k].band->variable == row->band->variable)
                population += fabs(cohorts->rows[k].cells[c].total);
        densest = greater(population, densest);
    }
    for (int c = 0; c < cohorts->grid->cells; c++)
        allowed[c] =
            cohorts->tolerance * (fabs(row->cells[c].total) + SMALL_SHARE * densest) + 1e-290;
    return allowed;
}

double cohorts_error(const Cohorts *cohorts, int *unknown) {
    double worst = 0;
    for (int k = 0; k < cohorts->problem->band_count; k++) {
        const BandRow *row = &cohorts->rows[k];
        const double *allowed = allowed_errors(cohorts, row);
        for (int c = 0; c < cohorts->grid->cells; c++) {
            if (row->cells[c].error / allowed[c] > worst) {
                worst = row->cells[c].error / allowed[c];
                *unknown = row->band->unknown;
            }
        }
    }
    return worst;
}

double cohorts_density(const Cohorts *cohorts, int variable, double time, double age) {
    const BandRow *row = cohorts->rows;
    while (row->band->variable != variable || age >= row->band->to)
        row++;
    double sum = 0;
    for (int c = 0; c < cohorts->grid->cells; c++)
        sum += band_cell_density(&row->cells[c], time, age);
    return sum / cohorts->grid->cells;
}

static void commit_row(const Cohorts *cohorts, BandRow *row) {
    const int cells = cohorts->grid->cells;
    int spent = row->profiles->count;
    for (int c = 0; c < cells; c++) {
        band_cell_commit(&row->cells[c]);
        const int own = band_cell_count_spent(&row->cells[c], cohorts->oldest_wanted,
                                              1e-6 * cohorts->tolerance);
        spent = own < spent ? own : spent;
    }
    for (int c = 0; c < cells; c++)
        band_cell_retire(&row->cells[c], spent);
    if (row->profiles->count > row->crowd) {
        age_profiles_coarsen(row->profiles, cells, allowed_errors(cohorts, row), 0.003);
        row->crowd = CROWD + row->profiles->count * 5 / 4;
    }
    if (row->band->depends_on_age)
        age_profiles_refine(row->profiles, cells, allowed_errors(cohorts, row), 0.1);
}

void cohorts_commit(Cohorts *cohorts) {
    for (int k = 0; k < cohorts->problem->band_count; k++)
        commit_row(cohorts, &cohorts->rows[k]);
}
