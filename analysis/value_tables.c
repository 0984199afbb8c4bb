#include "analysis/value_tables.h"

#include "analysis/arc_ends.h"
#include "analysis/characteristic.h"
#include "analysis/linearisation.h"
#include "core/digits.h"
#include "models/expression.h"

#include <string.h>

typedef struct {
    Computation computation;
    const Equilibrium *equilibrium;
    const Program *program;
} Values;

static bool compute_values(Computation *computation, Arena *scratch, mpfr_prec_t bits,
                           mpfr_ptr results) {
    const Values *values = (const Values *)computation;
    const Precise *precise = equilibrium_precise(scratch, values->equilibrium, bits);
    if (precise)
        precise_evaluate(precise, values->program, results);
    for (int k = 0; k < computation->count; k++)
        if (mpfr_inf_p(results + k))
            mpfr_set_nan(results + k);
    return precise != NULL;
}

/* A value that is not finite gets an empty cell. */
static Cell *value_cells(const Query *query, const Equilibrium *equilibrium,
                         const Program *program) {
    Arena *arena = query->system->arena;
    Values values = {{compute_values, program->output_count}, equilibrium, program};
    Cell *cells = NEW(arena, Cell, program->output_count);
    if (!digits_confirm(arena, &values.computation, query->digits, cells)) {
        double *rough = NEW(arena, double, program->output_count);
        const Evaluator evaluator = evaluator_new(arena, program);
        evaluator_run(&evaluator, equilibrium->point, rough);
        query_unconfirmed(query, "a value", rough, program->output_count, cells);
    }
    return cells;
}

static bool add_coefficients(const Query *query, const Equilibrium *equilibrium, int mode,
                             Table *table) {
    Face *face = equilibrium->face;
    Characteristic equation;
    if (!linearisation_is_smooth(face, equilibrium->point))
        return true;
    if (!characteristic_new(face, equilibrium->point, mode, &equation))
        return false;
    for (int term = 0; term < equation.term_count; term++) {
        const int width = equation.degree + 1;
        const Cell *cells = value_cells(
            query, equilibrium, face_compile(face, equation.coefficients + term * width, width));
        int power = equation.degree;
        while (power >= 0 && cells[power].value == 0)
            power--;
        for (; power >= 0; power--) {
            Cell *row = table_add_row(table);
            row[0] = cell_integer(equilibrium->number);
            row[1] = cell_integer(mode);
            row[2] = constant_cell(query, equation.delays[term]);
            row[3] = cell_integer(power);
            row[4] = cells[power];
        }
    }
    return true;
}

Table *characteristic_table(const Query *query, int mode) {
    EquilibriumList list;
    if (!system_require_mode(query->system, mode) || !system_require_pencil(query->system) ||
        !query_equilibria(query, &list))
        return NULL;
    Table *table = table_new(query->system->arena);
    table_add_columns(table, "equilibrium mode delay power coefficient");
    for (int k = 0; k < list.count; k++)
        if (!add_coefficients(query, &list.equilibria[k], mode, table))
            return NULL;
    table_sort(table, 2);
    table_sort(table, 0);
    return table;
}

typedef struct {
    const char *text;
    Node node;
    int side;    /* of 0 on which a comparison holds; 0 if it is none */
    bool closed; /* it holds at 0 too */
} Formula;

static Node parse_part(const System *system, Model *model, const Item *whole, const char *start,
                       size_t length) {
    const Item *part =
        item_from_text(system->arena, whole->place.file, text_slice(system->arena, start, length));
    return expression_parse(system->context, model, part, SCOPE_EQUILIBRIUM);
}

static bool parse_formula(const System *system, Model *model, const Item *item, Formula *formula) {
    const size_t left = strcspn(item->text, "<>");
    const char *sign = item->text + left;
    *formula = (Formula){item->text, parse_part(system, model, item, item->text, left),
                         *sign == '>' ? 1 : -(*sign == '<'), *sign && sign[1] == '='};
    if (formula->node != NODE_NONE && formula->side) {
        const char *rest = sign + 1 + formula->closed;
        const Node right = parse_part(system, model, item, rest, strlen(rest));
        formula->node =
            right == NODE_NONE ? right : tape_subtract(system->tape, formula->node, right);
    }
    if (formula->node == NODE_NONE)
        return false;
    model_resolve(model, NULL, 0, &formula->node, 1);
    dynamics_at_rest(system->dynamics, &formula->node, 1);
    return true;
}

static void add_value(const System *system, Formula formula, Cell equilibrium, Cell value,
                      Table *table) {
    Cell *row = table_add_row(table);
    row[0] = equilibrium;
    row[1] = cell_text(formula.text);
    row[2] = value;
    if (value.kind == CELL_EMPTY)
        context_undecided(system->context, "'%s' has no finite real value%s", formula.text,
                          equilibrium.kind == CELL_EMPTY ? "" : " at one of the equilibria");
    else if (formula.side)
        row[3] = cell_text(formula.side * value.value > 0 || (formula.closed && value.value == 0)
                               ? "true"
                               : "false");
}

Table *expression_table(const Query *query, Model *model, const Item *const *formulas, int count) {
    const System *system = query->system;
    Table *table = table_new(system->arena);
    table_add_columns(table, "equilibrium expression value holds");
    EquilibriumList list = {.count = -1};
    for (int k = 0; k < count; k++) {
        Formula formula;
        if (!parse_formula(system, model, formulas[k], &formula))
            return NULL;
        if (tape_is_constant(system->tape, formula.node)) {
            add_value(system, formula, (Cell){.kind = CELL_EMPTY},
                      constant_cell(query, formula.node), table);
            continue;
        }
        if (list.count < 0 && !query_equilibria(query, &list))
            return NULL;
        const Program *program = program_compile(system->arena, system->tape, system->inputs,
                                                 system->input_count, &formula.node, 1);
        for (int e = 0; e < list.count; e++)
            add_value(system, formula, cell_integer(list.equilibria[e].number),
                      *value_cells(query, &list.equilibria[e], program), table);
    }
    return table;
}
