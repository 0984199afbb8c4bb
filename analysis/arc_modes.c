#include "analysis/arc_modes.h"

#include "analysis/arc_path.h"
#include "analysis/linearisation.h"

static bool is_diffusion_uncertain(const Slab *slab, PencilShape shape) {
    for (int k = pencil_diffusion_at(shape); k < pencil_delay_at(shape, 1); k++)
        if (slab->spread[k] > 0.2 * fabs(slab->middle.entries[k]))
            return true;
    return false;
}

/* As where an entry grows so fast along the slab that its sign is not known. */
static bool is_bound_loose(CrossingSearch *search, const Slab *slab, const ModeBound *known) {
    enum { FEW_MODES = 50 };
    Pencil pencil = {search->path->shape, slab->middle.entries, slab->spread, 0,
                     ((const ArcPath *)search->path)->work};
    const ModeBound whole = bounds_modes(search->arena, &pencil, 0);
    if (whole.kind != MODES_BOUNDED || whole.last <= FEW_MODES || whole.last <= known->last)
        return false;
    pencil.errors = NULL;
    return whole.last / 4 > bounds_modes(search->arena, &pencil, 0).last;
}

/* Slabs are halved until each knows its diffusion well. One that never does lies where a rate tends
   to 0, or the length does; there the samples speak for it. */
static void bound_slab(CrossingSearch *search, Slab *slab, ModeBound *bound) {
    enum { DEEPEST = 10, DEEPEST_FOR_TIGHTNESS = 4 };
    const ArcPath *path = (const ArcPath *)search->path;
    const PencilShape shape = search->path->shape;
    const bool uncertain = is_diffusion_uncertain(slab, shape);
    const bool halve =
        uncertain ? slab->depth < DEEPEST
                  : slab->depth < DEEPEST_FOR_TIGHTNESS && is_bound_loose(search, slab, bound);
    Slab *halves[2] = {NULL, NULL};
    for (int which = 0; halve && which < 2; which++)
        halves[which] = slab_half(search->arena, search->path, slab, which, search->caution);
    if (halves[0] && halves[1]) {
        bound_slab(search, halves[0], bound);
        bound_slab(search, halves[1], bound);
        return;
    }
    const double *samples[] = {slab->middle.entries, slab->low.entries, slab->high.entries};
    for (int k = 0; k < (uncertain ? LENGTH(samples) : 1); k++) {
        const Pencil pencil = {shape, samples[k], uncertain ? NULL : slab->spread, 0, path->work};
        *bound = bounds_wider(*bound, bounds_modes(search->arena, &pencil, 0));
    }
}

int arc_modes_on_path(const Query *query, CrossingSearch *search) {
    const ArcPath *path = (const ArcPath *)search->path;
    const System *system = query->system;
    double point[MOST_INPUTS];
    arc_typical_point(path->arc, point);
    if (!linearisation_is_smooth(path->arc->track->face, point))
        return -1;
    ModeBound bound = {MODES_BOUNDED, 0};
    for (int segment = 0; segment < arc_length(path->arc); segment++) {
        Slab *slab = crossing_search_slab(search, segment);
        if (!slab) {
            arc_point(path->arc, segment, point, NULL);
            context_undecided(system->context, "the linearisation is not finite beyond %s",
                              system_describe(system, point));
            return -1;
        }
        bound_slab(search, slab, &bound);
    }
    return system->coupling ? 0 : linearisation_last_mode(query, bound);
}

int arc_last_mode(const Query *query, const Arc *arc) {
    Arena *scratch = arena_open(query->system->arena);
    ArcPath path = arc_path_new(scratch, arc);
    CrossingSearch search = crossing_search_new(scratch, &path.path, USUAL_CAUTION);
    const int last = arc_modes_on_path(query, &search);
    arena_close(scratch);
    return last;
}
