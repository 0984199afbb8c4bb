#include "cli/orbit_options.h"

static bool run(Context *context, const Request *request, Result *result) {
    return orbit_command_run(context, request, false, result);
}

const Command COMMAND_ORBITS = {
    .name = "orbits",
    .summary = "the branch of cycles from each Hopf point, with its stability",
    .usage = "MODEL --vary NAME=FROM:TO [--at NAME=VALUE]",
    .description =
        "Follows the periodic solutions born at the Hopf points of the range, uniform\n"
        "or not, and says where each branch ends. 'multiplier' is the largest modulus of\n"
        "a non-trivial Floquet multiplier, over all spatial modes. Events are fold,\n"
        "period-doubling, torus and branch-point. The figure shows amplitude and period,\n"
        "or with --at the cycles themselves. '--mode 0' keeps to the uniform cycles,\n"
        "which is much quicker.\n"
        "With --until it starts from the cycle that a simulation settles on, and needs\n"
        "--vary only to follow that cycle, both ways.\n",
    .example = "orbits mackey-glass --vary tau=0:20 --events",
    .most_ranges = 1,
    .options = (const Option *const[]){ORBIT_OPTIONS, &ORBIT_OPTION_MAX_PERIOD, PLOT_OPTIONS, NULL},
    .run = run,
};
