#include "analysis/leaders.h"

#include "analysis/linearisation.h"

#include <stdlib.h>

int leaders_compare(double complex a, int a_mode, double complex b, int b_mode) {
    if (creal(a) != creal(b))
        return creal(a) > creal(b) ? -1 : 1;
    return a_mode != b_mode ? a_mode - b_mode : (cimag(a) > cimag(b)) - (cimag(a) < cimag(b));
}

static int compare_rough(const void *left, const void *right) {
    const ModeRoot *a = left, *b = right;
    return leaders_compare(a->root.value, a->mode, b->root.value, b->mode);
}

bool leaders_include(Arena *arena, const Pencil *pencil, int mode, Leaders *leaders) {
    const Pencil of_mode = linearisation_of_mode(*pencil, mode);
    RootList found = {0};
    if (leaders->floor > -INFINITY && count_right_of(&of_mode, leaders->floor) == 0)
        return true;
    if (!spectrum_rightmost(arena, &of_mode, leaders->wanted, leaders->floor, &found))
        return false;
    for (int k = 0; k < found.count; k++)
        *APPEND(arena, leaders->roots, leaders->count) = (ModeRoot){found.roots[k], mode};
    if (leaders->count > 0)
        qsort(leaders->roots, (size_t)leaders->count, sizeof(ModeRoot), compare_rough);
    if (leaders->count >= leaders->wanted) {
        const Root last = leaders->roots[leaders->wanted - 1].root;
        leaders->floor = creal(last.value) - 1e-9 * cabs(last.value) - 1e3 * last.error - DBL_MIN;
        while (creal(leaders->roots[leaders->count - 1].root.value) < leaders->floor)
            leaders->count--;
    }
    return true;
}
