/* What the parts of the prover share. Doubles only steer it: each statement rests on balls. */
#ifndef ANALYSIS_PROOF_H
#define ANALYSIS_PROOF_H

#include "analysis/expansion.h"
#include "analysis/prover.h"
#include "models/evaluate_ball.h"

typedef struct {
    const Query *query;
    const ClaimedTable *claim;
    System *system;
    Arena *arena;
    slong bits, fine_bits; /* for searches and counts; for enclosures of printed numbers */
    const char *reason;    /* why the last step that failed did so */
} Proof;

/* Sets the reason, and returns false. */
bool proof_fail(Proof *proof, const char *format, ...) PRINTF_LIKE(2);

/* The claim's cell in a fixed column; empty if there is no such column. */
Cell proof_cell(const Proof *proof, int row, const char *column);

/* Whether the cell's digits are those of every number in the ball. */
bool proof_digits_match(const Proof *proof, arb_srcptr ball, Cell cell);

/* Whether the row has this word in the column; if not, the reason says so. */
bool proof_word_matches(Proof *proof, int row, const char *column, const char *word);

void proof_accept_row(const Proof *proof, int row);

/* For messages: the midpoint to a few more digits than are printed, and a point. */
const char *proof_show(const Proof *proof, arb_srcptr ball);
const char *proof_show_point(const Proof *proof, arb_srcptr point);

/* "tau in [0.5, 0.6]", rounded outward. */
const char *proof_show_interval(const Proof *proof, int input, Interval values);

/* Runs the expressions at a point or box, once. */
bool proof_evaluate(const Proof *proof, const Node *nodes, int count, arb_srcptr point,
                    arb_ptr values, slong bits);

#endif
