#include "roots/quasi_count.h"

#include "core/dense.h"
#include "core/interval.h"
#include "roots/polynomial.h"

enum { HIGHEST_DEGREE = 24, UNCLEAR = -1, MOST_ITERATIONS = 200, MOST_STEPS = 2000 };

/* A sign counts if the value exceeds its error by this factor, and a frequency if its relative
   error is below the second. A root that is nearer to crossing than the third is left alone. */
static const double CLEAR = 1e3, ACCURATE = 1e-10, PHASE_MARGIN = 1e-4;

/* Coefficients in rising powers, each with its error. */
typedef struct {
    double values[HIGHEST_DEGREE + 1], errors[HIGHEST_DEGREE + 1];
    int degree;
} Rounded;

static void take_term(const QuasiShape *shape, const double *values, const double *errors, int term,
                      Rounded *p) {
    p->degree = shape->degree;
    for (int k = 0; k <= p->degree; k++) {
        const int at = term * (p->degree + 1) + k;
        p->values[k] = term < 0 ? 0 : values[at];
        p->errors[k] = term < 0 ? 0 : errors[at] + 4 * DBL_EPSILON * fabs(values[at]);
    }
}

/* Each step removes the leading coefficient; the roots are the changes of sign among those. */
static int routh_count(const Rounded *p, const Rounded *q) {
    double a[HIGHEST_DEGREE + 1], e[HIGHEST_DEGREE + 1];
    int count = 0;
    for (int k = 0; k <= p->degree; k++) {
        a[k] = p->values[k] + q->values[k];
        e[k] = p->errors[k] + q->errors[k];
    }
    for (int k = p->degree; k > 0; k--) {
        if (!(fabs(a[k - 1]) > CLEAR * e[k - 1]))
            return UNCLEAR;
        const double ratio = a[k] / a[k - 1];
        const double error = e[k] / fabs(a[k]) + e[k - 1] / fabs(a[k - 1]) + DBL_EPSILON;
        count += ratio < 0;
        for (int j = k - 2; j > 0; j -= 2) {
            a[j] -= ratio * a[j - 1];
            e[j] += fabs(ratio) * (e[j - 1] + error * fabs(a[j - 1])) + DBL_EPSILON * fabs(a[j]);
        }
    }
    return count;
}

/* h += sign |p(i omega)|^2, as a polynomial in z */
static void add_squared_modulus(const Rounded *p, double sign, Rounded *h) {
    for (int i = 0; i <= p->degree; i++)
        for (int k = i % 2; k <= p->degree; k += 2) {
            h->values[(i + k) / 2] += ((i - k) % 4 ? -sign : sign) * p->values[i] * p->values[k];
            h->errors[(i + k) / 2] += (2 * fabs(p->values[i]) + p->errors[i]) * p->errors[k];
        }
}

static double value_at(const double *coefficients, int degree, double z) {
    double value = 0;
    for (int k = degree; k >= 0; k--)
        value = value * z + coefficients[k];
    return value;
}

static double first_guess(const Rounded *h, Interval z, bool rises) {
    if (h->degree != 2)
        return interval_middle(z);
    const double *c = h->values, root = sqrt(fabs(c[1] * c[1] - 4 * c[0] * c[2]));
    const double x = ((rises ? root : -root) - c[1]) / (2 * c[2]);
    return x > z.low && x < z.high ? x : interval_middle(z);
}

/* Newton's method, kept within a stretch on which h is monotonic and changes sign. */
static double zero_within(const Rounded *h, const Rounded *slope, Interval z, bool rises) {
    double x = first_guess(h, z, rises);
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        const double value = value_at(h->values, h->degree, x);
        const double step = value / value_at(slope->values, slope->degree, x);
        if (fabs(step) <= 1e-9 * x)
            return x - step;
        *((value > 0) == rises ? &z.high : &z.low) = x;
        x = x - step > z.low && x - step < z.high ? x - step : interval_middle(z);
    }
    return NAN;
}

/* The zeros of h between 0 and `top`, rising; those of its derivative part them. With `exactly`,
   UNCLEAR unless their number and digits are safe from rounding. */
static int find_zeros(const Rounded *h, double top, bool exactly, double *zeros) {
    Rounded slope;
    double turns[HIGHEST_DEGREE + 1];
    slope.degree = h->degree - 1;
    for (int k = 1; k <= h->degree; k++)
        slope.values[k - 1] = k * h->values[k];
    const int turn_count = h->degree > 1 ? find_zeros(&slope, top, false, turns) : 0;
    if (turn_count < 0)
        return UNCLEAR;
    int count = 0;
    double from = 0, before = 0;
    for (int k = -1; k <= turn_count; k++) {
        const double to = k < 0 ? 0 : k < turn_count ? turns[k] : top;
        const double after = value_at(h->values, h->degree, to);
        if (exactly && !(fabs(after) > CLEAR * value_at(h->errors, h->degree, to)))
            return UNCLEAR;
        if ((before < 0 && after >= 0) || (before > 0 && after <= 0)) {
            const double z = zeros[count++] =
                zero_within(h, &slope, (Interval){from, to}, before < 0);
            if (isnan(z) ||
                (exactly && value_at(h->errors, h->degree, z) >
                                ACCURATE * z * fabs(value_at(slope.values, slope.degree, z))))
                return UNCLEAR;
        }
        from = to;
        before = after;
    }
    return count;
}

/* Kioustelidis's bound, for a leading coefficient of 1; 0 if there is no positive zero. */
static double bound_on_zeros(const Rounded *h) {
    double bound = 0;
    for (int k = 0; k < h->degree; k++) {
        const double below = CLEAR * h->errors[k] - h->values[k];
        const int gap = h->degree - k;
        if (below > 0)
            bound = greater(bound, gap == 1   ? below
                                   : gap == 2 ? sqrt(below)
                                              : pow(below, 1.0 / gap));
    }
    return 2.1 * bound;
}

/* How often omega t passes theta for t from 0 to the delay. */
static int crossings_at(const Rounded *p, const Rounded *q, double omega, double delay) {
    const double complex p_value = polynomial_complex_value(p->values, p->degree, I * omega);
    const double complex q_value = polynomial_complex_value(q->values, q->degree, I * omega);
    const double error =
        value_at(p->errors, p->degree, omega) + value_at(q->errors, q->degree, omega);
    const double theta = carg(-q_value * conj(p_value));
    const double turns = (omega * delay - theta) / (2 * M_PI);
    if (!(error < ACCURATE * modulus(p_value)) || fabs(theta) < PHASE_MARGIN || turns > 1e4 ||
        fabs(turns - rint(turns)) < PHASE_MARGIN)
        return UNCLEAR;
    return (int)floor(turns) + (theta > 0);
}

/* The one delayed term that is more than rounding: -1 if there is none, and 0 if several. */
static int delayed_term(const QuasiShape *shape, const double *values, const double *errors) {
    const int width = shape->degree + 1;
    int found = -1;
    for (int k = width; k < shape->term_count * width; k++)
        if (!(fabs(values[k]) <= errors[k]))
            found = found < 0 || found == k / width ? k / width : 0;
    return found;
}

/* For F = P + Q exp(-lambda T). At T = 0 the count is Routh's, for P + Q. As T grows, a pair
   crosses at each positive zero z = omega^2 of h = |P|^2 - |Q|^2 whenever omega T passes theta
   modulo 2 pi, where exp(-i theta) = -P/Q; it moves right if h rises there. */
static int count_by_crossings(const QuasiShape *shape, const double *values, const double *errors,
                              int term) {
    const int n = shape->degree;
    Rounded p, q, h;
    take_term(shape, values, errors, 0, &p);
    take_term(shape, values, errors, term, &q);
    int count = q.values[n] == 0 ? routh_count(&p, &q) : UNCLEAR;
    if (count < 0 || term < 0)
        return count;
    h.degree = n;
    for (int k = 0; k <= n; k++)
        h.values[k] = h.errors[k] = 0;
    add_squared_modulus(&p, 1, &h);
    add_squared_modulus(&q, -1, &h);
    const double top = bound_on_zeros(&h), delay = values[shape->term_count * (n + 1) + term];
    double zeros[HIGHEST_DEGREE + 1];
    const int zero_count = top > 0 ? find_zeros(&h, top, true, zeros) : 0;
    for (int k = 0; k < zero_count; k++) {
        const int crossings = crossings_at(&p, &q, sqrt(zeros[k]), delay);
        if (crossings < 0)
            return UNCLEAR;
        count += (zero_count - k) % 2 ? 2 * crossings : -2 * crossings;
    }
    return zero_count < 0 || count < 0 ? UNCLEAR : count;
}

/* Polynomials in omega that bound, on the imaginary axis: |F - lambda^n|, |F'| and the error of F.
 */
typedef struct {
    double rest[HIGHEST_DEGREE + 1], slope[HIGHEST_DEGREE + 1], error[HIGHEST_DEGREE + 2];
} Majorants;

static Majorants majorants_of(const QuasiShape *shape, const double *values, const double *errors) {
    const int width = shape->degree + 1;
    Majorants m = {0};
    for (int term = 0; term < shape->term_count; term++) {
        const int t = shape->term_count * width + term;
        for (int k = 0; k < width; k++) {
            const double size = fabs(values[term * width + k]);
            m.rest[k] += term > 0 || k < shape->degree ? size : 0;
            m.slope[k] += size * values[t];
            m.slope[k - (k > 0)] += k * size;
            m.error[k] += errors[term * width + k] + 4 * DBL_EPSILON * size;
            m.error[k + 1] += size * (errors[t] + DBL_EPSILON * values[t]);
        }
    }
    return m;
}

static double complex value_on_axis(const QuasiShape *shape, const double *values, double omega) {
    const int width = shape->degree + 1;
    double complex sum = polynomial_complex_value(values, shape->degree, I * omega);
    for (int term = 1; term < shape->term_count; term++) {
        const double angle = omega * values[shape->term_count * width + term];
        sum += polynomial_complex_value(values + term * width, shape->degree, I * omega) *
               (cos(angle) - I * sin(angle));
    }
    return sum;
}

/* The argument principle. In a step F moves by less than |F|, and so turns by less than a right
   angle; it winds round 0 where it passes the negative real axis. */
static int count_by_steps(const QuasiShape *shape, const double *values, const double *errors) {
    const int n = shape->degree;
    const Majorants m = majorants_of(shape, values, errors);
    double complex f = value_on_axis(shape, values, 0);
    double phase = creal(f) < 0 ? -M_PI : 0, omega = 0, power = 0,
           step = 0.5 * m.rest[0] / m.slope[0];
    for (int steps = 0; !(value_at(m.rest, n, omega) < 0.9 * power); steps++) {
        if (steps == MOST_STEPS || !(modulus(f) > CLEAR * value_at(m.error, n + 1, omega)))
            return UNCLEAR;
        step = lesser(2 * step, 0.95 * modulus(f) / value_at(m.slope, n, omega + 2 * step));
        omega += step;
        const double complex next = value_on_axis(shape, values, omega);
        if ((cimag(f) < 0) != (cimag(next) < 0) && creal(f) < 0)
            phase += cimag(f) < 0 ? -2 * M_PI : 2 * M_PI;
        f = next;
        power = 1;
        for (int k = 0; k < n; k++)
            power *= omega;
    }
    const double last = atan2(cimag(f) == 0 ? 0 : cimag(f), creal(f));
    phase += last - remainder(last - n * M_PI_2, 2 * M_PI);
    return (int)lround(0.5 * n - phase / M_PI);
}

int quasi_count_unstable(const QuasiShape *shape, const double *values, const double *errors) {
    if (shape->degree > HIGHEST_DEGREE || values[shape->degree] != 1)
        return UNCLEAR;
    const int term = delayed_term(shape, values, errors);
    return term == 0 ? count_by_steps(shape, values, errors)
                     : count_by_crossings(shape, values, errors, term);
}
