#include "analysis/proof_hopf.h"

#include "analysis/proof_arc.h"
#include "analysis/proof_lyapunov.h"
#include "analysis/range_tables.h"

static int direction_of(const ProvedCrossing *crossing) {
    return ball_sign(acb_realref(crossing->speed));
}

/* Where the turns of the delay cannot be told from a whole number, either side will do. */
static bool winding_matches(const Proof *proof, Cell cell, arb_srcptr point, arb_srcptr period) {
    const int j = winding_delay(proof->system);
    if (j == 0)
        return cell.value == 0;
    arb_ptr turns = ball_reals(proof->arena, 1);
    proof_evaluate(proof, proof->system->dynamics->delays.nodes + j - 1, 1, point, turns,
                   proof->bits);
    arb_div(turns, turns, period, proof->bits);
    arb_floor(turns, turns, proof->bits);
    return ball_size(turns) < cell.value + 1.5 && arb_contains_si(turns, (slong)cell.value);
}

static bool row_is_crossing(const Proof *proof, int row, const ProvedCrossing *crossing) {
    const int n = proof->system->variable_count;
    const Cell *cells = table_row(proof->claim->table, row);
    bool same = proof_cell(proof, row, "mode").value == crossing->mode &&
                proof_digits_match(proof, crossing->point + n, cells[0]) &&
                proof_cell(proof, row, "direction").value == direction_of(crossing) &&
                direction_of(crossing) != 0 &&
                proof_digits_match(proof, crossing->omega, proof_cell(proof, row, "omega"));
    for (int i = 0; same && i < n; i++)
        same = proof_digits_match(proof, crossing->point + i, cells[2 + i]);
    if (!same)
        return false;
    arb_ptr period = ball_reals(proof->arena, 1);
    arb_const_pi(period, proof->fine_bits);
    arb_mul_2exp_si(period, period, 1);
    arb_div(period, period, crossing->omega, proof->fine_bits);
    return proof_digits_match(proof, period, proof_cell(proof, row, "period")) &&
           winding_matches(proof, proof_cell(proof, row, "winding"), crossing->point, period);
}

/* Gives each row a crossing of its own. False if one is left over on either side. */
static bool match_rows(Proof *proof, const ProvedArc *arc, int number,
                       const ProvedCrossing **of_row) {
    const System *system = proof->system;
    const int rows = proof->claim->table->row_count;
    bool matched = true;
    for (int k = 0; k < arc->crossing_count; k++) {
        const ProvedCrossing *crossing = &arc->crossings[k];
        const bool optional = crossing->at_end;
        int row = 0;
        while (row < rows &&
               (of_row[row] || proof_cell(proof, row, "equilibrium").value != number ||
                !row_is_crossing(proof, row, crossing)))
            row++;
        if (row < rows) {
            of_row[row] = crossing;
        } else if (!optional) {
            matched = false;
            context_undecided(system->context,
                              "no row has the digits of a Hopf point that equilibrium %d is proved "
                              "to have: %s = %s, mode %d, omega = %s, direction %d",
                              number, system->ranges->name,
                              proof_show(proof, crossing->point + system->variable_count),
                              crossing->mode, proof_show(proof, crossing->omega),
                              direction_of(crossing));
        }
    }
    for (int row = 0; row < rows; row++) {
        if (of_row[row] || proof_cell(proof, row, "equilibrium").value != number)
            continue;
        matched = false;
        if (arc->doubt_count == 0)
            context_undecided(system->context,
                              "no Hopf point is shown to have the row at %s = %.10g",
                              system->ranges->name, table_row(proof->claim->table, row)->value);
    }
    return matched;
}

static void check_arc(Proof *proof, const Spectrum *spectrum, const Arc *claimed) {
    const System *system = proof->system;
    const int rows = proof->claim->table->row_count;
    const ProvedArc arc = proof_follow_arc(proof, spectrum, claimed, false);
    const ProvedCrossing **of_row = NEW(proof->arena, const ProvedCrossing *, rows);
    const bool matched = match_rows(proof, &arc, claimed->number, of_row);
    if (matched && arc.doubt_count > 0 && arc.crossing_count > 0)
        context_note(system->context,
                     "outside what is unresolved, equilibrium %d has just the Hopf points listed; "
                     "a range without that part can be proved",
                     claimed->number);
    if (!matched || arc.doubt_count > 0)
        return;
    const NonlinearTerms *terms =
        arc.crossing_count ? nonlinear_terms_new(arc.legs[0]->locus->face) : NULL;
    int count = 0;
    for (int row = 0; row < rows; row++) {
        if (!of_row[row])
            continue;
        count++;
        if (proof_check_lyapunov(proof, terms, of_row[row], row))
            proof_accept_row(proof, row);
        else
            context_undecided(
                system->context, "the Hopf point at %s = %s is proved, but not its l1: %s",
                system->ranges->name,
                proof_show(proof, of_row[row]->point + system->variable_count), proof->reason);
    }
    context_note(system->context, "proved: equilibrium %d has %s Hopf point%s %s", claimed->number,
                 count ? text_format(proof->arena, "exactly %d", count) : "no",
                 count > 1 ? "s" : "", proof_arc_scope(proof, &arc));
    if (count < arc.crossing_count)
        context_note(system->context,
                     "that leaves aside a crossing of equilibrium %d at its very end",
                     claimed->number);
}

void proof_of_hopf(Proof *proof) {
    proof_check_arcs(proof, proof_spectrum_new(proof), check_arc);
}
