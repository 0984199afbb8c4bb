#include "plots/labels.h"

#include <math.h>
#include <string.h>

/* The frame in squares of one point, each holding what is drawn there: nothing, one curve (by the
   number of its label, from 1), or anything else. */
enum { CLEAR = 0, OTHER = -1 };

typedef struct {
    const Frame *frame;
    int width, height;
    int *squares;
} Sheet;

typedef struct {
    PlotPoint centre;
    double half_width, half_height;
} Box;

/* In points: the room kept around a label, how far off other ink still distracts from it, the room
   left for the ticks, and the distance between the places tried along a curve. */
enum { CLEARANCE = 1, NEIGHBOURHOOD = 6, TICK_ROOM = 3, STRIDE = 4, MARKER_RADIUS = 4 };

typedef struct {
    PlotPoint at, along; /* `along` has length 1 */
} Step;

/* Narrows [*enter, *leave] to where start + t * change lies in [0, size]. */
static void clip(double start, double change, double size, double *enter, double *leave) {
    if (change == 0) {
        *leave = start < 0 || start > size ? -1 : *leave;
        return;
    }
    *enter = fmax(*enter, fmin(-start / change, (size - start) / change));
    *leave = fmin(*leave, fmax(-start / change, (size - start) / change));
}

/* Points `stride` apart along the visible part of a curve. */
static Step *walk(Arena *arena, const Frame *frame, const PlotPoint *points, int point_count,
                  double stride, int *count) {
    Step *steps = NULL;
    *count = 0;
    double ahead = 0;
    for (int i = 0; i + 1 < point_count; i++) {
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
            *APPEND(arena, steps, *count) = (Step){{a.x + t * along.x, a.y + t * along.y}, along};
            ahead += stride;
        }
        ahead -= leave - enter;
    }
    return steps;
}

typedef struct {
    int left, right, bottom, top; /* all included */
} Squares;

static Squares squares_under(const Sheet *sheet, Box box, double margin) {
    const double x = box.half_width + margin, y = box.half_height + margin;
    return (Squares){(int)fmin(fmax(box.centre.x - x, 0), sheet->width),
                     (int)fmax(fmin(box.centre.x + x, sheet->width - 1), -1),
                     (int)fmin(fmax(box.centre.y - y, 0), sheet->height),
                     (int)fmax(fmin(box.centre.y + y, sheet->height - 1), -1)};
}

static void ink_box(Sheet *sheet, Box box, int owner) {
    if (isnan(box.centre.x) || isnan(box.centre.y))
        return;
    const Squares under = squares_under(sheet, box, 0);
    for (int y = under.bottom; y <= under.top; y++)
        for (int x = under.left; x <= under.right; x++) {
            int *square = &sheet->squares[y * sheet->width + x];
            *square = *square == CLEAR || *square == owner ? owner : OTHER;
        }
}

static int count_ink(const Sheet *sheet, Box box, double margin, int ignored) {
    const Squares under = squares_under(sheet, box, margin);
    int count = 0;
    for (int y = under.bottom; y <= under.top; y++)
        for (int x = under.left; x <= under.right; x++) {
            const int square = sheet->squares[y * sheet->width + x];
            count += square != CLEAR && square != ignored;
        }
    return count;
}

static void ink_curve(Arena *arena, Sheet *sheet, const Layer *layer, int first, int last,
                      int owner) {
    Arena *scratch = arena_open(arena);
    int count = 0;
    const Step *steps = walk(scratch, sheet->frame, layer->points + first, last - first, 1, &count);
    for (int i = 0; i < count; i++)
        ink_box(sheet, (Box){steps[i].at, 0, 0}, owner);
    arena_close(scratch);
}

static void ink_layer(Arena *arena, Sheet *sheet, const Layer *layer) {
    const Panel *panel = sheet->frame->panel;
    if (layer->style.shape == SHAPE_AREA || layer->point_count == 0)
        return;
    if (layer->style.shape == SHAPE_MARKER) {
        const double radius = MARKER_RADIUS * layer->style.size;
        for (int i = 0; i < layer->point_count; i++)
            ink_box(sheet, (Box){frame_place(sheet->frame, layer->points[i]), radius, radius},
                    OTHER);
        return;
    }
    int done = 0;
    for (int i = 0; i < panel->curve_label_count; i++) {
        const CurveLabel *label = &panel->curve_labels[i];
        if (label->layer != layer || label->first < done)
            continue;
        ink_curve(arena, sheet, layer, done, label->first, OTHER);
        ink_curve(arena, sheet, layer, label->first, label->last, i + 1);
        done = label->last;
    }
    ink_curve(arena, sheet, layer, done, layer->point_count, OTHER);
}

static Box box_of(const char *text) {
    const bool stacked = strstr(text, "@^") != NULL;
    return (Box){.half_width = SMALL_FONT_SIZE * (markup_width(text) - (stacked ? 0.6 : 0)) / 2,
                 .half_height = SMALL_FONT_SIZE * (stacked ? 0.66 : 0.45)};
}

static bool is_inside(const Sheet *sheet, Box box) {
    return fabs(box.centre.x - sheet->width / 2.0) + box.half_width + TICK_ROOM <
               sheet->width / 2.0 &&
           fabs(box.centre.y - sheet->height / 2.0) + box.half_height + TICK_ROOM <
               sheet->height / 2.0;
}

/* The box moved off the curve at right angles, to its left (side 1) or right (-1). */
static Box box_beside(Box box, Step step, int side) {
    const PlotPoint normal = {-side * step.along.y, side * step.along.x};
    const double distance = (box.half_width + CLEARANCE) * fabs(normal.x) +
                            (box.half_height + CLEARANCE) * fabs(normal.y) + 1.5;
    box.centre = (PlotPoint){step.at.x + distance * normal.x, step.at.y + distance * normal.y};
    return box;
}

/* The best place covers no ink, has the least foreign ink near it, and else is near the middle of
   the curve and above it. */
static bool find_place(Arena *arena, const Sheet *sheet, const CurveLabel *label, int owner,
                       Box *best) {
    int count = 0;
    const Step *steps = label->last == label->first
                            ? NULL
                            : walk(arena, sheet->frame, label->layer->points + label->first,
                                   label->last - label->first, STRIDE, &count);
    const Box shape = box_of(label->text);
    double least = INFINITY;
    for (int i = 0; i < count; i++)
        for (int side = -1; side <= 1; side += 2) {
            const Box box = box_beside(shape, steps[i], side);
            double cost = 8 * fabs((i + 0.5) / count - 0.5) + (box.centre.y < steps[i].at.y);
            if (cost >= least || !is_inside(sheet, box) || count_ink(sheet, box, CLEARANCE, CLEAR))
                continue;
            cost += count_ink(sheet, box, NEIGHBOURHOOD, owner) +
                    3 * count_ink(sheet, box, NEIGHBOURHOOD / 2.0, owner);
            if (cost < least) {
                least = cost;
                *best = box;
            }
        }
    return isfinite(least);
}

Label *labels_place(Arena *arena, const Frame *frame, int *count) {
    const Panel *panel = frame->panel;
    Label *labels = NEW(arena, Label, panel->label_count + panel->curve_label_count);
    Arena *scratch = arena_open(arena);
    Sheet sheet = {frame, (int)frame->width, (int)frame->height, NULL};
    sheet.squares = NEW(scratch, int, sheet.width *sheet.height);
    *count = 0;
    for (int i = 0; i < panel->label_count; i++) {
        Box box = box_of(panel->labels[i].text);
        box.centre = frame_place(frame, panel->labels[i].at);
        ink_box(&sheet, box, OTHER);
        labels[(*count)++] = panel->labels[i];
    }
    for (int i = 0; panel->curve_label_count > 0 && i < panel->layer_count; i++)
        ink_layer(scratch, &sheet, panel->layers[i]);
    for (int i = 0; i < panel->curve_label_count; i++) {
        const CurveLabel *label = &panel->curve_labels[i];
        Box box = {0};
        if (!find_place(scratch, &sheet, label, i + 1, &box))
            continue;
        ink_box(&sheet, box, OTHER);
        labels[(*count)++] =
            (Label){frame_value(frame, box.centre), label->text, label->layer->style};
    }
    arena_close(scratch);
    return labels;
}
