#include "cli/help.h"

enum { HELP_COLUMN = 26 };

const char HELP_PURPOSE[] = "bifurcations of delayed reaction-diffusion and age-structured models";
const char HELP_MODEL[] = "MODEL is a YAML file, or a name from 'hopflab models'.";
const char HELP_STATUSES[] = "0 done, 1 a check came out against, 2 bad input,\n"
                             "3 not computed or undecided.";

const Option *const *help_options(Arena *arena, const Command *command) {
    const Option **options = NULL;
    int count = 0;
    bool has_own_output = false;
    for (const Option *const *option = command->options; *option; option++) {
        *APPEND(arena, options, count) = *option;
        has_own_output = has_own_output || text_equal((*option)->name, OPTION_OUTPUT.name);
    }
    *APPEND(arena, options, count) = &OPTION_FORMAT;
    if (!has_own_output)
        *APPEND(arena, options, count) = &OPTION_OUTPUT;
    if (command->operand != OPERAND_OPTIONAL_WORD)
        *APPEND(arena, options, count) = &OPTION_THREADS;
    *APPEND(arena, options, count) = NULL;
    return options;
}

void help_write_overview(FILE *stream) {
    fprintf(stream,
            "hopflab: %s\n\nUsage: hopflab COMMAND MODEL [OPTION]...\n"
            "       hopflab --version\n\n%s\n\nCommands:\n",
            HELP_PURPOSE, HELP_MODEL);
    for (const Command *const *command = COMMANDS; *command; command++)
        fprintf(stream, "  %-16s%s\n", (*command)->name, (*command)->summary);
    fprintf(stream,
            "\n'hopflab COMMAND --help' explains a command. To begin:\n"
            "  hopflab hopf fear --vary tau=0:11 --plot fear.png\n\nExit status: %s\n",
            HELP_STATUSES);
}

static void write_option(FILE *stream, const Option *option) {
    const int used = fprintf(stream, "  %s %s", option->name, option->value ? option->value : "");
    fprintf(stream, "%*s", used < HELP_COLUMN ? HELP_COLUMN - used : 1, "");
    for (const char *at = option->help; *at; at++)
        fprintf(stream, "%c%*s", *at, *at == '\n' ? HELP_COLUMN : 0, "");
    putc('\n', stream);
}

void help_write_command(Arena *arena, FILE *stream, const Command *command) {
    fprintf(stream, "Usage: hopflab %s %s [OPTION]...\n\n%s\nOptions:\n", command->name,
            command->usage, command->description);
    for (const Option *const *option = help_options(arena, command); *option; option++)
        write_option(stream, *option);
    fprintf(stream, "\nExample:\n  hopflab %s\n", command->example);
}
