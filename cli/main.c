#include "cli/command.h"
#include "cli/help.h"
#include "cli/request_read.h"
#include "core/installation.h"
#include "core/output_file.h"

#include <errno.h>
#include <gsl/gsl_errno.h>
#include <signal.h>
#include <string.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

typedef struct {
    Job job;
    int count;
    const char *const *words;
    int write_error; /* why standard output failed, or 0 */
} Invocation;

static bool is_help(const char *word) {
    return text_equal(word, "--help") || text_equal(word, "-h");
}

/* Answers "--version", "--help", "help COMMAND" and "COMMAND ... --help"; false for any other line.
 */
static bool give_help(Context *context, int count, const char *const *words) {
    if (text_equal(words[0], "--version")) {
        printf("hopflab %s\n", INSTALLATION.version);
        return true;
    }
    const bool leading = is_help(words[0]) || text_equal(words[0], "help");
    bool asked = leading;
    for (int i = 1; i < count; i++)
        asked = asked || is_help(words[i]);
    if (leading && count == 1) {
        help_write_overview(stdout);
    } else if (asked) {
        const Command *command = command_find(context, words[leading ? 1 : 0]);
        if (command)
            help_write_command(context->arena, stdout, command);
    }
    return asked;
}

static void flush_standard_output(Invocation *invocation) {
    if ((fflush(stdout) != 0 || ferror(stdout)) && !invocation->write_error)
        invocation->write_error = errno ? errno : EIO;
}

static void run_invocation(Job *job, Context *context) {
    Invocation *invocation = (Invocation *)job;
    Request request;
    if (give_help(context, invocation->count, invocation->words) ||
        !request_parse(context, invocation->count, invocation->words, &request))
        return;
    const char *path = request_value(&request, &OPTION_OUTPUT);
    OutputFile output = {0};
    if (path && !output_file_open(context, &output, path))
        return;
    TableWriter writer = {.stream = path ? output.stream : stdout, .format = request.format};
    request.writer = &writer;
    Result result = {0};
    if (!request.command->run(context, &request, &result))
        return;
    if (result.table)
        table_write_end(&writer, result.table);
    else
        fputs(result.text, writer.stream);
    flush_standard_output(invocation);
    if (path && !output_file_commit(context, &output))
        return;
    if (result.figure)
        figure_write(context, result.figure, request_value(&request, &OPTION_PLOT),
                     request_value(&request, &OPTION_PLOT_SCRIPT));
    if (result.spent_file && !context->error && !invocation->write_error)
        remove(result.spent_file);
}

/* Continuation opens and closes an arena at every step. Left alone, glibc hands that memory back to
   the system each time, and page faults take a third of the run. */
static void keep_freed_memory(void) {
#ifdef __GLIBC__
    mallopt(M_TRIM_THRESHOLD, 256 << 20);
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
#endif
}

int main(int argc, char **argv) {
    if (argc < 2) {
        help_write_overview(stderr);
        return STATUS_BAD_INPUT;
    }
    keep_freed_memory();
    gsl_set_error_handler_off();
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    Context *context = context_new();
    if (!context) {
        fputs("hopflab: out of memory\n", stderr);
        return STATUS_UNDECIDED;
    }
    Invocation invocation = {{run_invocation}, argc - 1, (const char *const *)argv + 1, 0};
    Status status = context_guard(context, &invocation.job);
    flush_standard_output(&invocation);
    if (invocation.write_error) {
        fprintf(stderr, "hopflab: standard output cannot be written: %s\n",
                strerror(invocation.write_error));
        status = STATUS_UNDECIDED;
    }
    for (int i = 0; i < context->note_count; i++)
        fprintf(stderr, "hopflab: %s\n", context->notes[i]);
    if (context->error)
        fprintf(stderr, "hopflab: %s\n", context->error);
    context_free(context);
    return (int)status;
}
