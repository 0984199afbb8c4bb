#include "pde/error_check.h"

#include <math.h>

static const double TIGHTENING = 1e-3, LEAST_TIGHTENING = 1e-2;

bool error_check_start(Context *context, ErrorCheck *check, const Model *model,
                       RunSettings settings) {
    if (settings.tolerance * LEAST_TIGHTENING < 0.999 * TIGHTEST_TOLERANCE)
        return context_fail(context, STATUS_BAD_INPUT, "--check needs a tolerance of %g or more",
                            TIGHTEST_TOLERANCE / LEAST_TIGHTENING);
    const RunSettings finer = {.until = settings.until,
                               .tolerance =
                                   fmax(TIGHTENING * settings.tolerance, TIGHTEST_TOLERANCE),
                               .unchecked_grid = true};
    *check = (ErrorCheck){.run = integrator_new(context, model, finer), .settings = settings};
    return check->run != NULL;
}

/* The root mean square over the cells at the end of the step, relative to the variable's largest
   magnitude during it. */
static double difference(const TimeStep *step, const TimeStep *finer, int variable) {
    const int cells = step->grid->cells;
    Arena *scratch = arena_open(step->arena);
    double *got = NEW(scratch, double, 2 * cells), *want = got + cells, size = 0, sum = 0;
    step_profile(finer, variable, step_theta(finer, step->end), finer->grid->blocks);
    if (cells > 1)
        grid_resample(finer->grid, finer->grid->blocks, step->grid, want);
    else
        want[0] = grid_series(finer->grid, finer->grid->blocks)[0];
    step_final_profile(step, variable, got);
    for (int c = 0; c < cells; c++)
        size = fmax(size, fmax(fabs(got[c]), fabs(step->base[variable * cells + c])));
    for (int c = 0; c < cells && size > 1e-270; c++)
        sum += pow((got[c] - want[c]) / size, 2);
    arena_close(scratch);
    return sqrt(sum / cells);
}

bool error_check_follow(ErrorCheck *check, const TimeStep *step) {
    while (!check->step || check->step->end < step->end) {
        check->step = integrator_step(check->run, check->settings.until);
        if (!check->step)
            return false;
    }
    /* The first instants hold the corners of the history, and variables that rise from nothing. */
    if (step->end < 1e-3 * check->settings.until)
        return true;
    for (int i = 0; i < integrator_problem(check->run)->model->variable_count; i++) {
        const double error = difference(step, check->step, i);
        if (error > check->settings.tolerance && check->first_miss == 0)
            check->first_miss = step->end;
        if (error > check->error) {
            check->error = error;
            check->error_time = step->end;
            check->error_variable = i;
        }
    }
    return true;
}

void error_check_close(Context *context, ErrorCheck *check) {
    if (!check->run)
        return;
    const char *name = problem_name(integrator_problem(check->run), check->error_variable);
    if (check->first_miss > 0)
        context_undecided(context,
                          "the error exceeds the tolerance from t = %.4g, and reaches %.1e in '%s' "
                          "at t = %.4g",
                          check->first_miss, check->error, name, check->error_time);
    else if (!context->error)
        context_note(context, "the error stays within the tolerance: at most %.1e", check->error);
    integrator_close(check->run);
}
