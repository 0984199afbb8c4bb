#include "plots/walk.h"

#include <math.h>

/* Narrows [*enter, *leave] to where start + t * change lies in [0, size]. */
static void clip(double start, double change, double size, double *enter, double *leave) {
    if (change == 0) {
        *leave = start < 0 || start > size ? -1 : *leave;
        return;
    }
    *enter = fmax(*enter, fmin(-start / change, (size - start) / change));
    *leave = fmin(*leave, fmax(-start / change, (size - start) / change));
}

Walk walk_along(Arena *arena, const Frame *frame, const PlotPoint *points, int count,
                double stride) {
    Walk walk = {0};
    double ahead = 0;
    for (int i = 0; i + 1 < count; i++) {
        const PlotPoint a = frame_place(frame, points[i]), b = frame_place(frame, points[i + 1]);
        const double length = hypot(b.x - a.x, b.y - a.y);
        if (!(length > 0 && length < 1e12))
            continue;
        const PlotPoint along = {(b.x - a.x) / length, (b.y - a.y) / length};
        double enter = 0, leave = length;
        clip(a.x, along.x, frame->width, &enter, &leave);
        clip(a.y, along.y, frame->height, &enter, &leave);
        if (enter > leave)
            continue;
        while (enter + ahead <= leave) {
            const double t = enter + ahead;
            *APPEND(arena, walk.steps, walk.count) =
                (Step){{a.x + t * along.x, a.y + t * along.y}, along, i};
            ahead += stride;
        }
        ahead -= leave - enter;
    }
    return walk;
}
