#include "library/run.h"

#include "cli/command.h"
#include "cli/request_read.h"
#include "core/output_file.h"
#include "library/call.h"
#include "library/table.h"

#include <string.h>

typedef struct {
    Job job;
    const Order *order;
    Context *work; /* the command's own */
    const Table *table;
    const hl_table *kept;
} Run;

/* The program's words, but for the operand: that might look like an option, so "" holds its place.
 */
static const char **words_of(Arena *arena, const Order *order, int *count) {
    const char **words = NULL, *space = strchr(order->command, ' ');
    *count = 0;
    *APPEND(arena, words, *count) = text_slice(arena, order->command, strcspn(order->command, " "));
    if (space)
        *APPEND(arena, words, *count) = space + 1;
    if (order->operand)
        *APPEND(arena, words, *count) = "";
    for (int i = 0; i < order->option_count; i++)
        *APPEND(arena, words, *count) = order->options[i];
    return words;
}

static bool check_command(Context *context, const Order *order, const Command *command) {
    const bool has_second_word = strchr(order->command, ' ');
    if (command->sweeps && !has_second_word)
        return context_fail(context, STATUS_BAD_INPUT, "name the command too, as in '%s hopf'",
                            command->name);
    if (!command->sweeps && has_second_word)
        return context_fail(context, STATUS_BAD_INPUT,
                            "'%s' is no command; options are added with hl_analysis_option",
                            order->command);
    return !order->model_text || command->operand == OPERAND_MODEL || command->sweeps ||
           context_fail(context, STATUS_BAD_INPUT,
                        "'%s' takes no model; make it with hl_analysis_open", command->name);
}

static bool read_order(Context *context, const Order *order, Request *request) {
    int count;
    const char **words = words_of(context->arena, order, &count);
    const Command *command = command_find(context, words[0]);
    if (!command || !check_command(context, order, command) ||
        !request_read(context, count, words, request))
        return false;
    request->operand = order->operand;
    request->model_text = order->model_text;
    return request_prepare(context, request);
}

static const Table *table_of_text(Arena *arena, const char *text) {
    Table *table = table_new(arena);
    table_add_columns(table, "text");
    *table_add_row(table) = cell_text(text);
    return table;
}

static void compute(Job *job, Context *context) {
    Run *run = (Run *)job;
    Request request;
    Result result = {0};
    if (!read_order(context, run->order, &request))
        return;
    const char *path = request_value(&request, &OPTION_OUTPUT);
    OutputFile output = {0};
    if ((path && !output_file_open(context, &output, path)) ||
        !request.command->run(context, &request, &result))
        return;
    run->table = result.table ? result.table : table_of_text(context->arena, result.text);
    if (path && result.table)
        table_write(output.stream, request.format, result.table);
    else if (path)
        fputs(result.text, output.stream);
    if ((!path || output_file_commit(context, &output)) && result.figure)
        figure_write(context, result.figure, request_value(&request, &OPTION_PLOT),
                     request_value(&request, &OPTION_PLOT_SCRIPT));
}

static void keep_results(Job *job, Context *outcome) {
    Run *run = (Run *)job;
    const Context *work = run->work;
    for (int i = 0; i < work->note_count; i++)
        context_note(outcome, "%s", work->notes[i]);
    outcome->error = text_copy(outcome->arena, work->error);
    outcome->status = work->status;
    run->kept = run->table ? table_for_caller(outcome->arena, run->table) : NULL;
}

const hl_table *order_run(const Order *order, Context *outcome) {
    Run run = {.job = {compute}, .order = order, .work = context_new()};
    if (!run.work) {
        outcome->status = STATUS_UNDECIDED;
        outcome->error = CONTEXT_OUT_OF_MEMORY;
        return NULL;
    }
    call_guard(run.work, &run.job);
    run.job.run = keep_results;
    call_guard(outcome, &run.job);
    context_free(run.work);
    return run.kept;
}
