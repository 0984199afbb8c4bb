/* What a command is. Each has a file, cli/command_NAME.c, and a line in cli/commands.c. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "cli/request.h"
#include "core/table.h"
#include "plots/figure.h"

typedef struct {
    Table *table;
    const char *text;       /* printed as it is, in place of a table */
    Figure *figure;         /* made only if request->wants_figure */
    const char *spent_file; /* to remove once the table and the figure are written, or NULL */
} Result;

typedef enum { OPERAND_MODEL, OPERAND_WORD, OPERAND_OPTIONAL_WORD } OperandKind;

typedef struct Command {
    const char *name;
    const char *summary;     /* one line, for the list of commands */
    const char *usage;       /* what follows the name */
    const char *description; /* lines of at most 80 characters */
    const char *example;     /* what follows "hopflab " */
    OperandKind operand;
    bool runs_others; /* and so cannot be run from a claims file */
    bool sweeps;      /* names a command before its operand, and takes its options too */
    int fewest_ranges, most_ranges; /* how often --vary is given */
    const Option *const *options;   /* ends with NULL; all take --format, --output, --threads */
    bool (*run)(Context *context, const Request *request, Result *result);
} Command;

/* Ends with NULL. */
extern const Command *const COMMANDS[];

/* NULL after recording an error. */
const Command *command_find(Context *context, const char *name);

bool command_takes(const Command *command, const Option *option);

#endif
