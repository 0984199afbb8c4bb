#include "core/radau.h"

#include "core/lagrange.h"

#include <gsl/gsl_sf_legendre.h>
#include <math.h>

/* The Radau points are the zeros of P_m - P_{m-1}, moved to [0, 1]. */
static double node_polynomial(int degree, double s) {
    return gsl_sf_legendre_Pl(degree, 2 * s - 1) - gsl_sf_legendre_Pl(degree - 1, 2 * s - 1);
}

/* In the angle asin(sqrt(s)) the zeros are almost evenly spaced, which brackets each. */
static double find_node(int degree, int k) {
    const double spacing = M_PI / (2 * degree);
    double low = pow(sin((k - 0.6) * spacing), 2), high = pow(sin((k + 0.1) * spacing), 2);
    const double at_low = node_polynomial(degree, low);
    for (int i = 0; i < 60; i++) {
        const double middle = (low + high) / 2;
        *(node_polynomial(degree, middle) * at_low > 0 ? &low : &high) = middle;
    }
    return low;
}

/* The error is the integral of the defect, which is a multiple of the node polynomial. */
static double error_per_defect(int degree) {
    enum { SAMPLES = 400 };
    double integral = 0, largest = 0;
    for (int i = 0; i < SAMPLES; i++) {
        integral += node_polynomial(degree, (i + 0.5) / SAMPLES) / SAMPLES;
        largest = fmax(largest, fabs(integral));
    }
    return largest / fabs(node_polynomial(degree, 0));
}

RadauRule radau_rule(int degree) {
    RadauRule rule = {.degree = degree, .error_per_defect = error_per_defect(degree)};
    for (int k = 1; k <= degree; k++) {
        const double s = rule.nodes[k] = k == degree ? 1 : find_node(degree, k);
        rule.weights[k] = s / pow(degree * gsl_sf_legendre_Pl(degree - 1, 2 * s - 1), 2);
    }
    lagrange_leading(rule.nodes, degree + 1, rule.leading);
    for (int i = 0; i <= degree; i++)
        for (int k = 0; k <= degree; k++) {
            if (k == i)
                continue;
            rule.slopes[i][k] = rule.leading[k] / rule.leading[i] / (rule.nodes[i] - rule.nodes[k]);
            rule.slopes[i][i] -= rule.slopes[i][k];
        }
    return rule;
}

void radau_basis(const RadauRule *rule, double s, double *values, double *slopes) {
    const int m = rule->degree;
    lagrange_values(rule->nodes, rule->leading, m + 1, s, values);
    for (int k = 0; slopes && k <= m; k++) {
        slopes[k] = 0;
        for (int i = 0; i <= m; i++)
            slopes[k] += values[i] * rule->slopes[i][k];
    }
}

/* The error of the Pade approximant is m! (m-1)! z^2m / ((2m)! (2m-1)!). */
double radau_reach(const RadauRule *rule, double error) {
    const int m = rule->degree;
    const double constant = tgamma(m + 1) * tgamma(m) / (tgamma(2 * m + 1) * tgamma(2 * m));
    return pow(error / constant, 0.5 / m);
}
