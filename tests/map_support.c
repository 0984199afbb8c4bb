#include "tests/map_support.h"

#include "plots/rows.h"

#include <math.h>

double plane_at(const Table *table, int row, int axis) {
    return rows_number(table, row, rows_model_column(table, axis));
}

bool curve_goes_on(const Table *curves, int row) {
    return row + 1 < curves->row_count &&
           number_at(curves, row, "curve") == number_at(curves, row + 1, "curve");
}

double distance_to_curves(const Table *curves, int mode, double p, double q) {
    double least = INFINITY;
    for (int row = 0; row < curves->row_count; row++) {
        if (rows_integer(curves, row, "mode") != mode || !curve_goes_on(curves, row))
            continue;
        const double x = plane_at(curves, row, 0), dx = plane_at(curves, row + 1, 0) - x;
        const double y = plane_at(curves, row, 1), dy = plane_at(curves, row + 1, 1) - y;
        const double s = fmax(0, fmin(1, ((p - x) * dx + (q - y) * dy) / (dx * dx + dy * dy)));
        least = fmin(least, hypot(x + s * dx - p, y + s * dy - q));
    }
    return least;
}

int count_curves(const Table *curves, const char *kind) {
    int count = 0;
    for (int row = 0; row < curves->row_count; row++)
        count += !curve_goes_on(curves, row) &&
                 (!kind || text_equal(text_at(curves, row, "kind"), kind));
    return count;
}
