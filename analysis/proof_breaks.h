/* The places along a proved arc at which a count of roots may change. */
#ifndef ANALYSIS_PROOF_BREAKS_H
#define ANALYSIS_PROOF_BREAKS_H

#include "analysis/point_tables.h"
#include "analysis/proof_arc.h"

/* Ends, crossings and doubts, merged where they overlap. */
typedef struct {
    arb_ptr parameter;
    int mode; /* the only one that crosses there, or ALL_MODES */
    bool doubtful;
} Break;

typedef struct {
    Break *breaks;
    int count;
} BreakList;

/* In rising order, with the crossings of one mode or of ALL_MODES. */
BreakList proof_list_breaks(const Proof *proof, const ProvedArc *arc, int mode);

/* The spectrum's numbers at some place between a break and the next; NULL, with the reason. */
arb_srcptr proof_numbers_after(Proof *proof, const ProvedArc *arc, const Break *from);

/* Whether the row is of this equilibrium, and has the digits of these breaks as `from` and `to`. */
bool proof_row_spans(const Proof *proof, int row, int number, const Break *from, const Break *to);

#endif
