/* The texts of --help. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "cli/command.h"

/* Parts of the overview, which the man page has too. */
extern const char HELP_PURPOSE[], HELP_MODEL[], HELP_STATUSES[];

/* The command's own options and the common ones, as its help lists them. Ends with NULL. */
const Option *const *help_options(Arena *arena, const Command *command);

void help_write_overview(FILE *stream);
void help_write_command(Arena *arena, FILE *stream, const Command *command);

#endif
