#include "cli/sweep_plan.h"

#include "cli/request_read.h"
#include "core/limits.h"
#include "models/catalog.h"
#include "models/document.h"

#include <string.h>

const Option OPTION_AXIS = {"--vary", "NAME=VALUES",
                            "an axis: FROM:TO:COUNT, FROM:TO:COUNT:log, or a list\n"
                            "A,B,C. A plain FROM:TO is the command's own --vary",
                            true};

static bool read_axis(Context *context, SweepPlan *plan, const char *text) {
    SweepAxis *axis = APPEND(context->arena, plan->axes, plan->axis_count);
    if (!sweep_axis_parse(context, plan->request.model, text, axis))
        return false;
    for (const SweepAxis *other = plan->axes; other < axis; other++)
        if (other->range.parameter == axis->range.parameter)
            return context_fail(context, STATUS_BAD_INPUT, "'%s' is varied twice",
                                axis->range.name);
    if (axis->count > LIMIT_SWEEP_POINTS / plan->point_count)
        return context_fail(context, STATUS_BAD_INPUT, "a sweep has at most %d points",
                            LIMIT_SWEEP_POINTS);
    plan->point_count *= axis->count;
    facts_add(context->arena, &plan->facts, (Fact){"axis", OPTION_AXIS.name, text});
    return true;
}

static bool check_own_range(Context *context, const SweepPlan *plan, const char *text) {
    const Command *command = plan->request.command;
    Range range;
    if (!range_parse_name(context, plan->request.model, text, &range))
        return false;
    if (command->most_ranges == 0)
        return context_fail(context, STATUS_BAD_INPUT,
                            "--vary %s: an axis needs its number of points, as in %s:20", text,
                            text);
    for (int k = 0; k < plan->axis_count; k++)
        if (plan->axes[k].range.parameter == range.parameter)
            return context_fail(context, STATUS_BAD_INPUT, "'%s' is varied twice", range.name);
    return true;
}

static bool read_axes(Context *context, const Request *request, SweepPlan *plan) {
    const Argument *end = request->arguments + request->argument_count;
    for (const Argument *at = request->arguments; at < end; at++)
        if (at->option == &OPTION_AXIS && sweep_is_axis(at->value) &&
            !read_axis(context, plan, at->value))
            return false;
    for (const Argument *at = request->arguments; at < end; at++)
        if (at->option == &OPTION_AXIS && !sweep_is_axis(at->value) &&
            !check_own_range(context, plan, at->value))
            return false;
    return plan->axis_count > 0 ||
           context_fail(context, STATUS_BAD_INPUT,
                        "a sweep needs an axis, which is a --vary with a number of points, as in: "
                        "hopflab %s",
                        request->command->example);
}

/* Hands the swept command its options; but not --set, which its model has had already. */
static void pass_options(Arena *arena, const Request *request, SweepPlan *plan) {
    Request *inner = &plan->request;
    Argument *counted = NULL;
    int count = 0;
    for (int i = 0; i < request->argument_count; i++) {
        Argument argument = request->arguments[i];
        const bool is_range = argument.option == &OPTION_AXIS && !sweep_is_axis(argument.value);
        const bool passes = is_range || (command_takes(inner->command, argument.option) &&
                                         !command_takes(request->command, argument.option));
        if (is_range)
            argument.option = &OPTION_VARY;
        if (passes)
            *APPEND(arena, inner->arguments, inner->argument_count) = argument;
        if (passes || argument.option == &OPTION_SET)
            *APPEND(arena, counted, count) = argument;
    }
    facts_add_options(arena, &plan->facts, counted, count);
}

bool sweep_plan_read(Context *context, const Request *request, SweepPlan *plan) {
    const char *file = request->operand;
    *plan = (SweepPlan){
        .request = {.command = request->swept, .operand = file, .digits = request->digits},
        .point_count = 1};
    facts_add(context->arena, &plan->facts, (Fact){"command", request->swept->name, ""});
    size_t length = request->model_text ? strlen(request->model_text) : 0;
    const char *text =
        request->model_text ? request->model_text : catalog_read(context, file, &length);
    Model *model = plan->request.model = text ? model_parse(context, file, text, length) : NULL;
    if (!model || !request_apply_settings(context, request, model) ||
        !read_axes(context, request, plan))
        return false;
    pass_options(context->arena, request, plan);
    facts_add_model(context->arena, &plan->facts, document_parse(context, file, text, length));
    /* The warning is given once, and not at each point. */
    model_note_unused(context, model);
    for (int i = 0; i < model->parameter_count; i++)
        model->parameters[i].used = true;
    return true;
}

typedef struct {
    Job job;
    Request request;
    Result result;
} PointRun;

static void run_command(Job *job, Context *context) {
    PointRun *run = (PointRun *)job;
    run->request.model = model_copy(context->arena, run->request.model);
    Result result = {0};
    if (request_prepare(context, &run->request) &&
        run->request.command->run(context, &run->request, &result))
        run->result = result;
}

static const Context *run_alone(Arena *arena, const SweepPlan *plan, Model *model,
                                const Table **table) {
    PointRun run = {{run_command}, plan->request, {0}};
    run.request.model = model;
    Context *context = context_open(arena);
    context->threads = 1;
    context_guard(context, &run.job);
    *table = context->error ? NULL : run.result.table;
    return context;
}

static Model *model_at(Arena *arena, const SweepPlan *plan, int point, Cell *values) {
    Model *model = model_copy(arena, plan->request.model);
    for (int k = plan->axis_count - 1; k >= 0; k--) {
        const SweepAxis *axis = &plan->axes[k];
        Parameter *parameter = &model->parameters[axis->range.parameter];
        parameter->value = sweep_axis_value(axis, model->tape, point % axis->count);
        parameter->place = axis->place;
        values[k] = sweep_axis_cell(axis, model->tape, parameter->value, plan->request.digits);
        point /= axis->count;
    }
    return model;
}

/* The error and what is undecided make the reason; the other notes stay notes. */
static void sort_messages(Arena *arena, const Context *context, Record *record) {
    const char **notes = NEW(arena, const char *, context->note_count);
    Bytes reason = {0};
    bytes_print(arena, &reason, "%s", context->error ? context->error : "");
    for (int i = 0; i < context->note_count; i++) {
        const char *doubt = context_undecided_part(context->notes[i]);
        if (doubt)
            bytes_print(arena, &reason, "%s%s", reason.length ? "; " : "", doubt);
        else
            notes[record->notes.count++] = context->notes[i];
    }
    record->notes.texts = notes;
    record->reason = reason.start;
}

Record sweep_plan_compute(Arena *arena, const SweepPlan *plan, int point, const Table **table) {
    Record record = {.point = point, .values = NEW(arena, Cell, plan->axis_count)};
    const Context *context =
        run_alone(arena, plan, model_at(arena, plan, point, record.values), table);
    sort_messages(arena, context, &record);
    if (*table) {
        record.cells = (*table)->cells;
        record.cell_count = (*table)->row_count * (*table)->column_count;
    }
    record.status = !*table                                                 ? POINT_FAILED
                    : context->status == STATUS_CHECK_FAILED                ? POINT_AGAINST
                    : *record.reason || context->status == STATUS_UNDECIDED ? POINT_UNDECIDED
                    : record.cell_count == 0                                ? POINT_EMPTY
                                                                            : POINT_OK;
    if (!*record.reason && record.status >= POINT_UNDECIDED)
        record.reason = "the command did not finish its table";
    return record;
}

bool sweep_plan_is_refused(Arena *arena, const SweepPlan *plan, const char *reason) {
    const Table *table;
    const Context *context = run_alone(arena, plan, plan->request.model, &table);
    return context->status == STATUS_BAD_INPUT && text_equal(context->error, reason);
}
