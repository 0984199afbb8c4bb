#include "models/range.h"

#include "models/expression.h"
#include "models/lexer.h"
#include "models/program.h"

#include <math.h>
#include <string.h>

/* A search tells values apart to some 1e-15 of its range, so in a much wider range it would miss
   all that happens near the model's own value. */
static const double WIDEST_RANGE = 1e12, LARGEST_END = 1e100;

bool split_assignment(Context *context, const char *option, const char *text, const char **name,
                      const Item **value) {
    const char *origin = text_format(context->arena, "%s %s", option, text);
    const char *start = text + strspn(text, " "), *sign = strchr(start, '=');
    size_t length = sign ? (size_t)(sign - start) : strlen(start);
    while (length > 0 && start[length - 1] == ' ')
        length--;
    *name = lexer_spelling(context->arena, text_slice(context->arena, start, length));
    *value = item_from_text(context->arena, origin, sign ? sign + 1 : "");
    return sign || context_fail(context, STATUS_BAD_INPUT, "%s: expected NAME=%s", origin,
                                text_equal(option, "--vary") ? "FROM:TO" : "VALUE");
}

bool range_parse_value(Context *context, Model *model, Place place, const char *text, Node *exact,
                       double *value) {
    *exact = expression_parse(context, model, item_from_text(context->arena, place.file, text),
                              SCOPE_CONSTANT);
    if (*exact == NODE_NONE)
        return false;
    model_resolve(model, NULL, 0, exact, 1);
    *value = tape_value(model->tape, *exact);
    return isfinite(*value) || context_fail_at(context, place, "'%s' is not a finite number", text);
}

static bool check_width(Context *context, const Model *model, const Range *range, Place place) {
    if (range->from < -LARGEST_END || range->to > LARGEST_END)
        return context_fail_at(context, place, "the ends must lie between -1e100 and 1e100");
    Node usual = model->parameters[range->parameter].value;
    model_resolve(model, NULL, 0, &usual, 1);
    const double distance = fmax(range->from, -range->to);
    const double widest =
        WIDEST_RANGE * fmax(fmax(1, distance), fabs(tape_value(model->tape, usual)));
    return range->to - range->from <= widest ||
           context_fail_at(context, place,
                           "the range is too wide to search; its width may be %g, or more if --set "
                           "gives %s a larger value",
                           widest, range->name);
}

const Item *range_parse_name(Context *context, const Model *model, const char *text, Range *range) {
    const Item *rest;
    if (!split_assignment(context, "--vary", text, &range->name, &rest))
        return NULL;
    range->parameter = model_parameter(context, model, range->name, rest->place);
    if (range->parameter < 0)
        return NULL;
    range->name = model->parameters[range->parameter].name;
    return rest;
}

bool range_parse_ends(Context *context, Model *model, Place place, const char *from, const char *to,
                      Range *range) {
    if (!range_parse_value(context, model, place, from, &range->from_exactly, &range->from) ||
        !range_parse_value(context, model, place, to, &range->to_exactly, &range->to))
        return false;
    if (range->from > range->to)
        return context_fail_at(context, place, "the range is reversed; write %s=%s:%s", range->name,
                               to, from);
    return range->from < range->to ||
           context_fail_at(context, place, "the range is empty; FROM must be less than TO");
}

bool range_parse(Context *context, Model *model, const char *text, Range *range) {
    const Item *ends = range_parse_name(context, model, text, range);
    if (!ends)
        return false;
    const char *colon = strchr(ends->text, ':');
    if (!colon || strchr(colon + 1, ':'))
        return context_fail_at(context, ends->place,
                               "expected NAME=FROM:TO, as in %s=0:10; no step is needed",
                               range->name);
    const char *from = text_slice(context->arena, ends->text, (size_t)(colon - ends->text));
    return range_parse_ends(context, model, ends->place, from, colon + 1, range) &&
           check_width(context, model, range, ends->place);
}

/* The corners are taken a little inside, since a formula may be 1/0 at an end such as K = 0. */
bool range_check_corners(Context *context, const Model *model, const Range *ranges, int count) {
    Tape *tape = model->tape;
    const Node little =
        tape_binary(tape, OP_POWER, tape_integer(tape, 10), tape_integer(tape, -12));
    Model corner = *model;
    corner.parameters = COPY(context->arena, Parameter, model->parameters, model->parameter_count);
    for (int ends = 0; ends < 1 << count; ends++) {
        const char *where = "";
        for (int k = 0; k < count; k++) {
            const bool upper = ends >> k & 1;
            const Node end = upper ? ranges[k].to_exactly : ranges[k].from_exactly;
            const Node other = upper ? ranges[k].from_exactly : ranges[k].to_exactly;
            corner.parameters[ranges[k].parameter].value =
                tape_add(tape, end, tape_multiply(tape, little, tape_subtract(tape, other, end)));
            where = text_format(context->arena, "%s%s%s = %g", where, k ? ", " : "", ranges[k].name,
                                upper ? ranges[k].to : ranges[k].from);
        }
        const ContextTrial trial = context_begin_trial(context);
        model_bind(context, &corner, NULL, 0);
        const char *fault = context_end_trial(context, trial);
        if (fault)
            return context_fail(context, STATUS_BAD_INPUT, "--vary reaches %s, where: %s", where,
                                fault);
    }
    return true;
}
