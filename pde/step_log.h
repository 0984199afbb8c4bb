/* A light record of a run's latest steps, of bounded size: each variable at a few places. */
#ifndef PDE_STEP_LOG_H
#define PDE_STEP_LOG_H

#include "pde/extremes.h"

enum { MOST_SIGNALS = 4 }; /* the mean, both ends of the domain, and a point inside */

typedef struct {
    double base, rise[STAGES];
} Signal;

/* One variable during one step. */
typedef struct {
    double start, end;
    double peak;   /* the largest magnitude */
    double motion; /* the largest change in any cell */
    double spread; /* the largest difference between cells */
    Signal signals[MOST_SIGNALS];
} LogEntry;

typedef struct {
    int variable_count, signal_count;
    const Collocation *method;
    LogEntry *entries; /* a ring, with an entry for each variable in each step */
    int capacity, first, count;
    const Grid *grid; /* that the probes are for */
    Probe probes[MOST_SIGNALS - 1];
} StepLog;

StepLog step_log_new(Arena *arena, int variable_count);

/* Forgets the oldest step if the ring is full. */
void step_log_add(StepLog *steps, const TimeStep *step);

/* Step 0 is the oldest. */
const LogEntry *step_log_entry(const StepLog *steps, int step, int variable);
double step_log_signal(const StepLog *steps, int step, int variable, int signal, double theta);

/* One variable over the steps whose middles lie between two times. */
typedef struct {
    double peak, motion, spread;
    double swing; /* the widest range of any signal */
    int widest;   /* that signal */
    double level; /* the middle of its range */
} Stretch;

Stretch step_log_stretch(const StepLog *steps, int variable, double from, double to);

#endif
