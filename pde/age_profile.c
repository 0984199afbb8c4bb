#include "pde/age_profile.h"

#include <math.h>
#include <string.h>

double age_panel_birth(const Collocation *method, const AgePanel *panel, int node) {
    return panel->from + method->nodes[node] * (panel->to - panel->from);
}

double age_panel_mass(const Collocation *method, const AgePanel *panel) {
    return (panel->to - panel->from) * stage_dot(method->weights, panel->density);
}

double age_panel_density(const Collocation *method, const AgePanel *panel, double birth) {
    const double width = panel->to - panel->from; /* may have been rounded to 0 */
    double weights[STAGES];
    collocation_basis(method, width > 0 ? (birth - panel->from) / width : 1, weights);
    return stage_dot(weights, panel->density);
}

/* The first coefficient left out is about a tenth of the last one kept. */
double age_panel_error(const Collocation *method, const AgePanel *panel) {
    return 0.1 * (panel->to - panel->from) * collocation_roughness(method, panel->density);
}

AgePanel age_panel_part(const Collocation *method, const AgePanel *panel, double from, double to) {
    AgePanel part = {.from = from, .to = to};
    for (int q = 0; q < STAGES; q++)
        part.density[q] = age_panel_density(method, panel, age_panel_birth(method, &part, q));
    return part;
}

double age_profile_mass(const AgeProfile *profile) {
    double mass = 0;
    for (int p = 0; p < profile->count; p++)
        mass += age_panel_mass(profile->method, &profile->panels[p]);
    return mass;
}

AgeProfile *age_profiles_new(Arena *arena, const Collocation *method, int count) {
    AgeProfile *profiles = NEW(arena, AgeProfile, count);
    for (int c = 0; c < count; c++)
        profiles[c] = (AgeProfile){.arena = arena, .method = method};
    return profiles;
}

void age_profile_append(AgeProfile *profile, AgePanel panel) {
    *APPEND(profile->arena, profile->panels, profile->count) = panel;
}

int age_profile_find(const AgeProfile *profile, double birth) {
    int low = 0, high = profile->count - 1;
    while (low < high) {
        const int middle = (low + high) / 2;
        if (profile->panels[middle].to >= birth)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

static void halve(AgeProfile *profile, int index, double middle) {
    const AgePanel whole = profile->panels[index];
    age_profile_append(profile, whole);
    AgePanel *panel = profile->panels + index;
    memmove(panel + 1, panel, (size_t)(profile->count - 1 - index) * sizeof *panel);
    panel[0] = age_panel_part(profile->method, &whole, whole.from, middle);
    panel[1] = age_panel_part(profile->method, &whole, middle, whole.to);
}

void age_profiles_refine(AgeProfile *profiles, int count, const double *allowed, double share) {
    for (int p = profiles->count - 1; p >= 0; p--) {
        const double from = profiles->panels[p].from, to = profiles->panels[p].to;
        const double middle = (from + to) / 2;
        bool rough = false;
        for (int c = 0; c < count && !rough; c++)
            rough = age_panel_error(profiles->method, &profiles[c].panels[p]) > share * allowed[c];
        for (int c = 0; c < count && rough && from < middle && middle < to; c++)
            halve(&profiles[c], p, middle);
    }
}

/* The least-squares polynomial over two neighbours. Returns the mass that it misplaces. */
static double join(const Collocation *method, const AgePanel pair[2], AgePanel *joined) {
    *joined = (AgePanel){.from = pair[0].from, .to = pair[1].to};
    const double width = joined->to - joined->from;
    double bases[2 * STAGES][STAGES], shares[2 * STAGES], error = 0;
    for (int j = 0; j < 2 * STAGES; j++) {
        const AgePanel *part = &pair[j / STAGES];
        const double birth = age_panel_birth(method, part, j % STAGES);
        collocation_basis(method, (birth - joined->from) / width, bases[j]);
        shares[j] = (part->to - part->from) / width * method->weights[j % STAGES];
        for (int q = 0; q < STAGES; q++)
            joined->density[q] +=
                shares[j] * part->density[j % STAGES] * bases[j][q] / method->weights[q];
    }
    for (int j = 0; j < 2 * STAGES; j++)
        error += shares[j] *
                 fabs(stage_dot(bases[j], joined->density) - pair[j / STAGES].density[j % STAGES]);
    return greater(width * error, age_panel_error(method, joined));
}

void age_profiles_coarsen(AgeProfile *profiles, int count, const double *allowed, double share) {
    Arena *scratch = arena_open(profiles->arena);
    AgePanel *joined = NEW(scratch, AgePanel, count);
    int kept = 0;
    for (int p = 0; p < profiles->count; p++, kept++) {
        bool fits = p + 1 < profiles->count;
        for (int c = 0; c < count && fits; c++)
            fits = join(profiles->method, profiles[c].panels + p, &joined[c]) < share * allowed[c];
        for (int c = 0; c < count; c++)
            profiles[c].panels[kept] = fits ? joined[c] : profiles[c].panels[p];
        p += fits;
    }
    for (int c = 0; c < count; c++)
        profiles[c].count = kept;
    arena_close(scratch);
}

void age_profile_drop_oldest(AgeProfile *profile, int count) {
    profile->count -= count;
    if (count > 0)
        memmove(profile->panels, profile->panels + count,
                (size_t)profile->count * sizeof *profile->panels);
}
