/* The Hungarian method: each row joins by a shortest augmenting path in the reduced costs
   cost - row price - column price, which stay non-negative. */
#include "core/assignment.h"

#include <math.h>
#include <stdbool.h>

enum { NOBODY = -1 };

/* Arrays over the columns have one more entry, at which each path starts. */
typedef struct {
    const double *costs;
    int columns;
    double *row_prices, *column_prices, *distances;
    int *owners, *previous;
    bool *reached;
} Search;

/* Reaches out from a column through its owner, and returns the nearest column not yet reached. */
static int extend(const Search *search, int from) {
    const int row = search->owners[from];
    int nearest = NOBODY;
    search->reached[from] = true;
    for (int j = 0; j < search->columns; j++) {
        if (search->reached[j])
            continue;
        const double reduced = search->costs[row * search->columns + j] - search->row_prices[row] -
                               search->column_prices[j];
        if (reduced < search->distances[j]) {
            search->distances[j] = reduced;
            search->previous[j] = from;
        }
        if (nearest == NOBODY || search->distances[j] < search->distances[nearest])
            nearest = j;
    }
    const double step = search->distances[nearest];
    for (int j = 0; j <= search->columns; j++) {
        if (search->reached[j]) {
            search->row_prices[search->owners[j]] += step;
            search->column_prices[j] -= step;
        } else {
            search->distances[j] -= step;
        }
    }
    return nearest;
}

static void admit_row(const Search *search, int row) {
    const int start = search->columns;
    for (int j = 0; j <= start; j++) {
        search->distances[j] = INFINITY;
        search->reached[j] = false;
    }
    search->owners[start] = row;
    int column = start;
    while (search->owners[column] != NOBODY)
        column = extend(search, column);
    for (; column != start; column = search->previous[column])
        search->owners[column] = search->owners[search->previous[column]];
}

int *assignment_solve(Arena *arena, const double *costs, int rows, int columns) {
    const Search search = {costs,
                           columns,
                           NEW(arena, double, rows),
                           NEW(arena, double, columns + 1),
                           NEW(arena, double, columns + 1),
                           NEW(arena, int, columns + 1),
                           NEW(arena, int, columns + 1),
                           NEW(arena, bool, columns + 1)};
    for (int j = 0; j < columns; j++)
        search.owners[j] = NOBODY;
    for (int row = 0; row < rows; row++)
        admit_row(&search, row);
    int *chosen = NEW(arena, int, rows);
    for (int j = 0; j < columns; j++)
        if (search.owners[j] != NOBODY)
            chosen[search.owners[j]] = j;
    return chosen;
}
