#include "cli/command.h"
#include "models/catalog.h"

#include <string.h>

static bool list_catalog(Context *context, const char **names, int count, Result *result) {
    result->table = table_new(context->arena);
    table_add_columns(result->table, "model variables description");
    for (int i = 0; i < count; i++) {
        const char *text = catalog_text(context->arena, names[i]);
        const Model *model = model_parse(context, names[i], text, strlen(text));
        if (!model)
            return false;
        Cell *row = table_add_row(result->table);
        row[0] = cell_text(names[i]);
        row[1] = cell_integer(model->variable_count);
        row[2] = cell_text(model->name);
    }
    return true;
}

static bool run(Context *context, const Request *request, Result *result) {
    int count;
    const char **names = catalog_names(context->arena, &count);
    if (!request->operand)
        return list_catalog(context, names, count, result);
    result->text = catalog_text(context->arena, request->operand);
    return result->text ||
           context_fail(context, STATUS_BAD_INPUT, "the catalog has no model '%s'%s",
                        request->operand,
                        text_suggest(context->arena, request->operand, names, count));
}

const Command COMMAND_MODELS = {
    .name = "models",
    .summary = "list the built-in models, or print one to start from",
    .usage = "[NAME]",
    .description = "Lists the catalog. With a NAME, prints that model's file. Every command takes\n"
                   "these names in place of a file.\n",
    .example = "models hutchinson",
    .operand = OPERAND_OPTIONAL_WORD,
    .options = (const Option *const[]){NULL},
    .run = run,
};
