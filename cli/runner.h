/* Runs command lines that come from a file, inside this process. Such a line can only compute: it
   names no file to write, and no command that runs others. */
#ifndef CLI_RUNNER_H
#define CLI_RUNNER_H

#include "cli/command.h"
#include "models/claims.h"

typedef struct {
    int digits;  /* at least so many, where the command takes --digits; 0 for its own choice */
    bool figure; /* draw it */
    /* If not NULL, is run on the request in place of its command. */
    bool (*instead)(Context *context, const Request *request, Result *result);
} Wishes;

typedef struct {
    CommandLine line;
    Wishes wishes;
    const Command *command; /* NULL if the line could not be read */
    const char *varied;     /* the parameter of its only --vary, or NULL */
    Status status;
    const char *trouble; /* why the table is missing or not to be trusted, or NULL */
    const char **notes;
    int note_count;
    const Table *table;
    Picture picture;
    Status picture_status; /* STATUS_OK, unless a figure that was wished for is missing */
    const char *picture_trouble;
} Answer;

/* Remembers its answers, so that no line is computed twice. Start it with its arena and threads. */
typedef struct {
    Arena *arena;
    bool certify; /* claims are judged by proved tables, where their commands have them */
    int threads;  /* as in a Context; a line cannot change it */
    const Answer **answers;
    int count;
} Runner;

const Answer *runner_run(Runner *runner, CommandLine line, Wishes wishes);

/* A copy of the line with an option at its end; `value` is NULL for a switch. */
CommandLine command_line_with(Arena *arena, CommandLine line, const char *option,
                              const char *value);

/* Another command, with the same model and only the uses of these options. `kept` ends with NULL.
 */
CommandLine command_line_derive(Arena *arena, CommandLine line, const char *command,
                                const Option *const *kept);

/* "hopflab COMMAND MODEL ...", quoted for a shell. */
const char *command_line_text(Arena *arena, CommandLine line);

#endif
