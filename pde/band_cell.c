#include "pde/band_cell.h"

#include <string.h>

static int cohort_count(const BandCell *cell) {
    return cell->band->depends_on_age ? (cell->profile->count + 1) * STAGES : 1;
}

/* Where the blocks of a panel's cohort are. The entrants are panel number profile->count. */
static int block_of(const BandCell *cell, int panel, int node) {
    return cell->band->depends_on_age ? (panel * STAGES + node) * STAGES : 0;
}

static const AgePanel *panel_of(const BandCell *cell, int panel) {
    return panel < cell->profile->count ? &cell->profile->panels[panel] : &cell->entrants;
}

static double stage_time(const BandCell *cell, int stage) {
    return cell->profile->method->nodes[stage] * cell->width;
}

void band_cell_begin(BandCell *cell, double start, double width) {
    cell->start = start;
    cell->width = width;
    cell->surveyed = false;
    cell->entrants.from = -cell->band->from;
    cell->entrants.to = width - cell->band->from;
    hazards_reserve(&cell->hazards, cohort_count(cell));
    for (int j = 0; j < cohort_count(cell) && cell->band->depends_on_age; j++) {
        const double birth =
            age_panel_birth(cell->profile->method, panel_of(cell, j / STAGES), j % STAGES);
        for (int i = 0; i < STAGES; i++)
            cell->hazards.ages[j * STAGES + i] = stage_time(cell, i) - birth;
    }
}

/* Returns the relative error in survival, weighed by each cohort's density against the highest. */
static double find_survivals(BandCell *cell, const double *const *inputs) {
    const int count = cohort_count(cell);
    hazards_find(&cell->hazards, inputs, cell->width, count);
    double error = 0, highest = 0;
    for (int j = 0; j < count && cell->band->depends_on_age; j++) {
        const double density = fabs(panel_of(cell, j / STAGES)->density[j % STAGES]);
        error = greater(density * cell->hazards.errors[j], error);
        highest = greater(density, highest);
    }
    return highest > 0 ? error / highest : 0;
}

static AgePanel panel_at_stage(const BandCell *cell, int index, int stage) {
    AgePanel panel = *panel_of(cell, index);
    for (int q = 0; q < STAGES; q++)
        panel.density[q] *= cell->hazards.survivals[block_of(cell, index, q) + stage];
    return panel;
}

/* The time of birth of those who leave at `time`, and their panel. At a seam that is the older one:
   a step ends where the outflow jumps, and needs the limit from before. */
static int find_leavers(const BandCell *cell, double time, double *birth) {
    *birth = time - cell->band->to;
    return age_profile_find(cell->profile, *birth - 1e-13 * (cell->start + cell->band->to));
}

static void survey_stage(BandCell *cell, int stage) {
    const Collocation *method = cell->profile->method;
    const bool common = !cell->band->depends_on_age;
    double mass = cell->merged;
    int whole = 0;
    if (isfinite(cell->band->to)) {
        double birth;
        const int edge = find_leavers(cell, stage_time(cell, stage), &birth);
        const AgePanel panel = common ? *panel_of(cell, edge) : panel_at_stage(cell, edge, stage);
        const AgePanel rest = age_panel_part(method, &panel, birth, panel.to);
        cell->leaving[stage] = age_panel_density(method, &panel, birth);
        mass = age_panel_mass(method, &rest);
        whole = edge + 1;
    }
    for (int p = whole; p < cell->profile->count; p++) {
        const AgePanel panel = common ? *panel_of(cell, p) : panel_at_stage(cell, p, stage);
        mass += age_panel_mass(method, &panel);
    }
    cell->staying[stage] = mass;
}

static void survey(BandCell *cell) {
    cell->old_error = 0;
    const bool alike = !cell->band->depends_on_age && isinf(cell->band->to);
    for (int i = 0; i < STAGES; i++) {
        if (alike && i > 0)
            cell->staying[i] = cell->staying[0];
        else
            survey_stage(cell, i);
    }
    for (int p = 0; p < cell->profile->count && cell->band->depends_on_age; p++) {
        const AgePanel panel = panel_at_stage(cell, p, LAST_STAGE);
        cell->old_error = greater(age_panel_error(cell->profile->method, &panel), cell->old_error);
    }
    cell->surveyed = true;
}

void band_cell_advance(BandCell *cell, const double *const *inputs, double flow[STAGES],
                       double totals[STAGES]) {
    const Collocation *method = cell->profile->method;
    const Band *band = cell->band;
    const int newest = cell->profile->count;
    if (!cell->surveyed || band->depends_on_state) {
        memcpy(cell->entrants.density, flow, sizeof cell->entrants.density);
        cell->survival_error = find_survivals(cell, inputs);
        if (!cell->surveyed || band->depends_on_age)
            survey(cell);
    }
    for (int q = 0; q < STAGES; q++)
        cell->entrants.density[q] =
            flow[q] / cell->hazards.survivals[block_of(cell, newest, q) + q];
    for (int i = 0; i < STAGES; i++) {
        const double common = band->depends_on_age ? 1 : cell->hazards.survivals[i];
        double entered = 0;
        for (int q = 0; q < STAGES; q++)
            entered += method->integral.at[q][i] * cell->entrants.density[q] *
                       cell->hazards.survivals[block_of(cell, newest, q) + i];
        totals[i] = common * cell->staying[i] + cell->width * entered;
        flow[i] = common * cell->leaving[i];
    }
    const AgePanel entered = panel_at_stage(cell, newest, LAST_STAGE);
    cell->total = totals[LAST_STAGE];
    cell->error = cell->survival_error * fabs(cell->total) + cell->old_error +
                  age_panel_error(method, &entered);
}

double band_cell_density(const BandCell *cell, double time, double age) {
    const double birth = time - cell->start - age;
    const int index =
        birth > cell->entrants.from ? cell->profile->count : age_profile_find(cell->profile, birth);
    AgePanel panel = *panel_of(cell, index);
    if (index == 0 && birth < panel.from && isinf(cell->band->to))
        return 0;
    double weights[STAGES];
    collocation_rise_basis(cell->profile->method, (time - cell->start) / cell->width, weights);
    for (int q = 0; q < STAGES; q++)
        panel.density[q] *=
            exp(-stage_dot(weights, cell->hazards.integrals + block_of(cell, index, q)));
    return age_panel_density(cell->profile->method, &panel, birth);
}

void band_cell_commit(BandCell *cell) {
    AgeProfile *profile = cell->profile;
    const AgePanel entered = panel_at_stage(cell, profile->count, LAST_STAGE);
    for (int p = 0; p < profile->count; p++)
        profile->panels[p] = panel_at_stage(cell, p, LAST_STAGE);
    cell->merged *= cell->band->depends_on_age ? 0 : cell->hazards.survivals[LAST_STAGE];
    age_profile_append(profile, entered);
    for (int p = 0; p < profile->count; p++) {
        profile->panels[p].from -= cell->width;
        profile->panels[p].to -= cell->width;
    }
}

int band_cell_count_spent(const BandCell *cell, double oldest_wanted, double negligible) {
    const AgeProfile *profile = cell->profile;
    const Band *band = cell->band;
    int count = 0;
    for (; count + 1 < profile->count; count++) {
        const AgePanel *panel = &profile->panels[count];
        const bool spent = isfinite(band->to)
                               ? -panel->to >= band->to
                               : (!band->depends_on_age && -panel->to > oldest_wanted) ||
                                     fabs(age_panel_mass(profile->method, panel)) <=
                                         negligible * fabs(cell->total);
        if (!spent)
            break;
    }
    return count;
}

void band_cell_retire(BandCell *cell, int count) {
    AgeProfile *profile = cell->profile;
    const Band *band = cell->band;
    for (int p = 0; p < count && isinf(band->to) && !band->depends_on_age; p++)
        cell->merged += age_panel_mass(profile->method, &profile->panels[p]);
    age_profile_drop_oldest(profile, count);
    AgePanel *edge = profile->panels;
    if (edge->from < -band->to && -band->to < edge->to)
        *edge = age_panel_part(profile->method, edge, -band->to, edge->to);
}
