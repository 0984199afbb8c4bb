#include "cli/help.h"

enum { HELP_COLUMN = 26 };

void help_write_overview(FILE *stream) {
    fputs("hopflab: bifurcations of delayed reaction-diffusion and age-structured models\n\n"
          "Usage: hopflab COMMAND MODEL [OPTION]...\n\n"
          "MODEL is a YAML file, or a name from 'hopflab models'.\n\nCommands:\n",
          stream);
    for (const Command *const *command = COMMANDS; *command; command++)
        fprintf(stream, "  %-16s%s\n", (*command)->name, (*command)->summary);
    fputs("\n'hopflab COMMAND --help' explains a command. To begin:\n"
          "  hopflab hopf fear --vary tau=0:11 --plot fear.png\n\n"
          "Exit status: 0 done, 1 a check came out against, 2 bad input,\n"
          "3 not computed or undecided.\n",
          stream);
}

static void write_option(FILE *stream, const Option *option) {
    const int used = fprintf(stream, "  %s %s", option->name, option->value ? option->value : "");
    fprintf(stream, "%*s", used < HELP_COLUMN ? HELP_COLUMN - used : 1, "");
    for (const char *at = option->help; *at; at++)
        fprintf(stream, "%c%*s", *at, *at == '\n' ? HELP_COLUMN : 0, "");
    putc('\n', stream);
}

void help_write_command(FILE *stream, const Command *command) {
    fprintf(stream, "Usage: hopflab %s %s [OPTION]...\n\n%s\nOptions:\n", command->name,
            command->usage, command->description);
    bool has_own_output = false;
    for (const Option *const *option = command->options; *option; option++) {
        write_option(stream, *option);
        has_own_output = has_own_output || text_equal((*option)->name, OPTION_OUTPUT.name);
    }
    write_option(stream, &OPTION_FORMAT);
    if (!has_own_output)
        write_option(stream, &OPTION_OUTPUT);
    if (command->operand != OPERAND_OPTIONAL_WORD)
        write_option(stream, &OPTION_THREADS);
    fprintf(stream, "\nExample:\n  hopflab %s\n", command->example);
}
