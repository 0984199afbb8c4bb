#include "pde/kinks.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>

enum { HIGHEST_ORDER = 9, MOST_KINKS = 300 };

typedef struct {
    double *times;
    int count;
} Times;

static void add(Arena *arena, Times *list, double time) {
    if (time > 0 && isfinite(time))
        *APPEND(arena, list->times, list->count) = time;
}

static void sort_distinct(Times *list) {
    if (list->count > 0)
        gsl_sort(list->times, 1, (size_t)list->count);
    int kept = 0;
    for (int i = 0; i < list->count; i++)
        if (kept == 0 || list->times[i] > list->times[kept - 1] * (1 + 1e-14))
            list->times[kept++] = list->times[i];
    list->count = kept;
}

const double *kinks_list(Arena *arena, const Problem *problem) {
    Times lags = {0}, kinks = {0};
    for (int k = 0; k < problem->input_count; k++)
        if (problem->inputs[k].kind == INPUT_DELAYED)
            add(arena, &lags, problem->inputs[k].delay);
    for (int k = 0; k < problem->band_count; k++) {
        add(arena, &lags, problem->bands[k].from);
        add(arena, &lags, problem->bands[k].to - problem->bands[k].from);
    }
    sort_distinct(&lags);
    for (int order = 1; order <= HIGHEST_ORDER; order++) {
        Times next = {0};
        for (int j = 0; j < lags.count; j++)
            for (int i = -1; i < kinks.count; i++)
                add(arena, &next, lags.times[j] + (i < 0 ? 0 : kinks.times[i]));
        sort_distinct(&next);
        if (order > 1 && next.count > MOST_KINKS)
            break;
        kinks = next;
    }
    *APPEND(arena, kinks.times, kinks.count) = INFINITY;
    return kinks.times;
}
