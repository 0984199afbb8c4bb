#include "models/expression.h"

#include "models/parser.h"

Node expression_parse(Context *context, Model *model, const Item *formula, Scope scope) {
    if (!model->effort.reading_file)
        model->effort = (Effort){.first_node = model->tape->count};
    return parser_whole(
        (Parser){.context = context, .model = model, .formula = formula, .scope = scope});
}

bool expression_define(Context *context, Model *model, Function *function) {
    return parser_define(context, model, function, 0);
}
