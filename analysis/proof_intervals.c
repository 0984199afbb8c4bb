/* The sets I_n. W(lambda) = P(lambda) P(-lambda) - Q(lambda) Q(-lambda) is |P|^2 - |Q|^2 on the
   axis, where W is real and W' imaginary. So W + W' has a root there just where two branches meet
   or one reaches omega = 0. Elsewhere it has n - k unstable roots, if W has degree 2n and k
   branches: going from W to W + W' moves each simple root on the axis to the left, and takes none
   across. The ends of the sets are thus proved as crossings of that polynomial. */
#include "analysis/proof_intervals.h"

#include "analysis/proof_breaks.h"
#include "roots/ball_modes.h"

/* The coefficients of (-1)^n (W + W'): [power of lambda * width + power of the weight]. */
static Node *multiply_out(const Spectrum *spectrum, int width) {
    const QuasiShape *shape = spectrum->shape;
    Tape *tape = spectrum->proof->system->tape;
    Node *table = NEW(spectrum->proof->arena, Node, width * width);
    for (int j = 0; j < shape->monomial_count; j++)
        for (int k = 0; k < shape->monomial_count; k++) {
            const Monomial a = shape->monomials[j], b = shape->monomials[k];
            const int power = a.lambda_power + b.lambda_power;
            if (a.term != b.term || power % 2 != 0)
                continue;
            Node *sum = &table[power * width + a.weight_power + b.weight_power];
            *sum = tape_binary(
                tape, (shape->degree + b.lambda_power + a.term) % 2 ? OP_SUBTRACT : OP_ADD, *sum,
                tape_multiply(tape, spectrum->numbers[j], spectrum->numbers[k]));
        }
    for (int power = 2; power < width; power += 2)
        for (int l = 0; l < width; l++)
            table[(power - 1) * width + l] =
                tape_multiply(tape, tape_integer(tape, power), table[power * width + l]);
    return table;
}

static const Spectrum *spectrum_of_moduli(Proof *proof) {
    const Spectrum *plain = proof_spectrum_new(proof);
    if (!plain)
        return NULL;
    if (plain->shape->term_count > 2) {
        proof_fail(proof, "the equation is P + Q exp(-lambda tau) only if terms cancel, and that "
                          "is not proved");
        return NULL;
    }
    const int width = 2 * plain->shape->degree + 1;
    const Node *table = multiply_out(plain, width);
    QuasiShape *shape = NEW(proof->arena, QuasiShape, 1);
    Node *numbers = NEW(proof->arena, Node, width * width + 1);
    *shape = (QuasiShape){.term_count = 1, .degree = width - 1};
    for (int k = 0; k < width * width; k++)
        if (table[k] != NODE_ZERO) {
            numbers[shape->monomial_count] = table[k];
            *APPEND(proof->arena, shape->monomials, shape->monomial_count) =
                (Monomial){0, k / width, k % width};
        }
    const Spectrum moduli = {proof, shape, numbers, quasi_length(shape), 0, plain->guards};
    return COPY(proof->arena, Spectrum, &moduli, 1);
}

/* The number of branches after each break; NULL, with the reason. */
static int *count_branches(Proof *proof, const ProvedArc *arc, BreakList list, int mode) {
    const Spectrum *spectrum = arc->legs[0]->spectrum;
    int *branches = NEW(proof->arena, int, list.count);
    for (int k = 0; k + 1 < list.count; k++) {
        arb_srcptr numbers = proof_numbers_after(proof, arc, list.breaks + k);
        const int unstable = numbers ? proof_count_right_of(spectrum, numbers, mode, 0) : -1;
        if (unstable < 0)
            return NULL;
        branches[k] = spectrum->shape->degree / 2 - unstable;
    }
    return branches;
}

typedef struct {
    Proof *proof;
    const ProvedArc *arc;
    int number;
    bool *matched; /* by row */
} Matching;

static bool match_set(const Matching *matching, int mode, int branch, const Break *from,
                      const Break *to) {
    Proof *proof = matching->proof;
    for (int row = 0; row < proof->claim->table->row_count; row++)
        if (!matching->matched[row] && proof_cell(proof, row, "mode").value == mode &&
            proof_cell(proof, row, "branch").value == branch &&
            proof_row_spans(proof, row, matching->number, from, to)) {
            matching->matched[row] = true;
            return true;
        }
    return proof_fail(proof, "no row says that branch %d of mode %d runs from %s to %s", branch,
                      mode, proof_show(proof, from->parameter), proof_show(proof, to->parameter));
}

static bool match_mode(const Matching *matching, int mode) {
    const BreakList list = proof_list_breaks(matching->proof, matching->arc, mode);
    const int *branches = count_branches(matching->proof, matching->arc, list, mode);
    if (!branches)
        return false;
    if (mode == matching->arc->modes)
        return branches[0] == 0 ||
               proof_fail(matching->proof, "every mode from %d on has a branch", mode);
    for (int branch = 1; branch <= matching->proof->system->shape.size; branch++)
        for (int first = 0, last = 0; first < list.count; first = ++last) {
            while (branches[last] >= branch)
                last++;
            if (last > first &&
                !match_set(matching, mode, branch, list.breaks + first, list.breaks + last))
                return false;
        }
    return true;
}

static void check_arc(Proof *proof, const Spectrum *spectrum, const Arc *claimed) {
    Context *context = proof->system->context;
    const int rows = proof->claim->table->row_count;
    const ProvedArc arc = proof_follow_arc(proof, spectrum, claimed, true);
    const Matching matching = {proof, &arc, claimed->number, NEW(proof->arena, bool, rows)};
    if (!spectrum || arc.doubt_count > 0)
        return;
    bool proved = true;
    for (int mode = 0; proved && mode < arc.modes + quasi_has_modes(spectrum->shape); mode++)
        proved = match_mode(&matching, mode);
    for (int row = 0; proved && row < rows; row++)
        if (!matching.matched[row] &&
            proof_cell(proof, row, "equilibrium").value == claimed->number)
            proved = proof_fail(proof, "row %d is none of them", row + 1);
    for (int row = 0; proved && row < rows; row++)
        if (matching.matched[row])
            proof_accept_row(proof, row);
    if (proved)
        context_note(context, "proved: equilibrium %d has no other root of |P| = |Q| %s",
                     claimed->number, proof_arc_scope(proof, &arc));
    else
        context_undecided(context, "the sets I_n of equilibrium %d are not proved: %s",
                          claimed->number, proof->reason);
}

void proof_of_intervals(Proof *proof) {
    proof_check_arcs(proof, spectrum_of_moduli(proof), check_arc);
}
