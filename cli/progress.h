/* A progress bar with the time left, on standard error if that is a terminal. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include "cli/request.h"

typedef struct {
    const char *label;
    bool enabled, shown;
    double started, last_drawn; /* seconds */
    double done_before;         /* by an earlier run */
} Progress;

/* Seconds, from some fixed moment. */
double progress_clock(void);

/* A command that another one called has none. */
Progress progress_start(const Request *request, const char *label);

/* `done` runs from 0 to 1. A short job shows nothing. */
void progress_update(Progress *progress, double done);

/* In place of the bar, for steps whose lengths cannot be foreseen. */
void progress_name_step(Progress *progress, const char *step);

/* Call before anything else is written to the terminal. */
void progress_erase(Progress *progress);

#endif
