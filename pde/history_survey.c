#include "pde/history_survey.h"

enum {
    /* A history is looked at on this rung, and a total over ages, which costs more, on a lower.
       If a small grid holds all that is seen there, no transform needs planning. */
    SURVEY_RUNG = 16,
    TOTALS_SURVEY_RUNG = 10,
    SURVEY_TIMES = 5,
};

static int survey_rung(const Problem *problem, int unknown) {
    return problem_is_total(problem, unknown) ? TOTALS_SURVEY_RUNG : SURVEY_RUNG;
}

/* Leaves the samples in the grid's `blocks`. */
static Need need_on_rung(const HistorySurvey *survey, const Past *past, int unknown, double t,
                         int rung) {
    const Grid *grid = ladder_grid(survey->ladder, rung);
    past_sample(past, unknown, t, grid, grid->blocks);
    return resolution_of_profile(grid, grid->blocks, survey->tolerance, false);
}

static bool holds_between_cells(const HistorySurvey *survey, const Past *past, int unknown,
                                double t) {
    const Grid *grid = ladder_grid(survey->ladder, SMALL_RUNG);
    const int places = resolution_cells(survey_rung(past->problem, unknown));
    const double allowed = survey->tolerance / 4 * grid_contrast(grid, grid->blocks).trough;
    for (int k = 0; k < places; k++) {
        const double x = (k + 0.5) * grid->length / places;
        if (!(fabs(past_formula(past, unknown, t, x) - grid_value_at(grid, grid->blocks, x)) <=
              allowed))
            return false;
    }
    return true;
}

static int rung_for_formula(const HistorySurvey *survey, const Past *past, int unknown, double t) {
    Need need = need_on_rung(survey, past, unknown, t, SMALL_RUNG);
    if (need.rung < SMALL_RUNG && holds_between_cells(survey, past, unknown, t))
        return need.rung;
    const int usual = survey_rung(past->problem, unknown);
    need = need_on_rung(survey, past, unknown, t, usual);
    if (need.rung <= usual)
        return need.rung;
    need = need_on_rung(survey, past, unknown, t, survey->top_rung);
    if (need.rung <= survey->top_rung)
        return need.rung;
    context_note(survey->context,
                 "the history of '%s' has a jump, a corner, or a slope at the boundary; %d cells "
                 "hold it only to %.0e",
                 problem_name(past->problem, unknown), resolution_cells(survey->top_rung),
                 need.error);
    return survey->top_rung;
}

static int rung_for_history(const HistorySurvey *survey, const Past *past) {
    int rung = 0;
    for (int i = 0; i < past->problem->unknown_count; i++) {
        const int variable = past->problem->owners[i];
        const int times = !past->varies_in_x[variable] ? 0
                          : past->changes[variable]    ? SURVEY_TIMES
                                                       : 1;
        for (int k = 0; k < times; k++) {
            const double t = -sqrt(k / (SURVEY_TIMES - 1.0)) * past->problem->longest_delay;
            const int needed = rung_for_formula(survey, past, i, t);
            rung = needed > rung ? needed : rung;
        }
    }
    return rung;
}

/* NaN if the densities cannot be sampled. */
static double density_error(const Past *past, const Band *band) {
    const Grid *grid = past->history_grid;
    Arena *scratch = arena_open(past->arena);
    const AgeSamples samples = past_sample_ages(scratch, past, band);
    const double error =
        samples.cut_short ? NAN : resolution_of_densities(grid, samples.profiles, grid->cells);
    arena_close(scratch);
    return error;
}

static Shortfall worst_density(const HistorySurvey *survey, const Past *past) {
    Shortfall worst = {0};
    for (int k = 0; k < past->problem->band_count && past->history_grid->cells > 1; k++) {
        const Band *band = &past->problem->bands[k];
        const double error = past->varies_in_x[band->variable] ? density_error(past, band) : 0;
        if (error > fmax(survey->tolerance, worst.error))
            worst = (Shortfall){error, 0, band->variable};
    }
    return worst;
}

int history_survey_choose(const HistorySurvey *survey, Past *past, Shortfall *shortfall) {
    for (int rung = rung_for_history(survey, past);;
         rung = rung + 2 < survey->top_rung ? rung + 2 : survey->top_rung) {
        past_set_history_grid(past, ladder_grid(survey->ladder, rung));
        *shortfall = worst_density(survey, past);
        if (shortfall->error == 0 || rung == survey->top_rung)
            return rung;
    }
}

Shortfall history_survey_check(const HistorySurvey *survey, const Past *past) {
    Shortfall shortfall = worst_density(survey, past);
    for (int i = 0; i < past->problem->unknown_count; i++) {
        if (!past->varies_in_x[past->problem->owners[i]])
            continue;
        const Grid *grid = ladder_grid(survey->ladder, survey_rung(past->problem, i));
        past_sample(past, i, 0, grid, grid->blocks);
        const double error = resolution_error(grid, grid->blocks, past->history_grid->cells);
        if (error > fmax(survey->tolerance, shortfall.error))
            shortfall = (Shortfall){error, 0, i};
    }
    return shortfall;
}
