#include "analysis/proof.h"

bool proof_fail(Proof *proof, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    proof->reason = text_vformat(proof->system->arena, format, arguments);
    va_end(arguments);
    return false;
}

Cell proof_cell(const Proof *proof, int row, const char *column) {
    const int at = table_find_column(proof->claim->table, column);
    return at < 0 ? (Cell){.kind = CELL_EMPTY} : table_row(proof->claim->table, row)[at];
}

bool proof_digits_match(const Proof *proof, arb_srcptr ball, Cell cell) {
    char buffer[CELL_BUFFER_SIZE];
    return cell_is_number(cell) &&
           ball_rounds_to(proof->arena, ball, cell_format(cell, buffer),
                          cell.kind == CELL_DOUBLE ? cell.digits : proof->query->digits);
}

bool proof_word_matches(Proof *proof, int row, const char *column, const char *word) {
    const Cell cell = proof_cell(proof, row, column);
    return (cell.kind == CELL_TEXT && text_equal(cell.text, word)) ||
           proof_fail(proof, "its %s is '%s'", column, word);
}

void proof_accept_row(const Proof *proof, int row) {
    const Table *table = proof->claim->table;
    table_row(table, row)[table->column_count - 1] = cell_text("proved");
}

const char *proof_show(const Proof *proof, arb_srcptr ball) {
    return text_format(proof->arena, "%.10g", arb_contains_zero(ball) ? 0 : ball_middle(ball));
}

const char *proof_show_point(const Proof *proof, arb_srcptr point) {
    double values[MOST_INPUTS];
    for (int i = 0; i < proof->system->input_count; i++)
        values[i] = ball_middle(point + i);
    return system_describe(proof->system, values);
}

const char *proof_show_interval(const Proof *proof, int input, Interval values) {
    char text[2 * CELL_BUFFER_SIZE];
    mpfr_ptr ends = mp_reals(proof->arena, 2, DBL_MANT_DIG);
    mpfr_set_d(ends, values.low + 0.0, MPFR_RNDD);
    mpfr_set_d(ends + 1, values.high + 0.0, MPFR_RNDU);
    mpfr_snprintf(text, sizeof text, "[%.12RDg, %.12RUg]", ends, ends + 1);
    return text_format(proof->arena, "%s in %s", system_input_name(proof->system, input), text);
}

bool proof_evaluate(const Proof *proof, const Node *nodes, int count, arb_srcptr point,
                    arb_ptr values, slong bits) {
    const System *system = proof->system;
    Arena *scratch = arena_open(proof->arena);
    const BallEvaluator evaluator = ball_evaluator_new(
        scratch,
        program_compile(scratch, system->tape, system->inputs, system->input_count, nodes, count),
        bits);
    const bool finite =
        ball_evaluator_run(&evaluator, point, values ? values : ball_reals(scratch, count), bits);
    arena_close(scratch);
    return finite;
}
