#include "roots/quasi_polynomial.h"

#include "roots/dense.h"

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
}

/* Over the box, |p| is `size` + x by_omega + y by_path for |x|, |y| <= 1, less at most `below` and
   plus at most `above`. */
typedef struct {
    double size, by_omega, by_path, below, above;
} Modulus;

/* The remainder in omega comes from the polynomial of absolute values, B: it is at most
   B(omega + radius) - B(omega) - radius B'(omega). */
static Modulus enclose_term(QuasiEnclosure enclosure, int first, int degree, double omega,
                            double radius) {
    double complex value = 0, slope = 0, rate = 0;
    double near = 0, near_slope = 0, far = 0, rate_near = 0, rate_far = 0, remainder = 0;
    for (int k = first + degree; k >= first; k--) {
        slope = slope * (I * omega) + value;
        value = value * (I * omega) + enclosure.values[k];
        rate = rate * (I * omega) + enclosure.rates[k];
        near_slope = near_slope * omega + near;
        near = near * omega + fabs(enclosure.values[k]);
        far = far * (omega + radius) + fabs(enclosure.values[k]);
        rate_near = rate_near * omega + fabs(enclosure.rates[k]);
        rate_far = rate_far * (omega + radius) + fabs(enclosure.rates[k]);
        remainder = remainder * (omega + radius) + enclosure.remainders[k];
    }
    slope *= I * radius;
    const double rest =
        fabs(far - near - radius * near_slope) + rate_far - rate_near + remainder + 1e-13 * far;
    const double size = modulus(value), change = modulus(slope) + modulus(rate);
    if (change >= size)
        return (Modulus){size, 0, 0, change + rest, change + rest};
    return (Modulus){size, creal(slope * conj(value)) / size, creal(rate * conj(value)) / size,
                     rest, rest + change * change / (2 * size)};
}

bool quasi_is_lopsided(const QuasiShape *shape, QuasiEnclosure enclosure, double omega,
                       double radius) {
    Modulus sum = {0}, largest = {0};
    for (int term = 0; term < shape->term_count; term++) {
        const Modulus p =
            enclose_term(enclosure, term * (shape->degree + 1), shape->degree, omega, radius);
        sum = (Modulus){sum.size + p.size, sum.by_omega + p.by_omega, sum.by_path + p.by_path, 0,
                        sum.above + p.above};
        if (p.size > largest.size)
            largest = p;
    }
    return 2 * largest.size - sum.size > fabs(2 * largest.by_omega - sum.by_omega) +
                                             fabs(2 * largest.by_path - sum.by_path) +
                                             largest.below + sum.above - largest.above;
}
