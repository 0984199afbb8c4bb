/* Runs a model forward in time, a step at a time. */
#ifndef PDE_INTEGRATOR_H
#define PDE_INTEGRATOR_H

#include "pde/problem.h"
#include "pde/step.h"

#define LOOSEST_TOLERANCE 1e-3
#define DEFAULT_TOLERANCE 1e-6
#define TIGHTEST_TOLERANCE 1e-13

typedef struct {
    double until;         /* sets the time scale; a run may go on beyond it */
    double tolerance;     /* relative, for each step and for the grid */
    int cells;            /* 0 to choose them by the tolerance */
    double oldest_wanted; /* the greatest age of a density asked for; NaN: the age 1% reach */
    double fixed_step;    /* 0 to choose steps by the tolerance */
    bool unchecked_grid;  /* say nothing if fixed cells miss the tolerance */
} RunSettings;

typedef struct {
    long steps, rejected_steps, iterations;
    int most_cells;
} RunWork;

typedef struct Integrator Integrator;

/* The model comes from model_bind, and has been through history_complete. NULL after recording an
   error. */
Integrator *integrator_new(Context *context, const Model *model, RunSettings settings);

/* Also tells the context if the grid fell short of the tolerance. */
void integrator_close(Integrator *run);

/* The next step, ending no later than `limit`. Its first unknowns are the model's variables. It is
   valid until the next call. NULL after recording an error. */
const TimeStep *integrator_step(Integrator *run, double limit);

/* Multiplies the state's departure from a uniform one, the last step included. False, with nothing
   changed, for a model with ages, and while a delay still reaches into the history. */
bool integrator_magnify(Integrator *run, const double *centre, double factor);

/* The spatial mean at a time up to the longest delay before the last step. */
double integrator_past_mean(const Integrator *run, int variable, double time);

/* The spatial mean of u(time, age) for a variable with ages, at a time inside the last step. */
double integrator_density(const Integrator *run, int variable, double time, double age);

/* Rounds to the variable's bound a value that lies past it by less than the error of a profile
   with this peak. Tells the context, once, of a value that lies further out. */
double integrator_confine(Integrator *run, int variable, double time, double value, double peak);

double integrator_oldest_age(const Integrator *run);
const Problem *integrator_problem(const Integrator *run);
RunWork integrator_work(const Integrator *run);

/* Relative changes below this are the integrator's own. */
double integrator_noise(const Integrator *run);

#endif
