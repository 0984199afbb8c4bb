#include "roots/count.h"

#include "core/dense.h"
#include "roots/bounds.h"

enum { MOST_STEPS = 2000000, WALK_DONE = 0 };

static const double WORST_UNCERTAINTY = 1e-2;

/* Follows arg F along a straight line. */
typedef struct {
    const Pencil *pencil;
    double complex at;
    Determinant f;
    double phase; /* gained so far */
    double step;
    int steps;
    const QuasiShape *expanded; /* NULL unless it may stride along the imaginary axis */
    QuasiEnclosure determinant;
    double stride;
} Walk;

static bool evaluate_clearly(const Pencil *pencil, double complex lambda, Determinant *f) {
    return pencil_evaluate(pencil, lambda, f) && f->uncertainty < WORST_UNCERTAINTY;
}

/* log F changes by about 1 at most, and no delayed term turns by more than 2 radians. */
static double safe_step(const Determinant *f) {
    return 1 / greater(modulus(f->slope), 0.5 * f->fastest_turn);
}

/* A step is taken if the change in log F is the one that its slopes at both ends foretell. A root
   passed unseen would add a turn that they do not account for. */
static int walk_once(Walk *walk, double complex direction, double distance) {
    for (walk->step = lesser(walk->step, safe_step(&walk->f));; walk->step *= 0.5) {
        const double length = walk->step > 0.9 * distance ? distance : walk->step;
        const double complex next = walk->at + length * direction;
        Determinant f;
        if (++walk->steps > MOST_STEPS)
            return COUNT_TOO_LONG;
        if (next == walk->at || !evaluate_clearly(walk->pencil, next, &f))
            return COUNT_BLOCKED;
        const double complex foretold = 0.5 * length * direction * (walk->f.slope + f.slope);
        const double complex surprise = f.log_value - walk->f.log_value - foretold;
        const double turn = remainder(cimag(surprise), 2 * M_PI);
        if (length <= 2 * safe_step(&f) && fabs(turn) + fabs(creal(surprise)) < 0.25) {
            walk->phase += cimag(foretold) + turn;
            walk->at = next;
            walk->f = f;
            walk->step = 2 * greater(walk->step, length);
            return WALK_DONE;
        }
        walk->step = length;
    }
}

/* False if no stride of several steps is possible here. */
static bool stride_upward(Walk *walk) {
    const double least = 4 * safe_step(&walk->f);
    for (walk->stride = greater(2 * walk->stride, least); walk->stride >= least;
         walk->stride /= 2) {
        const Segment segment = {walk->at + 0.5 * I * walk->stride, 0.5 * I * walk->stride};
        const double complex next = walk->at + I * walk->stride;
        double phase;
        Determinant f;
        if (!(walk->stride < DBL_MAX))
            break;
        if (next == walk->at ||
            !quasi_leading_phase(walk->expanded, walk->determinant, segment, &phase) ||
            !evaluate_clearly(walk->pencil, next, &f))
            continue;
        walk->phase += phase + remainder(cimag(f.log_value - walk->f.log_value) - phase, 2 * M_PI);
        walk->at = next;
        walk->f = f;
        return true;
    }
    walk->stride = 0;
    return false;
}

static int walk_to(Walk *walk, double complex goal) {
    const double total = modulus(goal - walk->at);
    const double complex direction = (goal - walk->at) / total;
    for (double left = total; left > 1e-12 * total + 2 * DBL_EPSILON * modulus(goal);) {
        walk->step = lesser(walk->step, left);
        const int outcome = walk_once(walk, direction, left);
        if (outcome != WALK_DONE)
            return outcome;
        left = modulus(goal - walk->at);
    }
    return WALK_DONE;
}

static int spurious_between(const Pencil *pencil, double low, double high) {
    const double *roots = pencil->entries + pencil_spurious_at(pencil->shape);
    int count = 0;
    for (int k = 0; k < pencil->shape.spurious_count; k++)
        count += roots[k] > low && roots[k] < high;
    return count;
}

static int whole_count(double raw, int spurious) {
    const double count = rint(raw) - spurious;
    return fabs(raw - rint(raw)) < 0.1 && count >= 0 ? (int)count : COUNT_BLOCKED;
}

/* The phase that F gains from lambda up to lambda + i infinity, where Delta is dominant. Each
   pivot of the elimination then stays within a right angle of its diagonal entry lambda - b. */
static double phase_of_tail(const Pencil *pencil, double complex lambda) {
    const int n = pencil->shape.size;
    const double *diffusion = pencil->entries + pencil_diffusion_at(pencil->shape);
    double complex *matrix = pencil->work->inverse;
    double phase = 0;
    pencil_assemble(pencil, lambda, NULL);
    for (int k = 0; k < n; k++) {
        const int at = k * n + k;
        const double complex plain = lambda + pencil->weight * diffusion[at] - pencil->entries[at];
        phase += M_PI_2 - atan2(fabs(cimag(plain)), creal(plain)) - carg(matrix[at] * conj(plain));
        for (int i = k + 1; i < n; i++) {
            const double complex factor = matrix[i * n + k] / matrix[at];
            for (int j = k + 1; j < n; j++)
                matrix[i * n + j] -= factor * matrix[k * n + j];
        }
    }
    return phase;
}

/* From where the walk stands up to i infinity. If it set out from `gamma` on the real axis, the
   roots right of its path number size/2 - (phase gained)/pi. */
static int climb_and_count(Walk *walk, double gamma) {
    const Pencil *pencil = walk->pencil;
    while (!bounds_dominant(pencil, creal(walk->at), cimag(walk->at))) {
        const int outcome = walk->expanded && ++walk->steps < MOST_STEPS && stride_upward(walk)
                                ? WALK_DONE
                                : walk_once(walk, I, INFINITY);
        if (outcome != WALK_DONE)
            return outcome;
    }
    const double phase = walk->phase + phase_of_tail(pencil, walk->at);
    return whole_count(0.5 * pencil->shape.size - phase / M_PI,
                       spurious_between(pencil, gamma, INFINITY));
}

static int count_by_walk(Walk walk) {
    const double gamma = creal(walk.at);
    if (!bounds_dominant(walk.pencil, gamma, 0)) {
        if (!evaluate_clearly(walk.pencil, gamma, &walk.f))
            return COUNT_BLOCKED;
        walk.step = bounds_frequency(walk.pencil, gamma);
    }
    return climb_and_count(&walk, gamma);
}

int count_right_of(const Pencil *pencil, double gamma) {
    return count_by_walk((Walk){.pencil = pencil, .at = gamma});
}

/* F is real on the real axis, so the upper half of a symmetric contour gains half the phase. */
int count_in_rectangle(const Pencil *pencil, Rectangle rectangle) {
    const Interval re = rectangle.re;
    const bool symmetric = rectangle.im.low < 0;
    const double bottom = symmetric ? 0 : rectangle.im.low, top = rectangle.im.high;
    const double complex corners[] = {re.high + I * top, re.low + I * top, re.low + I * bottom,
                                      re.high + I * bottom};
    Walk walk = {.pencil = pencil, .at = corners[3], .step = INFINITY};
    if (!evaluate_clearly(pencil, walk.at, &walk.f))
        return COUNT_BLOCKED;
    for (int side = 0; side < (symmetric ? 3 : 4); side++) {
        const int outcome = walk_to(&walk, corners[side]);
        if (outcome != WALK_DONE)
            return outcome;
    }
    if (symmetric)
        return whole_count(walk.phase / M_PI, spurious_between(pencil, re.low, re.high));
    return whole_count(walk.phase / (2 * M_PI), 0);
}

static AxisCount count_beside_axis(const Pencil *pencil, double margin) {
    const int right = count_right_of(pencil, margin);
    const int left = right < 0 ? right : count_right_of(pencil, -margin);
    return (AxisCount){left < 0 ? left : right, left < 0 ? 0 : left - right, margin};
}

/* A spurious root at 0 blocks the axis. The path goes round it, by a square that holds no other. */
static int count_round_origin(const Pencil *pencil) {
    const double rate = lesser(bounds_typical_rate(pencil),
                               1 / pencil_longest_delay(pencil->shape, pencil->entries));
    const double radius = 1e-2 * rate;
    Walk walk = {.pencil = pencil, .at = radius, .step = radius};
    if (count_in_rectangle(pencil, (Rectangle){{-radius, radius}, {-radius, radius}}) != 0 ||
        !evaluate_clearly(pencil, walk.at, &walk.f) ||
        walk_to(&walk, radius + I * radius) != WALK_DONE || walk_to(&walk, I * radius) != WALK_DONE)
        return COUNT_BLOCKED;
    walk.at = I * cimag(walk.at);
    return climb_and_count(&walk, radius);
}

/* The margin is a thousand times the least that works, which leaves room for contours inside it.
   Where the terms cancel, the scale is itself mere rounding; so the margin may outgrow it. */
AxisCount count_unstable(const Pencil *pencil) {
    const bool on_axis = spurious_between(pencil, -DBL_MIN, DBL_MIN) > 0;
    AxisCount count = {on_axis ? count_round_origin(pencil) : count_right_of(pencil, 0), 0, 0};
    if (count.unstable != COUNT_BLOCKED)
        return count;
    const double scale = bounds_typical_rate(pencil);
    for (int decade = -16; decade < 6 && count.unstable == COUNT_BLOCKED; decade++)
        count = count_beside_axis(pencil, scale * pow(10, decade));
    const AxisCount roomy =
        count.unstable < 0 ? count : count_beside_axis(pencil, 1e3 * count.margin);
    return roomy.unstable == count.unstable && roomy.critical == count.critical ? roomy : count;
}

AxisCount count_unstable_expanded(const Pencil *pencil, const QuasiShape *shape,
                                  QuasiEnclosure determinant) {
    const int count =
        count_by_walk((Walk){.pencil = pencil, .expanded = shape, .determinant = determinant});
    return count == COUNT_BLOCKED ? count_unstable(pencil) : (AxisCount){count, 0, 0};
}
