/* A tube: a square about the imaginary axis whose edge no root touches anywhere on a slab. With one
   root inside, that root's crossings are the zeros of a smooth function, its real part. */
#ifndef ROOTS_TUBE_H
#define ROOTS_TUBE_H

#include "roots/slab.h"

typedef struct {
    double at;    /* s on the path */
    double omega; /* 0 for a real root */
    int multiplicity;
    /* The signs of Re lambda on both sides. Equal signs: the root grazes the axis, and doubles
       cannot tell whether it crosses twice. 0: the path ends there. Both 0: roots meet on the axis
       and could not be told apart; then the multiplicity is 0 too. */
    int before, after;
    double until; /* s at the far side of a meeting of roots, which rounding may blur */
} Crossing;

static inline bool crossing_is_graze(Crossing crossing) {
    return crossing.before == crossing.after && crossing.multiplicity > 0;
}

typedef struct {
    Crossing *crossings;
    int count;
} CrossingList;

/* Tries to settle the root that keeps a stretch of the axis from being excluded. On success its
   crossings are appended, and `settled` is the stretch that holds no others. */
bool tube_settle(Arena *arena, PencilPath *path, Exclusion *exclusion, const Slab *slab,
                 Interval omega, Doubt doubt, CrossingList *list, Interval *settled);

#endif
