/* The texts of --help. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "cli/command.h"

void help_write_overview(FILE *stream);
void help_write_command(FILE *stream, const Command *command);

#endif
