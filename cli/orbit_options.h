/* What the commands `orbits` and `patterns` share. */
#ifndef CLI_ORBIT_OPTIONS_H
#define CLI_ORBIT_OPTIONS_H

#include "cli/command.h"
#include "cli/query.h"
#include "cli/simulate_start.h"

extern const Option ORBIT_OPTION_AT, ORBIT_OPTION_PROFILE, ORBIT_OPTION_EVENTS, ORBIT_OPTION_POINTS,
    ORBIT_OPTION_MODE, ORBIT_OPTION_START, ORBIT_OPTION_UNTIL, ORBIT_OPTION_DEPTH,
    ORBIT_OPTION_TOLERANCE, ORBIT_OPTION_MAX_FOLDS, ORBIT_OPTION_MAX_PERIOD;

#define ORBIT_OPTIONS                                                                              \
    &OPTION_VARY, &OPTION_SET, &ORBIT_OPTION_AT, &ORBIT_OPTION_PROFILE, &ORBIT_OPTION_EVENTS,      \
        &ORBIT_OPTION_POINTS, &ORBIT_OPTION_MODE, &ORBIT_OPTION_START, &ORBIT_OPTION_UNTIL,        \
        &OPTION_HISTORY, &ORBIT_OPTION_DEPTH, &ORBIT_OPTION_TOLERANCE, &OPTION_DIGITS,             \
        &OPTION_EQUILIBRIUM, &OPTION_MODES, &ORBIT_OPTION_MAX_FOLDS

/* Follows patterns if `steady`, and otherwise cycles. */
bool orbit_command_run(Context *context, const Request *request, bool steady, Result *result);

#endif
