#include "pde/breakdown.h"

#include <math.h>

/* Below the first size errors are no longer relative. The second is a growth in powers of e. */
static const double LOST = 1e-280, COMEBACK = 100;

static double peak_at_start(const TimeStep *step, int unknown) {
    return grid_contrast(step->grid, step->base + unknown * step->grid->cells).peak;
}

static bool has_exploded(const Past *past, const TimeStep *step, int unknown) {
    const Grid *grid = past->history_grid;
    const double initial = grid_contrast(grid, past->at_zero + unknown * grid->cells).peak;
    return peak_at_start(step, unknown) > 1e5 * (initial > 0 ? initial : 1);
}

static void note_backward_diffusion(Context *context, const LinearTerms *linear) {
    for (int i = 0; i < linear->problem->unknown_count; i++) {
        const double *coefficients = linear_terms_diffusion(linear, i, i);
        bool negative = false;
        for (int c = 0; coefficients && c < linear->cells; c++)
            negative = negative || coefficients[c] < 0;
        if (negative)
            context_note(context, "the coefficient of lap(%s) in its own equation is negative",
                         problem_name(linear->problem, i));
    }
}

void breakdown_report(Context *context, const Stages *stages, const TimeStep *step, Trial trial) {
    const Past *past = stages->past;
    note_backward_diffusion(context, &stages->linear);
    int culprit = trial.culprit;
    for (int i = 0; i < past->problem->unknown_count && !has_exploded(past, step, culprit); i++)
        culprit = has_exploded(past, step, i) && peak_at_start(step, i) > 1e100 ? i : culprit;
    const char *name = problem_name(past->problem, culprit);
    const double size = peak_at_start(step, culprit);
    if (has_exploded(past, step, culprit))
        context_fail(context, STATUS_UNDECIDED,
                     "blow-up at t = %.7g: '%s' has reached %.2g in size", step->start, name, size);
    else if (trial.kind == TRIAL_NOT_FINITE)
        context_fail(context, STATUS_UNDECIDED,
                     "the rate of '%s' is not a finite number at t = %.7g, where |%s| = %.3g; look "
                     "for a division by zero, or a root or logarithm of a negative number",
                     name, step->start, name, size);
    else
        context_fail(context, STATUS_UNDECIDED,
                     "the step collapsed at t = %.7g, where |%s| = %.3g: the rate of '%s' jumps or "
                     "grows without bound there",
                     step->start, name, size, name);
}

void breakdown_watch_underflow(Context *context, const Stages *stages, const TimeStep *step,
                               Underflow *underflows) {
    const Problem *problem = stages->past->problem;
    for (int i = 0; i < problem->model->variable_count; i++) {
        Underflow *underflow = &underflows[i];
        const bool present = peak_at_start(step, i) > LOST;
        if (underflow->time > 0) {
            underflow->growth += step->width * linear_terms_own_growth(&stages->linear, i);
        } else if (underflow->was_present && !present) {
            underflow->time = step->start;
            context_note(context, "'%s' falls below %g at t = %.4g, and counts as extinct",
                         problem_name(problem, i), LOST, step->start);
        }
        underflow->was_present = underflow->was_present || present;
        if (underflow->time > 0 && underflow->growth > COMEBACK && !underflow->reported) {
            underflow->reported = true;
            context_undecided(context,
                              "'%s' would come back from there by t = %.4g; write the equation for "
                              "its logarithm to follow it",
                              problem_name(problem, i), step->end);
        }
    }
}
