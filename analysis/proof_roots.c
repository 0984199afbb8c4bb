#include "analysis/proof_roots.h"

#include "analysis/point_tables.h"
#include "analysis/proof_equilibria.h"
#include "analysis/proof_locus.h"
#include "analysis/proof_spectrum.h"
#include "roots/ball_count.h"
#include "roots/ball_modes.h"

/* Of |lambda|: how far from the last root the line is drawn, right of which none is missing. */
static const double LINE_OFFSET = 1e-9;

/* The rows of one equilibrium. */
typedef struct {
    const Spectrum *spectrum;
    int first, count;
    Linearised at;
    acb_ptr roots;
    slong bits;
} Rows;

static int integer_at(const Rows *rows, int k, const char *column) {
    return (int)proof_cell(rows->spectrum->proof, rows->first + k, column).value;
}

/* The spurious roots in a box; -1 if one may lie in it and yet outside the disc within. */
static int spurious_within(const Rows *rows, acb_srcptr box) {
    const Spectrum *spectrum = rows->spectrum;
    arb_ptr inner = ball_copies(spectrum->proof->arena, acb_realref(box), 1);
    mag_mul_2exp_si(arb_radref(inner), arb_radref(inner), -1);
    int count = 0;
    for (int k = quasi_length(spectrum->shape); k < spectrum->number_count; k++) {
        if (!arb_contains_zero(acb_imagref(box)) ||
            !arb_overlaps(acb_realref(box), rows->at.numbers + k))
            continue;
        if (!arf_is_zero(arb_midref(acb_imagref(box))) ||
            !arb_contains(inner, rows->at.numbers + k))
            return -1;
        count++;
    }
    return count;
}

static bool isolate(const Rows *rows, int k) {
    const Spectrum *spectrum = rows->spectrum;
    Proof *proof = spectrum->proof;
    const Cell re = proof_cell(proof, rows->first + k, "re");
    const Cell im = proof_cell(proof, rows->first + k, "im");
    const int mode = integer_at(rows, k, "mode"),
              multiplicity = integer_at(rows, k, "multiplicity");
    const BallQuasi f =
        ball_quasi_of_mode(proof->arena, spectrum->shape, rows->at.numbers, mode, rows->bits);
    acb_ptr root = rows->roots + k;
    bool isolated = false;
    for (int extra = 0; !isolated && extra <= proof->system->shape.spurious_count; extra++) {
        acb_set_d_d(root, re.value, im.value);
        isolated = multiplicity > 0 &&
                   ball_isolate_root(proof->arena, &f, multiplicity + extra, root) &&
                   spurious_within(rows, root) == extra &&
                   ball_sign(acb_imagref(root)) == (im.value > 0) &&
                   proof_digits_match(proof, acb_realref(root), re) &&
                   proof_digits_match(proof, acb_imagref(root), im);
    }
    for (int other = 0; isolated && other < k; other++)
        isolated =
            integer_at(rows, other, "mode") != mode || !acb_overlaps(root, rows->roots + other);
    return isolated || proof_fail(proof,
                                  "no root of mode %d and multiplicity %d is isolated within the "
                                  "digits of %.10g + %.10gi",
                                  mode, multiplicity, re.value, im.value);
}

/* The listed roots of a mode right of the line, conjugates included; -1 if one may lie on it. */
static int listed_right_of(const Rows *rows, int mode, double gamma) {
    int count = 0;
    for (int k = 0; k < rows->count; k++) {
        const Interval re = ball_interval(acb_realref(rows->roots + k));
        if (interval_contains(re, gamma))
            return -1;
        if (integer_at(rows, k, "mode") == mode && re.low > gamma)
            count +=
                integer_at(rows, k, "multiplicity") * (1 + ball_sign(acb_imagref(rows->roots + k)));
    }
    return count;
}

static bool is_complete_from(const Rows *rows, double gamma) {
    Proof *proof = rows->spectrum->proof;
    const int only = proof->claim->mode;
    const int end =
        only != ALL_MODES ? only + 1 : proof_mode_bound(rows->spectrum, rows->at.numbers, gamma);
    for (int mode = only != ALL_MODES ? only : 0; mode < end; mode++) {
        const int count = proof_count_right_of(rows->spectrum, rows->at.numbers, mode, gamma);
        if (count < 0)
            return false;
        if (count != listed_right_of(rows, mode, gamma))
            return proof_fail(
                proof, "the list is refuted: mode %d has %d roots right of Re lambda = %.10g", mode,
                count, gamma);
    }
    return end > 0;
}

/* The line is drawn left of the last root or, if --count cut between equal real parts, right. */
static bool is_complete(const Rows *rows, double *gamma) {
    double last = INFINITY, size = 0;
    for (int k = 0; k < rows->count; k++) {
        const double re = ball_middle(acb_realref(rows->roots + k));
        if (re < last)
            size = hypot(re, ball_middle(acb_imagref(rows->roots + k)));
        last = lesser(last, re);
    }
    const double offset = LINE_OFFSET * (size > 1e-30 ? size : 1);
    *gamma = last - offset;
    if (is_complete_from(rows, *gamma))
        return true;
    *gamma = last + offset;
    return is_complete_from(rows, *gamma);
}

static bool enclose_rows(Proof *proof, const Equilibrium *equilibrium, Rows *rows) {
    int highest = 1;
    for (int k = 0; k < rows->count; k++)
        highest = (int)greater(highest, integer_at(rows, k, "multiplicity"));
    rows->bits = proof->fine_bits * (highest + (proof->system->shape.spurious_count > 0));
    rows->roots = ball_complexes(proof->arena, rows->count);
    ProvedEquilibrium proved;
    if (!proof_enclose_equilibrium(proof, equilibrium->point, rows->bits, &proved))
        return false;
    rows->at = proof_linearise(rows->spectrum, &proved, rows->bits);
    bool isolated = rows->at.numbers != NULL;
    for (int k = 0; isolated && k < rows->count; k++)
        isolated = isolate(rows, k);
    return isolated && (rows->count > 0 || proof_fail(proof, "the table lists none"));
}

static void check_rows(Proof *proof, const Equilibrium *equilibrium, Rows rows) {
    Context *context = proof->system->context;
    double gamma;
    if (!rows.spectrum || !enclose_rows(proof, equilibrium, &rows) || !is_complete(&rows, &gamma)) {
        context_undecided(context, "the roots of equilibrium %d are not proved: %s",
                          equilibrium->number, proof->reason);
        return;
    }
    const int only = proof->claim->mode;
    const int unstable = proof_count_unstable(rows.spectrum, rows.at, only).unstable;
    bool on_axis = false;
    for (int k = 0; k < rows.count; k++)
        on_axis = on_axis || !ball_sign(acb_realref(rows.roots + k));
    for (int k = 0; k < rows.count && (unstable >= 0 || on_axis); k++)
        if (unstable >= 0 || ball_sign(acb_realref(rows.roots + k)))
            proof_accept_row(proof, rows.first + k);
    const char *modes = only != ALL_MODES ? text_format(proof->arena, " in mode %d", only)
                        : quasi_has_modes(rows.spectrum->shape) ? " in any mode"
                                                                : "";
    context_note(context, "proved: equilibrium %d has no other root right of Re lambda = %.12g%s",
                 equilibrium->number, gamma, modes);
    if (unstable >= 0)
        context_note(context, "proved: the number of unstable roots of equilibrium %d%s is %d",
                     equilibrium->number, only != ALL_MODES ? modes : "", unstable);
    else
        context_undecided(context,
                          "the number of unstable roots of equilibrium %d is not proved: %s",
                          equilibrium->number, proof->reason);
}

void proof_of_roots(Proof *proof) {
    const EquilibriumList list = equilibria_find(proof->system, NULL, false);
    Rows rows = {.spectrum = proof_spectrum_new(proof)};
    bool any = false;
    for (int k = 0; k < list.count; k++) {
        const Equilibrium *equilibrium = &list.equilibria[k];
        if (!query_selects(proof->query, equilibrium->number, equilibrium->on_boundary))
            continue;
        any = true;
        rows.first += rows.count;
        rows.count = 0;
        while (rows.first + rows.count < proof->claim->table->row_count &&
               proof_cell(proof, rows.first + rows.count, "equilibrium").value ==
                   equilibrium->number)
            rows.count++;
        check_rows(proof, equilibrium, rows);
    }
    if (!any)
        proof_of_absence(proof);
}
