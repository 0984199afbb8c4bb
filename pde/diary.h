/* A light record of a run's latest steps, of bounded size: each variable at a few places. */
#ifndef PDE_DIARY_H
#define PDE_DIARY_H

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
} Mark;

typedef struct {
    int variable_count, signal_count;
    const Collocation *method;
    Mark *marks; /* a ring, with a mark for each variable in each step */
    int capacity, first, count;
    const Grid *grid; /* that the probes are for */
    Probe probes[MOST_SIGNALS - 1];
} Diary;

Diary diary_new(Arena *arena, int variable_count);

/* Forgets the oldest step if the ring is full. */
void diary_add(Diary *diary, const TimeStep *step);

/* Step 0 is the oldest. */
const Mark *diary_mark(const Diary *diary, int step, int variable);
double diary_signal(const Diary *diary, int step, int variable, int signal, double theta);

/* One variable over the steps whose middles lie between two times. */
typedef struct {
    double peak, motion, spread;
    double swing; /* the widest range of any signal */
    int widest;   /* that signal */
    double level; /* the middle of its range */
} Stretch;

Stretch diary_stretch(const Diary *diary, int variable, double from, double to);

#endif
