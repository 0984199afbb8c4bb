/* The history that `simulate` starts from. */
#ifndef CLI_SIMULATE_START_H
#define CLI_SIMULATE_START_H

#include "cli/request.h"

extern const Option OPTION_HISTORY, OPTION_START;

/* The request's model, bound, with a complete history. NULL after recording an error. */
const Model *simulate_start(Context *context, const Request *request);

#endif
