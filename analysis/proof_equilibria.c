#include "analysis/proof_equilibria.h"

#include "analysis/point_tables.h"
#include "analysis/proof_boxes.h"

bool proof_count_matches(Proof *proof, int row, Stability count) {
    const Cell claimed = proof_cell(proof, row, "unstable_roots");
    if (!cell_is_number(claimed) || claimed.value != count.unstable)
        return proof_fail(proof,
                          "the table does not give its number of unstable roots, which is %d",
                          count.unstable);
    return proof_word_matches(proof, row, "stability", stability_word(count));
}

static bool enclose_row(Proof *proof, int row, ProvedEquilibrium *equilibria) {
    const int n = proof->system->variable_count;
    const Cell *cells = table_row(proof->claim->table, row) + 1;
    double guess[LIMIT_VARIABLES];
    for (int i = 0; i < n; i++)
        guess[i] = cells[i].value;
    if (!proof_enclose_equilibrium(proof, guess, proof->fine_bits, &equilibria[row]))
        return false;
    arb_srcptr point = equilibria[row].point;
    for (int i = 0; i < n; i++)
        if (!proof_digits_match(proof, point + i, cells[i]))
            return proof_fail(proof, "the digits of %s do not cover its enclosure, about %s",
                              system_input_name(proof->system, i), proof_show(proof, point + i));
    for (int k = 0; k < row; k++)
        if (balls_overlap(point, equilibria[k].point, n))
            return proof_fail(proof, "it cannot be told from an earlier one");
    return proof_word_matches(proof, row, "kind",
                              equilibria[row].on_boundary ? "boundary" : "interior");
}

static bool count_row(const Spectrum *spectrum, int row, const ProvedEquilibrium *equilibrium) {
    Proof *proof = spectrum->proof;
    const Linearised at = proof_linearise(spectrum, equilibrium, proof->fine_bits);
    if (!at.numbers)
        return false;
    const Stability count = proof_count_unstable(spectrum, at, ALL_MODES);
    return count.unstable >= 0 && proof_count_matches(proof, row, count);
}

static bool is_complete(Proof *proof, const ProvedEquilibrium *equilibria, int count) {
    Context *context = proof->system->context;
    const char *region = proof_no_other_equilibria(proof, equilibria, count, false);
    if (region)
        context_note(context, "proved: there is no %sequilibrium %s", count ? "other " : "",
                     region);
    else
        context_undecided(context, "not proved that the list of equilibria is complete: %s",
                          proof->reason);
    return region != NULL;
}

void proof_of_equilibria(Proof *proof) {
    Context *context = proof->system->context;
    const int count = proof->claim->table->row_count;
    ProvedEquilibrium *equilibria = NEW(proof->arena, ProvedEquilibrium, count);
    bool *enclosed = NEW(proof->arena, bool, count), all = true;
    for (int row = 0; row < count; row++) {
        enclosed[row] = enclose_row(proof, row, equilibria);
        all = all && enclosed[row];
        if (!enclosed[row])
            context_undecided(context, "equilibrium %.0f is not proved: %s",
                              proof_cell(proof, row, "equilibrium").value, proof->reason);
    }
    if (!all && proof->query->selection == SELECT_ALL)
        context_undecided(context, "so the list is not proved complete, and no row is proved; "
                                   "--equilibrium N proves one row by itself");
    if (!all || (proof->query->selection == SELECT_ALL && !is_complete(proof, equilibria, count)))
        return;
    const Spectrum *spectrum = proof_spectrum_new(proof);
    for (int row = 0; row < count; row++)
        if (spectrum && count_row(spectrum, row, &equilibria[row]))
            proof_accept_row(proof, row);
        else
            context_undecided(
                context, "equilibrium %.0f and its digits are proved, but not its stability: %s",
                proof_cell(proof, row, "equilibrium").value, proof->reason);
}

/* Those on a bound other than 0 lie in the boxes of the interior, so they must be known. */
static int enclose_boundary(Proof *proof, ProvedEquilibrium **known) {
    System *system = proof->system;
    if (system->input_count > system->variable_count)
        return 0;
    const EquilibriumList list = equilibria_find(system, NULL, false);
    int count = 0;
    *known = NEW(proof->arena, ProvedEquilibrium, list.count);
    for (int k = 0; k < list.count; k++)
        count += proof_enclose_equilibrium(proof, list.equilibria[k].point, proof->bits,
                                           *known + count) &&
                 (*known)[count].on_boundary;
    return count;
}

void proof_of_absence(Proof *proof) {
    Context *context = proof->system->context;
    const bool interior = proof->query->selection == SELECT_INTERIOR;
    ProvedEquilibrium *known = NULL;
    const int count = interior ? enclose_boundary(proof, &known) : 0;
    const char *region = proof_no_other_equilibria(proof, known, count, interior);
    if (region)
        context_note(context, "proved: the table is empty, for %s is no %sequilibrium %s",
                     proof->system->input_count > proof->system->variable_count
                         ? "in the whole range there"
                         : "there",
                     interior ? "interior " : "", region);
    else
        context_undecided(context, "not proved that the table is empty: %s", proof->reason);
}
