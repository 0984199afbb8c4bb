#include "roots/quasi_polynomial.h"

#include "roots/polynomial.h"

#include "core/dense.h"

void quasi_collapse(const QuasiShape *shape, const double *numbers, double weight,
                    double *coefficients) {
    for (int k = 0; k < shape->term_count * (shape->degree + 1); k++)
        coefficients[k] = 0;
    for (int k = 0; k < shape->monomial_count; k++) {
        const Monomial monomial = shape->monomials[k];
        double value = numbers[k];
        for (int power = 0; power < monomial.weight_power; power++)
            value *= weight;
        coefficients[monomial.term * (shape->degree + 1) + monomial.lambda_power] += value;
    }
    for (int term = 0; term < shape->term_count; term++)
        coefficients[shape->term_count * (shape->degree + 1) + term] =
            numbers[shape->monomial_count + term];
}

QuasiEnclosure quasi_enclosure_new(Arena *arena, const QuasiShape *shape) {
    const int count = shape->term_count * (shape->degree + 2);
    return (QuasiEnclosure){NEW(arena, double, count), NEW(arena, double, count),
                            NEW(arena, double, count)};
}

/* value + x by_lambda + y by_path for |x|, |y| <= 1, to within `rest` */
typedef struct {
    double complex value, by_lambda, by_path;
    double rest;
} Affine;

/* The remainder in lambda comes from the polynomial of absolute values, B: it is at most
   B(size + radius) - B(size) - radius B'(size), where size = |centre|. */
static Affine enclose_polynomial(QuasiEnclosure enclosure, int first, int degree, Segment segment) {
    const double size = modulus(segment.centre), radius = modulus(segment.half);
    double complex value = 0, slope = 0, rate = 0;
    double near = 0, near_slope = 0, far = 0, rate_near = 0, rate_far = 0, remainder = 0;
    for (int k = first + degree; k >= first; k--) {
        slope = slope * segment.centre + value;
        value = value * segment.centre + enclosure.values[k];
        rate = rate * segment.centre + enclosure.rates[k];
        near_slope = near_slope * size + near;
        near = near * size + fabs(enclosure.values[k]);
        far = far * (size + radius) + fabs(enclosure.values[k]);
        rate_near = rate_near * size + fabs(enclosure.rates[k]);
        rate_far = rate_far * (size + radius) + fabs(enclosure.rates[k]);
        remainder = remainder * (size + radius) + enclosure.remainders[k];
    }
    return (Affine){value, slope * segment.half, rate,
                    fabs(far - near - radius * near_slope) + rate_far - rate_near + remainder +
                        1e-15 * degree * far};
}

static bool is_on_axis(Segment segment) {
    return creal(segment.centre) == 0 && creal(segment.half) == 0;
}

/* The same for |p|, which may be up to `below` less and `above` more. */
typedef struct {
    double size, by_lambda, by_path, below, above;
} Modulus;

static Modulus modulus_of(Affine p) {
    const double size = modulus(p.value), change = modulus(p.by_lambda) + modulus(p.by_path);
    if (change >= size)
        return (Modulus){size, 0, 0, change + p.rest, change + p.rest};
    return (Modulus){size, creal(p.by_lambda * conj(p.value)) / size,
                     creal(p.by_path * conj(p.value)) / size, p.rest,
                     p.rest + change * change / (2 * size)};
}

/* Adds p exp(-lambda T) to F. If the exponent swings by x, |e^x - 1 - x| <= |x|^2/2 on the
   imaginary axis, and at most e^|x| times that elsewhere. */
static void add_term(Affine *f, Affine p, Affine delay, Segment segment) {
    const double t = creal(delay.value), drift = creal(delay.by_path);
    const double far = modulus(segment.centre), radius = modulus(segment.half);
    const double spread = fabs(drift) + delay.rest, swing = radius * (t + spread) + far * spread;
    const double size = modulus(p.value), change = modulus(p.by_lambda) + modulus(p.by_path);
    if (swing > 1.5) {
        f->rest += is_on_axis(segment) ? size + change + p.rest : INFINITY;
        return;
    }
    const double complex z = t == 0 ? 1 : cexp(-t * segment.centre);
    f->value += z * p.value;
    f->by_lambda += z * (p.by_lambda - t * segment.half * p.value);
    f->by_path += z * (p.by_path - drift * segment.centre * p.value);
    f->rest +=
        (is_on_axis(segment) ? 1 : modulus(z) * exp(swing)) *
        (p.rest + change * swing +
         size * (0.5 * swing * swing + far * delay.rest + radius * spread + 1e-15 * far * t));
}

static bool is_separated(Affine f, double complex direction) {
    return fabs(creal(f.value * conj(direction))) > fabs(creal(f.by_lambda * conj(direction))) +
                                                        fabs(creal(f.by_path * conj(direction))) +
                                                        f.rest * modulus(direction);
}

/* The moduli of the terms so far: their sum, and the largest. */
typedef struct {
    Modulus sum, largest;
    int leader;
} Contest;

static void enter_term(Contest *contest, int term, Affine p) {
    const Modulus m = modulus_of(p), sum = contest->sum;
    contest->sum = (Modulus){sum.size + m.size, sum.by_lambda + m.by_lambda,
                             sum.by_path + m.by_path, 0, sum.above + m.above};
    if (m.size > contest->largest.size) {
        contest->largest = m;
        contest->leader = term;
    }
}

static bool is_lopsided(const Contest *contest) {
    const Modulus sum = contest->sum, largest = contest->largest;
    return 2 * largest.size - sum.size > fabs(2 * largest.by_lambda - sum.by_lambda) +
                                             fabs(2 * largest.by_path - sum.by_path) +
                                             largest.below + sum.above - largest.above;
}

bool quasi_excludes_zero(const QuasiShape *shape, QuasiEnclosure enclosure, Segment segment) {
    const int width = shape->degree + 1;
    Contest contest = {0};
    Affine f = {0};
    for (int term = 0; term < shape->term_count; term++) {
        const int t = shape->term_count * width + term;
        const Affine p = enclose_polynomial(enclosure, term * width, shape->degree, segment);
        enter_term(&contest, term, p);
        add_term(&f, p,
                 (Affine){enclosure.values[t], 0, enclosure.rates[t], enclosure.remainders[t]},
                 segment);
    }
    return (is_lopsided(&contest) && is_on_axis(segment)) || is_separated(f, f.value) ||
           is_separated(f, I * f.by_lambda) || is_separated(f, I * f.by_path);
}

/* A polynomial that stays in a disc without 0 turns by less than pi. */
bool quasi_leading_phase(const QuasiShape *shape, QuasiEnclosure enclosure, Segment segment,
                         double *phase) {
    const int width = shape->degree + 1;
    Contest contest = {0};
    for (int term = 0; term < shape->term_count; term++)
        enter_term(&contest, term,
                   enclose_polynomial(enclosure, term * width, shape->degree, segment));
    const int first = contest.leader * width;
    const Affine p = enclose_polynomial(enclosure, first, shape->degree, segment);
    if (!is_lopsided(&contest) ||
        !(modulus(p.value) > modulus(p.by_lambda) + modulus(p.by_path) + p.rest))
        return false;
    const double *leading = enclosure.values + first;
    const double delay = enclosure.values[shape->term_count * width + contest.leader];
    *phase = carg(polynomial_complex_value(leading, shape->degree, segment.centre + segment.half) /
                  polynomial_complex_value(leading, shape->degree, segment.centre - segment.half)) -
             2 * delay * cimag(segment.half);
    return true;
}
