#include "roots/spectrum.h"

#include "core/dense.h"
#include "roots/bounds.h"

enum { DEEPEST_SPLIT = 200, MOST_LINES = 2000 };

/* Where to cut; never at one half, since round numbers are often roots. */
static const double CUTS[] = {0.4871, 0.5437, 0.4139, 0.6173, 0.3319};

static bool holds(Rectangle rectangle, double complex z) {
    return interval_contains(rectangle.re, creal(z)) && interval_contains(rectangle.im, cimag(z));
}

static double diameter(Rectangle rectangle) {
    return interval_width(rectangle.re) + interval_width(rectangle.im);
}

static double complex centre_of(Rectangle rectangle) {
    return interval_middle(rectangle.re) + I * interval_middle(rectangle.im);
}

static Rectangle square_around(double complex z, double radius) {
    return (Rectangle){{creal(z) - radius, creal(z) + radius},
                       {cimag(z) - radius, cimag(z) + radius}};
}

/* A multiple root is one whose smallest countable surrounding holds all `count` roots. */
bool spectrum_single_root(const Pencil *pencil, Rectangle rectangle, int count, Root *root) {
    const double size = diameter(rectangle);
    const double complex start = centre_of(rectangle) + 0.0137 * interval_width(rectangle.re);
    if (!pencil_refine_root(pencil, start, size, root) || !holds(rectangle, root->value))
        return false;
    if (count == 1 && pencil->shape.spurious_count == 0) {
        root->multiplicity = 1;
        return true;
    }
    const double least = greater(100 * root->error, 1e-14 * size);
    for (int widening = 0; ldexp(least, widening) < 0.1 * size; widening += 2) {
        const double radius = ldexp(least, widening);
        if (cimag(root->value) != 0 && radius >= cimag(root->value))
            return false;
        const int inside = count_in_rectangle(pencil, square_around(root->value, radius));
        if (inside >= 0) {
            *root = (Root){root->value, count, count == 1 ? root->error : radius};
            return inside == count;
        }
    }
    return false;
}

/* Cuts a rectangle into `part` and the rest. A symmetric one cut across leaves a thinner symmetric
   rest, and `part` then stands for its mirror image too. Returns how often `part` counts. */
static int cut(Rectangle *rest, double at, Rectangle *part) {
    const bool symmetric = rest->im.low < 0;
    const Interval im = {symmetric ? 0 : rest->im.low, rest->im.high};
    *part = *rest;
    if (interval_width(rest->re) > interval_width(im)) {
        part->re.low = rest->re.high = rest->re.low + at * interval_width(rest->re);
        return 1;
    }
    part->im.low = rest->im.high = im.low + at * interval_width(im);
    if (symmetric)
        rest->im.low = -rest->im.high;
    return symmetric ? 2 : 1;
}

static bool isolate(Arena *arena, const Pencil *pencil, Rectangle rectangle, int count, int depth,
                    RootList *list) {
    Root root;
    if (count <= 0)
        return count == 0;
    const bool worth_trying = count <= 2 || depth % 4 == 3;
    if (worth_trying && spectrum_single_root(pencil, rectangle, count, &root)) {
        *APPEND(arena, list->roots, list->count) = root;
        return true;
    }
    for (int i = 0; i < LENGTH(CUTS) && depth < DEEPEST_SPLIT; i++) {
        Rectangle rest = rectangle, part;
        const int copies = cut(&rest, CUTS[i], &part), inside = count_in_rectangle(pencil, part);
        if (inside == COUNT_TOO_LONG)
            return false;
        if (inside >= 0)
            return isolate(arena, pencil, part, inside, depth + 1, list) &&
                   isolate(arena, pencil, rest, count - copies * inside, depth + 1, list);
    }
    *APPEND(arena, list->roots, list->count) =
        (Root){centre_of(rectangle), count, diameter(rectangle)};
    return true;
}

bool spectrum_in_strip(Arena *arena, const Pencil *pencil, Interval re, RootList *list) {
    const double top = 1.07 * bounds_frequency(pencil, re.low) + 0.1 * interval_width(re);
    const Rectangle all = {re, {-top, top}};
    return isolate(arena, pencil, all, count_in_rectangle(pencil, all), 0, list);
}

/* A copy of the entries without the delayed terms that cancel in the determinant, as they do in a
   triangular matrix. Returns the longest delay that is left, or 0. */
static double drop_idle_delays(const Pencil *pencil, double *entries) {
    const PencilShape shape = pencil->shape;
    const int n = shape.size;
    const Pencil probe = {shape, entries, NULL, pencil->weight, pencil->work};
    const double rate = greater(bounds_frequency(pencil, 0), bounds_growth(pencil));
    double longest = 0;
    for (int j = 1; j <= shape.delay_count; j++) {
        double *a = entries + pencil_matrix_at(shape, j);
        Determinant f;
        bool idle = pencil_evaluate(&probe, 0.7311 * I * rate, &f);
        double complex effect = 0;
        double size = 0;
        for (int k = 0; idle && k < n * n; k++) {
            const double complex term = a[k] * pencil->work->inverse[k % n * n + k / n];
            effect += term;
            size += modulus(term);
        }
        idle = idle && modulus(effect) <= 1e-13 * size;
        for (int k = 0; idle && k < n * n; k++)
            a[k] = 0;
        if (!idle)
            longest = greater(longest, entries[pencil_delay_at(shape, j)]);
    }
    return longest;
}

/* Counts right of a line at *gamma, moving it left a little where a root is in the way. */
static int count_near(const Pencil *pencil, double *gamma, double play) {
    int count = count_right_of(pencil, *gamma);
    for (int i = 0; count == COUNT_BLOCKED && i < LENGTH(CUTS); i++) {
        *gamma -= 0.1 * CUTS[i] * play;
        count = count_right_of(pencil, *gamma);
    }
    return count;
}

/* The number of roots grows like exp(-gamma tau), so left of 0 the line moves by 1/tau at most. */
bool spectrum_rightmost(Arena *arena, const Pencil *given, int wanted, double floor,
                        RootList *list) {
    double *entries = COPY(arena, double, given->entries, pencil_length(given->shape));
    const double delay = drop_idle_delays(given, entries);
    const Pencil pencil = {given->shape, entries, delay > 0 ? given->errors : NULL, given->weight,
                           given->work};
    const int all = pencil.shape.size - pencil.shape.spurious_count;
    const int enough = delay == 0 && all < 2 * wanted - 1 ? all : 2 * wanted - 1;
    const double right = 1.03 * bounds_growth(&pencil);
    double left = right, before = right, step = 1.01 * right;
    int count = 0;
    for (int line = 0; count < enough && left > floor; line++) {
        before = left;
        step = lesser(step, greater(left, 0) + CUTS[0] / delay);
        left = greater(left - step, floor);
        count = count_near(&pencil, &left, lesser(step, 1 / delay));
        if (count < 0 || line > MOST_LINES || left * delay < -690)
            return false;
        step *= 2.1;
    }
    for (int halving = 0; count > 2 * enough + 4 && halving < 40; halving++) {
        const double middle = left + CUTS[0] * (before - left);
        const int fewer = count_right_of(&pencil, middle);
        if (fewer < 0)
            break;
        *(fewer >= enough ? &left : &before) = middle;
        count = fewer >= enough ? fewer : count;
    }
    return count == 0 || spectrum_in_strip(arena, &pencil, (Interval){left, right}, list);
}
