#include "analysis/sfunctions.h"
#include "cli/page.h"
#include "cli/progress.h"
#include "cli/query.h"
#include "models/catalog.h"

#include <sys/stat.h>

typedef enum { ALWAYS, WITH_BIRTHS, WITH_TURING_BAND, WITH_SFUNCTIONS } Condition;

typedef struct {
    const char *label, *command;
    const char *option; /* a switch, or NULL */
    Condition condition;
    bool figure;
} Part;

static const Part AT_THE_POINT[] = {
    {"Equilibria", "equilibria", NULL, ALWAYS, true},
    {"The rightmost roots", "roots", NULL, ALWAYS, true},
    {"R0", "r0", NULL, WITH_BIRTHS, false},
    {"The Turing band", "turing", NULL, WITH_TURING_BAND, true},
};

static const Part ALONG_A_RANGE[] = {
    {"Where R0 = 1", "r0", NULL, WITH_BIRTHS, true},
    {"Branches of equilibria", "branch", "--events", ALWAYS, true},
    {"Hopf values", "hopf", NULL, ALWAYS, false},
    {"S-functions, and the sets I_n", "sfunctions", "--intervals", WITH_SFUNCTIONS, true},
    {"Stability", "stability", NULL, ALWAYS, true},
    {"Confirmation by simulation", "confirm", NULL, ALWAYS, true},
};

static const Part IN_THE_PLANE[] = {{"The stability map", "map", "--events", ALWAYS, true}};

/* The parts that vary the ranges from `first` on, `count` of them. */
typedef struct {
    const char *name;
    const Part *parts;
    int part_count, first, count;
} Section;

static CommandLine line_of(Arena *arena, const Request *request, Section section, Part part,
                           const Command *command) {
    struct stat file;
    const bool is_file = stat(request->operand, &file) == 0 && !S_ISDIR(file.st_mode);
    const ModelName model = {request->operand, !is_file && !request->model_text,
                             request->model_text};
    CommandLine line = command_line_with(arena, (CommandLine){.model = model}, part.command, NULL);
    for (int i = 0, range = -1; i < request->argument_count; i++) {
        const Argument argument = request->arguments[i];
        range += argument.option == &OPTION_VARY;
        if (argument.option == &OPTION_VARY
                ? range >= section.first && range < section.first + section.count
                : command_takes(command, argument.option))
            line = command_line_with(arena, line, argument.option->name, argument.value);
    }
    return part.option ? command_line_with(arena, line, part.option, NULL) : line;
}

/* Gives an empty table if there are S-functions, and none otherwise. */
static bool look_for_sfunctions(Context *context, const Request *request, Result *result) {
    Query query;
    ArcList arcs;
    if (query_along_range(context, request, &query, &arcs) && sfunctions_exist(&query, arcs))
        result->table = table_new(context->arena);
    return true;
}

static bool applies(Page *page, const Model *model, Condition condition, CommandLine line) {
    if (condition == WITH_SFUNCTIONS)
        return runner_run(&page->runner, line, (Wishes){.instead = look_for_sfunctions})->table;
    if (condition == WITH_TURING_BAND && (model->variable_count == 1 || model->kernel_count > 0))
        return false;
    bool holds = condition == ALWAYS, named = false;
    for (int i = 0; i < model->variable_count; i++) {
        const Variable variable = model->variables[i];
        named = named || variable.births != NODE_NONE;
        if (condition == WITH_BIRTHS)
            holds = holds || named || variable.class_count > 0;
        if (condition == WITH_TURING_BAND && variable.rate != NODE_NONE)
            holds = holds || tape_contains_op(model->tape, variable.rate, OP_LAPLACIAN);
    }
    if (condition == WITH_BIRTHS && holds && !named)
        return runner_run(&page->runner, line, (Wishes){0})->status != STATUS_BAD_INPUT;
    return holds;
}

static void write_section(Page *page, const Request *request, Section section) {
    Progress progress = progress_start(request, "report");
    page_section(page, section.name);
    for (int i = 0; i < section.part_count; i++) {
        const Part part = section.parts[i];
        const Command *command = command_find(page->context, part.command);
        const char *label = section.count == 1 && request->range_count > 1
                                ? text_format(page->context->arena, "%s, along %s", part.label,
                                              request->ranges[section.first].name)
                                : part.label;
        const Entry entry = {label,
                             "",
                             "",
                             {label, 0, 0},
                             line_of(page->context->arena, request, section, part, command),
                             NULL};
        const bool no_nullclines =
            text_equal(part.command, "equilibria") &&
            request->model->variable_count + request->model->part_total_count > 2;
        progress_name_step(&progress, label);
        if (applies(page, request->model, part.condition, entry.line))
            page_exhibit(page, &entry, part.figure && !no_nullclines);
    }
    progress_erase(&progress);
}

static bool run(Context *context, const Request *request, Result *result) {
    struct stat file;
    if (stat(request->operand, &file) == 0 && !S_ISREG(file.st_mode) && !S_ISDIR(file.st_mode))
        return context_fail(context, STATUS_BAD_INPUT,
                            "%s: 'report' reads its model again for each part; save it as a file",
                            request->operand);
    Section sections[MOST_RANGES + 2] = {
        {"At the given parameters", AT_THE_POINT, LENGTH(AT_THE_POINT), 0, 0}};
    const char *names[MOST_RANGES + 3] = {NULL};
    int count = 1;
    for (int k = 0; k < request->range_count; k++)
        sections[count++] =
            (Section){text_format(context->arena, "Along %s", request->ranges[k].name),
                      ALONG_A_RANGE, LENGTH(ALONG_A_RANGE), k, 1};
    if (request->range_count == 2 && request->model->kernel_count == 0)
        sections[count++] = (Section){"In the plane", IN_THE_PLANE, LENGTH(IN_THE_PLANE), 0, 2};
    for (int i = 0; i < count; i++)
        names[i] = sections[i].name;
    Query query;
    Page page;
    if (!query_from_request(context, request, &query) ||
        !page_open(context, request, "-report", &page))
        return false;
    const Model *model = request->model;
    page_begin(&page, *model->name ? model->name : model->file, model->source, "", names);
    for (int i = 0; i < count; i++)
        write_section(&page, request, sections[i]);
    result->table = page_close(&page);
    return result->table != NULL;
}

const Command COMMAND_REPORT = {
    .name = "report",
    .summary = "a page with the whole analysis of a model",
    .usage = "MODEL [--vary NAME=FROM:TO]... [--output DIR]",
    .description =
        "Writes DIR/index.html, which needs no other file: the equilibria, roots, R0 and\n"
        "Turing band; along each varied parameter the branches, Hopf values, S-functions,\n"
        "stability intervals and their confirmation by simulation; and for two varied\n"
        "parameters the map. Each part has its command under it. DIR is by default the\n"
        "model's name with '-report'.\n",
    .example = "report fear --vary tau=0:11 --output fear.html",
    .runs_others = true,
    .most_ranges = 2,
    .options = (const Option *const[]){&OPTION_VARY, &OPTION_SET, &OPTION_DIGITS, &OPTION_MODES,
                                       &OPTION_PAGE, NULL},
    .run = run,
};
