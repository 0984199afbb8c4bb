#include "cli/request_read.h"

#include "core/limits.h"
#include "models/catalog.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const Option *find_option(Context *context, const Request *request, const char *name) {
    static const Option *const COMMON[] = {&OPTION_FORMAT, &OPTION_OUTPUT, &OPTION_THREADS, NULL};
    const Command *command = request->swept ? request->swept : request->command;
    const Option *const *const lists[] = {request->command->options, command->options, COMMON};
    for (int i = 0; i < LENGTH(lists); i++)
        for (const Option *const *option = lists[i]; *option; option++)
            if (text_equal((*option)->name, name))
                return *option;
    const char **names = NULL;
    int count = 0;
    for (int i = 0; i < LENGTH(lists); i++)
        for (const Option *const *option = lists[i]; *option; option++)
            *APPEND(context->arena, names, count) = (*option)->name;
    const char *hint = text_suggest(context->arena, name, names, count);
    if (!*hint)
        hint = text_format(context->arena, "; see 'hopflab %s --help'", command->name);
    context_fail(context, STATUS_BAD_INPUT, "'%s' has no option %s%s", command->name, name, hint);
    return NULL;
}

/* Reads the option at words[*at], as "--name value" or "--name=value". */
static bool read_option(Context *context, Request *request, int count, const char *const *words,
                        int *at) {
    const char *word = words[*at];
    const size_t length = strcspn(word, "=");
    const Option *option = find_option(context, request, text_slice(context->arena, word, length));
    if (!option)
        return false;
    const char *value = word[length] ? word + length + 1 : NULL;
    if (value && !option->value)
        return context_fail(context, STATUS_BAD_INPUT, "%s takes no value", option->name);
    if (!value && option->value && *at + 1 < count && strncmp(words[*at + 1], "--", 2) != 0)
        value = words[++*at];
    if (!value && option->value)
        return context_fail(context, STATUS_BAD_INPUT, "%s needs a value: %s %s", option->name,
                            option->name, option->value);
    *APPEND(context->arena, request->arguments, request->argument_count) =
        (Argument){option, value ? value : ""};
    return true;
}

static bool read_swept(Context *context, Request *request, const char *word) {
    const Command *command = request->swept = command_find(context, word);
    if (!command)
        context_note(context, "usage: hopflab %s %s", request->command->name,
                     request->command->usage);
    return command && ((command->operand == OPERAND_MODEL && !command->runs_others) ||
                       context_fail(context, STATUS_BAD_INPUT,
                                    "'%s' cannot be swept: it gives no table for a model", word));
}

static bool read_words(Context *context, Request *request, int count, const char *const *words) {
    const Command *command = request->command;
    for (int at = 1; at < count; at++) {
        if (words[at][0] == '-' && words[at][1]) {
            if (!read_option(context, request, count, words, &at))
                return false;
        } else if (command->sweeps && !request->swept) {
            if (!read_swept(context, request, words[at]))
                return false;
        } else if (request->operand) {
            return context_fail(context, STATUS_BAD_INPUT, "unexpected '%s'%s", words[at],
                                strchr(words[at], '=') ? "; each NAME=VALUE needs its own option"
                                                       : "");
        } else {
            request->operand = words[at];
        }
    }
    return request->operand || command->operand == OPERAND_OPTIONAL_WORD ||
           context_fail(context, STATUS_BAD_INPUT, "usage: hopflab %s %s", command->name,
                        command->usage);
}

/* Without --format, the name of the output file decides. */
static int implied_format(const Request *request) {
    static const char *const EXTENSIONS[FORMAT_COUNT] = {[FORMAT_TABLE] = ".txt",
                                                         [FORMAT_CSV] = ".csv",
                                                         [FORMAT_JSON] = ".json",
                                                         [FORMAT_LATEX] = ".tex",
                                                         [FORMAT_MARKDOWN] = ".md"};
    const char *path = request_value(request, &OPTION_OUTPUT);
    const char *extension = path ? strrchr(path, '.') : NULL;
    const int format = extension ? text_find(extension, EXTENSIONS, FORMAT_COUNT) : -1;
    return format < 0 ? FORMAT_TABLE : format;
}

static bool is_same_file(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

/* The file's name in its real folder, so that two spellings agree even before it exists. */
static const char *full_path(Arena *arena, const char *path) {
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    char folder[PATH_MAX];
    return realpath(slash ? text_slice(arena, path, (size_t)(name - path)) : ".", folder)
               ? text_format(arena, "%s/%s", folder, name)
               : path;
}

static bool is_same_place(Arena *arena, const char *a, const char *b) {
    return is_same_file(a, b) || text_equal(full_path(arena, a), full_path(arena, b));
}

bool request_is_input(const Request *request, const char *path) {
    return request->command->operand != OPERAND_OPTIONAL_WORD &&
           is_same_file(path, request->operand);
}

static const Option *const WRITTEN[] = {&OPTION_OUTPUT, &OPTION_PLOT, &OPTION_PLOT_SCRIPT};

/* No file that is written may replace the input, or that of the first `count` in WRITTEN. */
static bool check_written_file(Context *context, const Request *request, const Option *option,
                               const char *path, int count) {
    if (!*path)
        return context_fail(context, STATUS_BAD_INPUT, "%s needs a file name", option->name);
    if (request_is_input(request, path))
        return context_fail(context, STATUS_BAD_INPUT, "%s %s would overwrite the input",
                            option->name, path);
    for (int k = 0; k < count && k < LENGTH(WRITTEN); k++) {
        const char *other = request_value(request, WRITTEN[k]);
        if (other && is_same_place(context->arena, path, other))
            return context_fail(context, STATUS_BAD_INPUT, "%s and %s name the same file",
                                WRITTEN[k]->name, option->name);
    }
    return true;
}

static bool check_written_files(Context *context, const Request *request) {
    for (int i = 0; i < LENGTH(WRITTEN); i++) {
        const char *path = request_value(request, WRITTEN[i]);
        if (path && !check_written_file(context, request, WRITTEN[i], path, i))
            return false;
    }
    return true;
}

bool request_check_further_file(Context *context, const Request *request, const Option *option,
                                const char *path) {
    return check_written_file(context, request, option, path, LENGTH(WRITTEN));
}

static bool read_format(Context *context, Request *request) {
    const char *name = request_value(request, &OPTION_FORMAT);
    const int format = name ? text_find(name, FORMAT_NAMES, FORMAT_COUNT) : implied_format(request);
    if (format < 0)
        return context_fail(context, STATUS_BAD_INPUT, "--format %s: the formats are %s", name,
                            text_join(context->arena, FORMAT_NAMES, FORMAT_COUNT));
    request->format = (Format)format;
    return true;
}

static bool read_ranges(Context *context, Request *request) {
    const Command *command = request->command;
    int given = 0;
    for (int i = 0; i < request->argument_count; i++) {
        if (request->arguments[i].option != &OPTION_VARY || given++ >= command->most_ranges)
            continue;
        Range *range = &request->ranges[request->range_count++];
        if (!range_parse(context, request->model, request->arguments[i].value, range))
            return false;
        if (range != request->ranges && range->parameter == request->ranges->parameter)
            return context_fail(context, STATUS_BAD_INPUT, "'%s' is varied twice", range->name);
    }
    if (given < command->fewest_ranges || given > command->most_ranges)
        return context_fail(context, STATUS_BAD_INPUT, "'%s' takes %s, as in: hopflab %s",
                            command->name,
                            command->fewest_ranges == 2 ? "--vary NAME=FROM:TO twice"
                            : command->most_ranges == 2 ? "--vary NAME=FROM:TO once or twice"
                                                        : "one --vary NAME=FROM:TO",
                            command->example);
    return given == 0 || range_check_corners(context, request->model, request->ranges, given);
}

bool request_read(Context *context, int count, const char *const *words, Request *request) {
    *request = (Request){.command = command_find(context, words[0]), .digits = DEFAULT_DIGITS};
    return request->command && read_words(context, request, count, words);
}

bool request_prepare(Context *context, Request *request) {
    if (!read_format(context, request) || !check_written_files(context, request) ||
        !request_integer(context, request, &OPTION_DIGITS, 1, LIMIT_DIGITS, &request->digits) ||
        !request_integer(context, request, &OPTION_THREADS, 1, LIMIT_THREADS, &context->threads))
        return false;
    const char *plot = request_value(request, &OPTION_PLOT);
    const char *title = request_value(request, &OPTION_TITLE);
    request->wants_figure = plot || request_value(request, &OPTION_PLOT_SCRIPT);
    request->title = title ? title : "";
    if (plot && !figure_check_path(context, plot))
        return false;
    if (request->command->operand != OPERAND_MODEL)
        return true;
    const char *text = request->model_text;
    if (!request->model)
        request->model = text ? model_parse(context, request->operand, text, strlen(text))
                              : model_load(context, request->operand);
    if (!request->model || !request_apply_settings(context, request, request->model) ||
        !read_ranges(context, request))
        return false;
    model_note_unused(context, request->model);
    return true;
}

bool request_parse(Context *context, int count, const char *const *words, Request *request) {
    return request_read(context, count, words, request) && request_prepare(context, request);
}
