#include "library/model.h"

#include "library/call.h"
#include "models/catalog.h"
#include "models/encoding.h"
#include "models/range.h"

#include <stdlib.h>
#include <string.h>

/* Reads the text and applies the settings, for the sake of the errors. */
static void check(const hl_model *model) {
    Context *context = model->context;
    Model *parsed = model_parse(context, model->name, model->text, strlen(model->text));
    for (int i = 0; !context->error && i < model->setting_count; i++) {
        const char *name;
        const Item *formula;
        if (split_assignment(context, "set", model->settings[i], &name, &formula))
            model_set(context, parsed, name, formula);
    }
}

typedef struct {
    Job job;
    hl_model *model;
    const char *name;
    const char *text; /* NULL if the name leads to it */
} Loading;

static void run_loading(Job *job, Context *context) {
    const Loading *loading = (const Loading *)job;
    hl_model *model = loading->model;
    model->name = text_copy(context->arena, loading->name);
    size_t length = loading->text ? strlen(loading->text) : 0;
    const char *bytes = loading->text ? loading->text : catalog_read(context, model->name, &length);
    if (bytes)
        model->text =
            text_copy(context->arena, encoding_normalise(context, model->name, bytes, length));
    if (model->text)
        check(model);
}

static hl_model *load(const char *name, const char *text) {
    hl_model *model = calloc(1, sizeof *model);
    if (!model || !(model->context = context_new())) {
        free(model);
        return NULL;
    }
    call_guard(model->context, &(Loading){{run_loading}, model, name, text}.job);
    return model;
}

hl_model *hl_model_load(const char *path_or_name) {
    return load(path_or_name ? path_or_name : "", NULL);
}

hl_model *hl_model_parse(const char *text) {
    return load("model", text ? text : "");
}

void hl_model_free(hl_model *model) {
    if (model)
        context_free(model->context);
    free(model);
}

const char *hl_model_error(const hl_model *model) {
    return model ? model->context->error : CONTEXT_OUT_OF_MEMORY;
}

/* Each change makes the model anew in another context, so that a loop of them does not pile up. */
typedef struct {
    Job job;
    const hl_model *before;
    const char *parameter;
    const char *formula; /* NULL for `value` */
    double value;
    bool replaces; /* drops the parameter's last setting */
    hl_model after;
} Change;

static int last_setting_of(const hl_model *model, const char *parameter) {
    const size_t length = strlen(parameter);
    int i = model->setting_count - 1;
    while (i >= 0 && (strncmp(model->settings[i], parameter, length) != 0 ||
                      model->settings[i][length] != '='))
        i--;
    return i;
}

static void run_change(Job *job, Context *context) {
    Change *change = (Change *)job;
    Arena *arena = context->arena;
    const hl_model *before = change->before;
    hl_model *after = &change->after;
    after->name = text_copy(arena, before->name);
    after->text = text_copy(arena, before->text);
    const int dropped = change->replaces ? last_setting_of(before, change->parameter) : -1;
    for (int i = 0; i < before->setting_count; i++)
        if (i != dropped)
            *APPEND(arena, after->settings, after->setting_count) =
                text_copy(arena, before->settings[i]);
    const char *formula =
        change->formula ? change->formula : call_decimal(context, change->parameter, change->value);
    *APPEND(arena, after->settings, after->setting_count) =
        text_format(arena, "%s=%s", change->parameter, formula);
    check(after);
}

static Status try_change(Change *change) {
    change->after = (hl_model){.context = context_new()};
    return change->after.context ? call_guard(change->after.context, &change->job)
                                 : STATUS_UNDECIDED;
}

static hl_status set(hl_model *model, const char *parameter, const char *formula, double value) {
    if (hl_model_error(model))
        return model ? (hl_status)model->context->status : HL_UNDECIDED;
    Change change = {{run_change}, model, parameter ? parameter : "", formula, value, true, {0}};
    /* The settings after the dropped one may need it, to keep the definitions free of circles. */
    if (try_change(&change) == STATUS_BAD_INPUT) {
        context_free(change.after.context);
        change.replaces = false;
        try_change(&change);
    }
    if (change.after.context) {
        context_free(model->context);
        *model = change.after;
    } else {
        model->context->status = STATUS_UNDECIDED;
        model->context->error = CONTEXT_OUT_OF_MEMORY;
    }
    return (hl_status)model->context->status;
}

hl_status hl_model_set(hl_model *model, const char *parameter, const char *formula) {
    return set(model, parameter, formula ? formula : "", 0);
}

hl_status hl_model_set_double(hl_model *model, const char *parameter, double value) {
    return set(model, parameter, NULL, value);
}
