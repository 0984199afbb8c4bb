#include "cli/orbit_options.h"

static bool run(Context *context, const Request *request, Result *result) {
    return orbit_command_run(context, request, true, result);
}

const Command COMMAND_PATTERNS = {
    .name = "patterns",
    .summary = "the non-uniform steady states from each Turing point",
    .usage = "MODEL --vary NAME=FROM:TO [--at NAME=VALUE]",
    .description =
        "Follows the steady patterns born at the Turing points of the range, with their\n"
        "stability against all spatial modes, delays included. An even mode gives two\n"
        "curves, with peaks or with troughs at the walls. Events are fold, hopf and\n"
        "branch-point. The figure shows each variable's extremes, or with --at the\n"
        "patterns themselves.\n"
        "With --until it starts from the pattern that a simulation settles on, and needs\n"
        "--vary only to follow that pattern, both ways.\n",
    .example = "patterns brusselator --vary b=2:3.2 --events",
    .most_ranges = 1,
    .options = (const Option *const[]){ORBIT_OPTIONS, PLOT_OPTIONS, NULL},
    .run = run,
};
