#include "roots/comb.h"

#include "core/dense.h"
#include "roots/bounds.h"

#include <string.h>

enum { FEWEST_TEETH = 2, MOST_TEETH = 400, MOST_KEPT = 16 };

/* An iteration cannot leave the real axis, so starts there are raised by this share of a gap. */
static const double LIFT = 0.25;

/* The rightmost roots so far, in falling order of their real parts. */
typedef struct {
    Root roots[MOST_KEPT + 1];
    int count;
} Leaders;

static void try_start(const Pencil *pencil, double complex start, double reach, Leaders *leaders) {
    Root root;
    if (!pencil_refine_root(pencil, start, reach, &root))
        return;
    const double blur = 1e-7 * modulus(root.value) + 10 * root.error;
    root.value =
        creal(root.value) + I * (fabs(cimag(root.value)) > blur ? fabs(cimag(root.value)) : 0);
    int at = 0;
    for (int k = 0; k < leaders->count; k++) {
        if (modulus(leaders->roots[k].value - root.value) <= blur)
            return;
        at += creal(leaders->roots[k].value) > creal(root.value);
    }
    memmove(leaders->roots + at + 1, leaders->roots + at,
            (size_t)(leaders->count - at) * sizeof root);
    leaders->roots[at] = root;
    leaders->count += leaders->count < MOST_KEPT;
}

/* A pair counts as two roots and a real one as one, and `wanted` asks for 2 wanted - 1 at least.
   Returns how many of the leaders make that up, or 0. */
static int confirmed_leaders(const Pencil *pencil, const Leaders *leaders, int wanted, double gap) {
    int total = 0;
    for (int k = 0; k < leaders->count; k++) {
        const Root root = leaders->roots[k];
        total += root.multiplicity * (cimag(root.value) > 0 ? 2 : 1);
        if (total < 2 * wanted - 1)
            continue;
        if (k + 1 < leaders->count)
            gap = lesser(gap, 0.5 * creal(root.value - leaders->roots[k + 1].value));
        return count_right_of(pencil, creal(root.value) - gap) == total ? k + 1 : 0;
    }
    return 0;
}

/* Along a chain the roots lie 2 pi / tau apart, and there are two teeth to each. */
bool comb_rightmost(Arena *arena, const Pencil *pencil, int wanted, RootList *list) {
    const double delay = pencil_longest_delay(pencil->shape, pencil->entries);
    if (delay == 0)
        return false;
    const double top = greater(bounds_frequency(pencil, 0), 0.1 * bounds_typical_rate(pencil));
    const double spacing = M_PI / delay, step = lesser(spacing, top / FEWEST_TEETH);
    if (top / step > MOST_TEETH)
        return false;
    Leaders leaders = {.count = 0};
    const double reach = 2 * (top + spacing);
    for (int k = 0; k * step <= top; k++)
        try_start(pencil, I * (greater(k, LIFT) * step), reach, &leaders);
    int found = confirmed_leaders(pencil, &leaders, wanted, 0.1 / delay);
    if (found == 0) {
        const double left = -2 / delay;
        try_start(pencil, -top + I * (LIFT * step), reach, &leaders);
        try_start(pencil, top + I * (LIFT * step), reach, &leaders);
        for (int k = 0; k * spacing <= top + 2 * wanted * spacing; k++)
            try_start(pencil, left + I * (greater(k, LIFT) * spacing), 2 * reach, &leaders);
        found = confirmed_leaders(pencil, &leaders, wanted, 0.1 / delay);
    }
    for (int k = 0; k < found; k++)
        *APPEND(arena, list->roots, list->count) = leaders.roots[k];
    return found > 0;
}
