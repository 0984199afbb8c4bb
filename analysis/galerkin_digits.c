#include "analysis/galerkin_digits.h"

#include <ctype.h>
#include <string.h>

enum { MOST_DIGITS = 13, MOST_UNKNOWNS = 380 };

/* The error is at most a fifth of a unit in the last of them. */
static int settled_digits(Estimate estimate) {
    if (estimate.error == 0 || isnan(estimate.value))
        return MOST_DIGITS;
    const double digits = floor(log10(fabs(estimate.value))) + 1 - ceil(log10(5 * estimate.error));
    return digits > 0 ? (int)lesser(digits, MOST_DIGITS) : 0;
}

bool estimate_is_known(Estimate estimate) {
    return !isnan(estimate.value) && settled_digits(estimate) > 0;
}

/* Whether a finer level could add nothing that is wanted. */
static bool compare_levels(const Query *query, const Estimate *coarse, const Estimate *fine,
                           int count, Estimate *results) {
    bool settled = true;
    for (int i = 0; i < count; i++) {
        const double change = fabs(fine[i].value - coarse[i].value);
        results[i] = (Estimate){fine[i].value, isnan(change) ? INFINITY : fine[i].error + change};
        settled = settled && (settled_digits(results[i]) >= lesser(query->digits, MOST_DIGITS) ||
                              change <= fine[i].error + coarse[i].error);
    }
    return settled;
}

static bool is_affordable(const System *system, const GalerkinPlan *plan, int level) {
    return level < LEVEL_COUNT &&
           (level <= plan->level + 1 || projection_degree(level) * system->shape.size <=
                                            MOST_UNKNOWNS * (plan->stride == 1 ? 1 : 2));
}

bool galerkin_refine(const Query *query, const GalerkinPlan *plan, Refinement *refinement,
                     Estimate *results) {
    const System *system = query->system;
    Arena *scratch = arena_open(system->arena);
    const Estimate *coarse = NULL;
    bool compared = false, settled = false;
    for (int level = plan->level; !settled && is_affordable(system, plan, level); level++) {
        Estimate *fine = NEW(scratch, Estimate, refinement->count);
        Arena *work = arena_open(scratch);
        const bool found =
            !system->context->error && refinement->run(refinement, work, level, fine);
        arena_close(work);
        compared = found && coarse;
        if (!found)
            break;
        settled = coarse && compare_levels(query, coarse, fine, refinement->count, results);
        coarse = fine;
    }
    arena_close(scratch);
    return compared;
}

Cell estimate_cell(const Query *query, Estimate estimate) {
    const int digits = settled_digits(estimate);
    if (isnan(estimate.value) || (estimate.value == 0 && estimate.error == 0))
        return cell_double(estimate.value, 1);
    if (digits < query->digits)
        context_note(query->system->context,
                     "in modes n >= 1, which the kernels couple, some numbers settle to fewer than "
                     "%d digits; only the digits that have settled are printed",
                     query->digits);
    if (fabs(estimate.value) <= estimate.error)
        return cell_decimal("0");
    Cell cell = cell_double(estimate.value, (int)greater(1, lesser(digits, query->digits)));
    const char *text = text_format(query->system->arena, "%#.*g", cell.digits, cell.value);
    const char *point = strchr(text, '.');
    if (point && isdigit((unsigned char)point[1]))
        cell = (Cell){.kind = CELL_DECIMAL, .value = cell.value, .text = text};
    return cell;
}

void galerkin_unsettled(const Query *query, const char *what) {
    context_undecided(
        query->system->context,
        "%s does not settle as the Galerkin system is refined, and is given to %d digits", what,
        UNSETTLED_DIGITS);
}
