#include "cli/runner.h"

#include "cli/request_read.h"
#include "core/limits.h"
#include "models/catalog.h"

#include <string.h>

CommandLine command_line_with(Arena *arena, CommandLine line, const char *option,
                              const char *value) {
    CommandLine longer = {.model = line.model};
    for (int i = 0; i < line.count; i++)
        *APPEND(arena, longer.words, longer.count) = line.words[i];
    *APPEND(arena, longer.words, longer.count) = option;
    if (value)
        *APPEND(arena, longer.words, longer.count) = value;
    return longer;
}

CommandLine command_line_derive(Arena *arena, CommandLine line, const char *command,
                                const Option *const *kept) {
    CommandLine derived =
        command_line_with(arena, (CommandLine){.model = line.model}, command, NULL);
    for (int i = 1; i < line.count; i++)
        for (const Option *const *option = kept; *option; option++) {
            const char *word = line.words[i];
            const size_t length = strlen((*option)->name);
            if (strcspn(word, "=") != length || strncmp(word, (*option)->name, length) != 0)
                continue;
            *APPEND(arena, derived.words, derived.count) = word;
            if (!word[length] && (*option)->value && i + 1 < line.count)
                *APPEND(arena, derived.words, derived.count) = line.words[i + 1];
        }
    return derived;
}

static const char *quoted(Arena *arena, const char *word) {
    static const char PLAIN[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=:.,/";
    if (*word && !word[strspn(word, PLAIN)])
        return word;
    char *text = NEW(arena, char, 4 * strlen(word) + 3), *end = stpcpy(text, "'");
    for (; *word; word++)
        end = *word == '\'' ? stpcpy(end, "'\\''") : stpncpy(end, word, 1);
    *end = '\'';
    return text;
}

const char *command_line_text(Arena *arena, CommandLine line) {
    size_t length = 4 * strlen(line.model.name) + sizeof "hopflab ''";
    for (int i = 0; i < line.count; i++)
        length += 4 * strlen(line.words[i]) + sizeof "''";
    char *text = NEW(arena, char, length), *end = stpcpy(text, "hopflab");
    for (int i = 0; i < line.count; i++) {
        end = stpcpy(stpcpy(end, " "), quoted(arena, line.words[i]));
        if (i == 0)
            end = stpcpy(stpcpy(end, " "), quoted(arena, line.model.name));
    }
    return text;
}

typedef struct {
    Job job;
    Answer *answer;
    Arena *keep; /* outlives the job's own context */
    Result result;
} Attempt;

static bool names_a_file(const Option *option) {
    return option->value && (strstr(option->value, "FILE") || strstr(option->value, "DIR"));
}

static bool read_request(Context *context, CommandLine line, Request *request) {
    const Command *command = command_find(context, line.words[0]);
    if (!command)
        return false;
    if (command->operand != OPERAND_MODEL || command->runs_others)
        return context_fail(context, STATUS_BAD_INPUT, "'%s' cannot be run from a claims file",
                            command->name);
    const char **words = NEW(context->arena, const char *, line.count + 1);
    words[0] = line.words[0];
    words[1] = line.model.name;
    for (int i = 1; i < line.count; i++)
        words[i + 1] = line.words[i];
    if (!request_read(context, line.count + 1, words, request))
        return false;
    for (int i = 0; i < request->argument_count; i++)
        if (names_a_file(request->arguments[i].option))
            return context_fail(context, STATUS_BAD_INPUT, "%s is not allowed in a claims file",
                                request->arguments[i].option->name);
    request->model_text =
        line.model.in_catalog ? catalog_text(context->arena, line.model.name) : line.model.text;
    return request_prepare(context, request);
}

static void run_attempt(Job *job, Context *context) {
    Attempt *attempt = (Attempt *)job;
    Answer *answer = attempt->answer;
    const Wishes wishes = answer->wishes;
    const int threads = context->threads;
    Request request;
    if (!read_request(context, answer->line, &request))
        return;
    context->threads = threads;
    answer->command = request.command;
    if (request.range_count == 1)
        answer->varied = text_copy(attempt->keep, request.ranges[0].name);
    if (wishes.digits > request.digits && command_takes(request.command, &OPTION_DIGITS))
        request.digits = wishes.digits < LIMIT_DIGITS ? wishes.digits : LIMIT_DIGITS;
    request.wants_figure = wishes.figure && command_takes(request.command, &OPTION_PLOT);
    if (!(wishes.instead ? wishes.instead : request.command->run)(context, &request,
                                                                  &attempt->result))
        attempt->result = (Result){0};
}

static void run_drawing(Job *job, Context *context) {
    const Attempt *attempt = (const Attempt *)job;
    Picture picture;
    if (!attempt->result.figure) {
        context_fail(context, STATUS_BAD_INPUT, "this command draws no figure");
    } else if (figure_picture(context, attempt->result.figure, &picture)) {
        picture.bytes = text_slice(attempt->keep, picture.bytes, picture.length);
        attempt->answer->picture = picture;
    }
}

static const Table *kept_table(Arena *arena, const Table *table) {
    Table *copy = table_new(arena);
    for (int i = 0; i < table->column_count; i++)
        *APPEND(arena, copy->columns, copy->column_count) = (Column){
            text_copy(arena, table->columns[i].name), text_copy(arena, table->columns[i].symbol)};
    table_add_copies(copy, table);
    return copy;
}

static void keep_results(Arena *arena, const Context *context, const Table *table, Answer *answer) {
    answer->status = context->status;
    answer->trouble = text_copy(arena, context->error);
    for (int i = 0; i < context->note_count; i++) {
        const char *note = text_copy(arena, context->notes[i]);
        if (!answer->trouble && context_undecided_part(note))
            answer->trouble = context_undecided_part(note);
        else
            *APPEND(arena, answer->notes, answer->note_count) = note;
    }
    if (table && !context->error)
        answer->table = kept_table(arena, table);
    if (!answer->trouble && (!table || context->status == STATUS_UNDECIDED))
        answer->trouble = "the command did not finish its table";
    if (answer->trouble && answer->status != STATUS_BAD_INPUT)
        answer->status = STATUS_UNDECIDED;
}

static void compute(const Runner *runner, Answer *answer) {
    Arena *arena = runner->arena;
    Context *context = context_new();
    if (!context) {
        answer->status = STATUS_UNDECIDED;
        answer->trouble = CONTEXT_OUT_OF_MEMORY;
        return;
    }
    context->threads = runner->threads;
    Attempt attempt = {{run_attempt}, answer, arena, {0}};
    context_guard(context, &attempt.job);
    keep_results(arena, context, attempt.result.table, answer);
    if (answer->wishes.figure && answer->table) {
        attempt.job.run = run_drawing;
        context_guard(context, &attempt.job);
        answer->picture_status = context->error ? context->status : STATUS_OK;
        answer->picture_trouble = text_copy(arena, context->error);
    }
    context_free(context);
}

static bool serves(const Answer *answer, CommandLine line, Wishes wishes) {
    bool same = answer->line.count == line.count && answer->wishes.digits >= wishes.digits &&
                answer->wishes.figure >= wishes.figure &&
                (wishes.figure || !answer->wishes.figure || !answer->trouble) &&
                answer->wishes.instead == wishes.instead &&
                answer->line.model.in_catalog == line.model.in_catalog &&
                text_equal(answer->line.model.name, line.model.name);
    for (int i = 0; same && i < line.count; i++)
        same = text_equal(answer->line.words[i], line.words[i]);
    return same;
}

const Answer *runner_run(Runner *runner, CommandLine line, Wishes wishes) {
    if (wishes.digits <= DEFAULT_DIGITS)
        wishes.digits = 0;
    for (int i = 0; i < runner->count; i++)
        if (serves(runner->answers[i], line, wishes))
            return runner->answers[i];
    Answer *answer = NEW(runner->arena, Answer, 1);
    *answer = (Answer){.line = line, .wishes = wishes};
    compute(runner, answer);
    return *APPEND(runner->arena, runner->answers, runner->count) = answer;
}
