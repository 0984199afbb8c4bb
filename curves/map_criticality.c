#include "curves/map_criticality.h"

#include "analysis/normal_form_columns.h"

enum { LONGEST_STRIDE = 16 };

/* Between nodes whose l1 differ by less than this share, it is taken to keep its sign. */
static const double LITTLE_CHANGE = 0.25;

double map_l1(const MapCurve *curve, const double *point, double omega) {
    return curve->multiplicity == 1 && omega > 0
               ? normal_form_l1(nonlinear_terms_new(curve->face), point, curve->mode, omega)
               : NAN;
}

static double l1_of_node(const MapCurve *curve, int k) {
    return map_l1(curve, curve->nodes[k].point, curve->nodes[k].omega);
}

static void fill_between(const MapCurve *curve, int low, int high, double *l1) {
    if (high - low <= LONGEST_STRIDE && fabs(l1[high] - l1[low]) <= LITTLE_CHANGE * fabs(l1[low])) {
        for (int k = low + 1; k < high; k++)
            l1[k] = l1[low];
    } else if (high - low > 1) {
        const int middle = (low + high) / 2;
        l1[middle] = l1_of_node(curve, middle);
        fill_between(curve, low, middle, l1);
        fill_between(curve, middle, high, l1);
    }
}

const char **map_criticality(Arena *arena, const MapCurve *curve) {
    const char **words = NEW(arena, const char *, curve->count);
    if (curve->kind != CURVE_HOPF)
        return words;
    const int last = curve->count - 1;
    double *l1 = NEW(arena, double, curve->count);
    l1[0] = l1_of_node(curve, 0);
    l1[last] = l1_of_node(curve, last);
    fill_between(curve, 0, last, l1);
    bool has_sign = false;
    for (int k = 0; k <= last; k++)
        has_sign = has_sign || fabs(l1[k]) > 0;
    for (int k = 0; k <= last; k++)
        if (has_sign ? fabs(l1[k]) > 0 : l1[k] == 0)
            words[k] = normal_form_criticality(l1[k]);
    return words;
}
