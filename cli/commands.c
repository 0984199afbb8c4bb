#include "cli/command.h"

extern const Command COMMAND_EQUILIBRIA;
extern const Command COMMAND_R0;
extern const Command COMMAND_ROOTS;
extern const Command COMMAND_SFUNCTIONS;
extern const Command COMMAND_HOPF;
extern const Command COMMAND_STABILITY;
extern const Command COMMAND_TURING;
extern const Command COMMAND_BRANCH;
extern const Command COMMAND_MAP;
extern const Command COMMAND_SWITCHING;
extern const Command COMMAND_CHARACTERISTIC;
extern const Command COMMAND_EVALUATE;
extern const Command COMMAND_ORBITS;
extern const Command COMMAND_PATTERNS;
extern const Command COMMAND_SIMULATE;
extern const Command COMMAND_CONFIRM;
extern const Command COMMAND_SWEEP;
extern const Command COMMAND_VERIFY;
extern const Command COMMAND_REPRODUCE;
extern const Command COMMAND_REPORT;
extern const Command COMMAND_MODELS;

/* In the order of the help text. */
// clang-format off
const Command *const COMMANDS[] = {
    &COMMAND_EQUILIBRIA,
    &COMMAND_R0,
    &COMMAND_ROOTS,
    &COMMAND_SFUNCTIONS,
    &COMMAND_HOPF,
    &COMMAND_STABILITY,
    &COMMAND_TURING,
    &COMMAND_BRANCH,
    &COMMAND_MAP,
    &COMMAND_SWITCHING,
    &COMMAND_CHARACTERISTIC,
    &COMMAND_EVALUATE,
    &COMMAND_ORBITS,
    &COMMAND_PATTERNS,
    &COMMAND_SIMULATE,
    &COMMAND_CONFIRM,
    &COMMAND_SWEEP,
    &COMMAND_VERIFY,
    &COMMAND_REPRODUCE,
    &COMMAND_REPORT,
    &COMMAND_MODELS,
    NULL,
};
// clang-format on

bool command_takes(const Command *command, const Option *option) {
    const Option *const *at = command->options;
    while (*at && *at != option)
        at++;
    return *at != NULL;
}

const Command *command_find(Context *context, const char *name) {
    const char *names[LENGTH(COMMANDS)];
    int count = 0;
    for (; COMMANDS[count]; count++)
        names[count] = COMMANDS[count]->name;
    const int index = text_find(name, names, count);
    if (index >= 0)
        return COMMANDS[index];
    const char *hint = text_suggest(context->arena, name, names, count);
    context_fail(context, STATUS_BAD_INPUT, "unknown command '%s'%s", name,
                 *hint ? hint : "; 'hopflab --help' lists the commands");
    return NULL;
}
