#include "roots/tube.h"

#include "core/dense.h"
#include "roots/spectrum.h"
#include "roots/zeros.h"

/* The real part of the root in the tube, by the fraction along the slab's segment. */
typedef struct {
    Function1 function;
    PencilPath *path;
    const Slab *slab;
    Pencil pencil;
    double *entries;
    Rectangle square;
    double complex velocity; /* of the root, at the slab's middle */
    Root middle, last;
} Follower;

static bool read_real_part(Function1 *function, double fraction, Reading *reading) {
    Follower *follower = (Follower *)function;
    const Slab *slab = follower->slab;
    const Rectangle square = follower->square;
    Root *root = &follower->last;
    follower->pencil.entries = fraction == slab->range.low    ? slab->low.entries
                               : fraction == slab->range.high ? slab->high.entries
                                                              : follower->entries;
    if (follower->pencil.entries == follower->entries &&
        !follower->path->sample(follower->path, slab->segment, fraction, follower->entries, NULL,
                                NULL))
        return false;
    const double complex guess =
        follower->middle.value + (fraction - interval_middle(slab->range)) * follower->velocity;
    const int multiplicity = follower->middle.multiplicity;
    const bool found =
        multiplicity > 1
            ? spectrum_single_root(&follower->pencil, square, multiplicity, root)
            : pencil_refine_root(&follower->pencil, guess, interval_width(square.re), root);
    *reading = (Reading){creal(root->value), root->error};
    return found && interval_contains(square.re, creal(root->value)) &&
           interval_contains(square.im, cimag(root->value));
}

static bool side_is_clear(Exclusion *exclusion, const Slab *slab, double complex from,
                          double complex to, int splits_left) {
    const double complex middle = 0.5 * (from + to);
    if (exclusion_by_expansion(exclusion, slab, (Segment){middle, 0.5 * (to - from)}))
        return true;
    const Doubt doubt = exclusion_test(exclusion, slab, middle, 0.5 * modulus(to - from), false);
    return doubt.excluded || (splits_left > 0 && doubt.by_lambda > 0.2 * doubt.by_path &&
                              side_is_clear(exclusion, slab, from, middle, splits_left - 1) &&
                              side_is_clear(exclusion, slab, middle, to, splits_left - 1));
}

static bool edge_is_clear(Exclusion *exclusion, const Slab *slab, Rectangle square) {
    enum { MOST_SPLITS = 12 };
    const bool symmetric = square.im.low < 0;
    const double bottom = symmetric ? 0 : square.im.low;
    const double complex corners[] = {
        square.re.high + I * bottom, square.re.high + I * square.im.high,
        square.re.low + I * square.im.high, square.re.low + I * bottom};
    for (int side = 0; side < (symmetric ? 3 : 4); side++)
        if (!side_is_clear(exclusion, slab, corners[side], corners[(side + 1) % 4], MOST_SPLITS))
            return false;
    return true;
}

/* With t1 and t2 the sums of 1/(lambda - root) and its square, a lone root of multiplicity m lies
   at lambda - t1/t2, and t1^2/t2 - m is about 2 m (its distance)/(the distance of the others). */
static bool propose_square(const Pencil *pencil, const Slab *slab, Interval omega, Doubt doubt,
                           Rectangle *square, double complex *velocity) {
    const double complex centre = I * interval_middle(omega);
    Determinant f;
    if (!pencil_evaluate(pencil, centre, &f))
        return false;
    const double complex step = f.slope / pencil_bend(pencil), multiplicity = f.slope * step;
    const double whole = rint(creal(multiplicity)), distance = modulus(step);
    const double complex root = centre - step;
    const bool real = cimag(root) < 0.3 * distance;
    *velocity = -pencil_drift(pencil, centre, slab->middle.rates) / f.slope;
    if (real)
        *velocity = creal(*velocity);
    const double radius =
        greater(greater(4 * doubt.by_path * distance, 3 * fabs(creal(root))),
                real ? 1.5 * omega.high : greater(distance, interval_width(omega)));
    const double height = real ? 0 : cimag(root);
    *square = (Rectangle){{-radius, radius}, {height - radius, height + radius}};
    const double motion = 0.5 * interval_width(slab->range) * fabs(creal(*velocity));
    const bool worth_it = fabs(creal(root)) < 1.5 * motion + 0.1 * radius;
    return worth_it && whole >= 1 &&
           radius * modulus(multiplicity - whole) < 0.7 * whole * distance &&
           modulus(multiplicity - whole) < 0.3 && radius * f.fastest_turn < 2 &&
           (real || radius < 0.7 * height);
}

static bool follow_root(Arena *arena, Follower *follower, CrossingList *list) {
    const int known = list->count;
    Arena *scratch = arena_open(arena);
    ZeroList zeros = {0};
    follower->entries = NEW(scratch, double, pencil_length(follower->pencil.shape));
    bool followed = zeros_find(scratch, &follower->function, follower->slab->range, 1, &zeros);
    for (int i = 0; followed && i < zeros.count; i++) {
        const Zero zero = zeros.zeros[i];
        Reading reading;
        if (zero.before == 0 && zero.after == 0)
            continue;
        followed = read_real_part(&follower->function, zero.at, &reading);
        *APPEND(arena, list->crossings, list->count) =
            (Crossing){follower->slab->segment + zero.at,
                       cimag(follower->last.value),
                       follower->middle.multiplicity,
                       zero.before,
                       zero.after,
                       follower->slab->segment + zero.at};
    }
    if (!followed)
        list->count = known;
    arena_close(scratch);
    return followed;
}

bool tube_settle(Arena *arena, PencilPath *path, Exclusion *exclusion, const Slab *slab,
                 Interval omega, Doubt doubt, CrossingList *list, Interval *settled) {
    Follower follower = {.function = {read_real_part},
                         .path = path,
                         .slab = slab,
                         .pencil = {path->shape, slab->middle.entries, slab->errors,
                                    exclusion->weight, exclusion->work}};
    const Pencil *pencil = &follower.pencil;
    if (!propose_square(pencil, slab, omega, doubt, &follower.square, &follower.velocity) ||
        !edge_is_clear(exclusion, slab, follower.square))
        return false;
    const int inside = count_in_rectangle(pencil, follower.square);
    *settled = follower.square.im;
    if (inside <= 0)
        return inside == 0;
    return spectrum_single_root(pencil, follower.square, inside, &follower.middle) &&
           follow_root(arena, &follower, list);
}
