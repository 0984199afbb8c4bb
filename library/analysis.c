#include "library/call.h"
#include "library/model.h"
#include "library/run.h"

#include <stdlib.h>
#include <string.h>

struct hl_analysis {
    Context *context; /* holds the order, and any error in making it */
    Order order;
    Context *outcome; /* of the last run, or NULL */
    const hl_table *table;
};

typedef struct {
    Job job;
    Order *order;
    const char *command, *operand;
    bool wants_model;
    const hl_model *model;
} Start;

static void add_option(Arena *arena, Order *order, const char *name, const char *value) {
    const char *word = text_format(arena, "--%s%s%s", name + strspn(name, "-"), value ? "=" : "",
                                   value ? value : "");
    *APPEND(arena, order->options, order->option_count) = word;
}

static void run_start(Job *job, Context *context) {
    const Start *start = (const Start *)job;
    const hl_model *model = start->model;
    Arena *arena = context->arena;
    start->order->command = text_copy(arena, start->command ? start->command : "");
    if (!start->wants_model) {
        start->order->operand = text_copy(arena, start->operand);
    } else if (hl_model_error(model)) {
        context_fail(context, model ? model->context->status : STATUS_UNDECIDED, "%s",
                     hl_model_error(model));
    } else {
        start->order->operand = text_copy(arena, model->name);
        start->order->model_text = text_copy(arena, model->text);
        for (int i = 0; i < model->setting_count; i++)
            add_option(arena, start->order, "set", model->settings[i]);
    }
}

static hl_analysis *analysis_new(Start start) {
    hl_analysis *analysis = calloc(1, sizeof *analysis);
    if (!analysis || !(analysis->context = context_new())) {
        free(analysis);
        return NULL;
    }
    start.job.run = run_start;
    start.order = &analysis->order;
    call_guard(analysis->context, &start.job);
    return analysis;
}

hl_analysis *hl_analysis_new(const char *command, const hl_model *model) {
    return analysis_new((Start){.command = command, .wants_model = true, .model = model});
}

hl_analysis *hl_analysis_open(const char *command, const char *operand) {
    return analysis_new((Start){.command = command, .operand = operand});
}

static void forget_outcome(hl_analysis *analysis) {
    if (analysis->outcome)
        context_free(analysis->outcome);
    analysis->outcome = NULL;
    analysis->table = NULL;
}

void hl_analysis_free(hl_analysis *analysis) {
    if (!analysis)
        return;
    forget_outcome(analysis);
    context_free(analysis->context);
    free(analysis);
}

typedef enum { VALUE_TEXT, VALUE_NUMBER, VALUE_RANGE } ValueKind;

typedef struct {
    Job job;
    Order *order;
    ValueKind kind;
    const char *name; /* of the option; for a range, of the parameter */
    const char *text;
    double numbers[2];
} Addition;

static void run_addition(Job *job, Context *context) {
    const Addition *addition = (const Addition *)job;
    const char *name = addition->name ? addition->name : "", *value = addition->text;
    if (addition->kind != VALUE_TEXT)
        value = call_decimal(context, name, addition->numbers[0]);
    if (addition->kind == VALUE_RANGE) {
        value = text_format(context->arena, "%s=%s:%s", name, value,
                            call_decimal(context, name, addition->numbers[1]));
        name = "vary";
    }
    add_option(context->arena, addition->order, name, value);
}

static void add(hl_analysis *analysis, Addition addition) {
    if (!analysis || analysis->context->error)
        return;
    addition.job.run = run_addition;
    addition.order = &analysis->order;
    call_guard(analysis->context, &addition.job);
}

void hl_analysis_option(hl_analysis *analysis, const char *name, const char *value) {
    add(analysis, (Addition){.kind = VALUE_TEXT, .name = name, .text = value});
}

void hl_analysis_option_double(hl_analysis *analysis, const char *name, double value) {
    add(analysis, (Addition){.kind = VALUE_NUMBER, .name = name, .numbers = {value}});
}

void hl_analysis_vary(hl_analysis *analysis, const char *parameter, double from, double to) {
    add(analysis, (Addition){.kind = VALUE_RANGE, .name = parameter, .numbers = {from, to}});
}

hl_status hl_analysis_run(hl_analysis *analysis) {
    if (!analysis)
        return HL_UNDECIDED;
    forget_outcome(analysis);
    if (analysis->context->error)
        return (hl_status)analysis->context->status;
    analysis->outcome = context_new();
    if (!analysis->outcome) {
        analysis->context->status = STATUS_UNDECIDED;
        analysis->context->error = CONTEXT_OUT_OF_MEMORY;
        return HL_UNDECIDED;
    }
    analysis->table = order_run(&analysis->order, analysis->outcome);
    return (hl_status)analysis->outcome->status;
}

const char *hl_analysis_error(const hl_analysis *analysis) {
    if (!analysis)
        return CONTEXT_OUT_OF_MEMORY;
    return analysis->outcome ? analysis->outcome->error : analysis->context->error;
}

const char *hl_analysis_note(const hl_analysis *analysis, int index) {
    const Context *outcome = analysis ? analysis->outcome : NULL;
    return outcome && index >= 0 && index < outcome->note_count ? outcome->notes[index] : NULL;
}

const hl_table *hl_analysis_table(const hl_analysis *analysis) {
    return analysis ? analysis->table : NULL;
}
