/* The Lagrange polynomials of a few distinct nodes. Inlined, since most callers fix the count. */
#ifndef CORE_LAGRANGE_H
#define CORE_LAGRANGE_H

/* Each polynomial's leading coefficient: 1 / the product of (nodes[k] - nodes[j]), j != k. */
static inline void lagrange_leading(const double *nodes, int count, double *leading) {
    for (int k = 0; k < count; k++) {
        double product = 1;
        for (int j = 0; j < count; j++)
            product *= j == k ? 1 : nodes[k] - nodes[j];
        leading[k] = 1 / product;
    }
}

/* Their values at one place, which may be a node. */
static inline void lagrange_values(const double *nodes, const double *leading, int count, double at,
                                   double *values) {
    double before = 1, after = 1;
    for (int k = 0; k < count; k++) {
        values[k] = leading[k] * before;
        before *= at - nodes[k];
    }
    for (int k = count - 1; k >= 0; k--) {
        values[k] *= after;
        after *= at - nodes[k];
    }
}

#endif
