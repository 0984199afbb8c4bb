#include "plots/labels.h"

#include "plots/walk.h"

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
enum { CLEARANCE = 1, NEIGHBOURHOOD = 6, TICK_ROOM = 5, STRIDE = 4, MARKER_RADIUS = 3 };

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
    const Walk walk = walk_along(scratch, sheet->frame, layer->points + first, last - first, 1);
    for (int i = 0; i < walk.count; i++)
        ink_box(sheet, (Box){walk.steps[i].at, 0, 0}, owner);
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
    const bool stacked = strstr(text, "@") != NULL;
    return (Box){.half_width = SMALL_FONT_SIZE * markup_width(text) / 2,
                 .half_height = SMALL_FONT_SIZE * (stacked             ? 0.6
                                                   : strchr(text, '_') ? 0.55
                                                                       : 0.42)};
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

/* Along a curve, or round a marker so that its upper right comes half way. */
static Walk places_near(Arena *arena, const Frame *frame, const CurveLabel *label) {
    enum { AROUND = 9 };
    const Layer *layer = label->layer;
    if (label->last == label->first)
        return (Walk){0};
    if (layer->style.shape != SHAPE_MARKER)
        return walk_along(arena, frame, layer->points + label->first, label->last - label->first,
                          STRIDE);
    const PlotPoint centre = frame_place(frame, layer->points[label->first]);
    const Walk walk = {NEW(arena, Step, AROUND), AROUND};
    for (int i = 0; i < AROUND; i++) {
        const double angle = (i - 3) * M_PI / 4, x = cos(angle), y = sin(angle);
        const double radius = MARKER_RADIUS * layer->style.size * (fabs(x) + fabs(y)) - 0.5;
        walk.steps[i] =
            (Step){.at = {centre.x + radius * x, centre.y + radius * y}, .along = {y, -x}};
    }
    return walk;
}

static double distance_to(const Frame *frame, Box box, PlotPoint point) {
    const PlotPoint at = frame_place(frame, point);
    return hypot(fmax(fabs(at.x - box.centre.x) - box.half_width, 0),
                 fmax(fabs(at.y - box.centre.y) - box.half_height, 0));
}

/* Whether a marker's label would be read as another marker's. */
static bool misleads(const Frame *frame, const CurveLabel *label, Box box) {
    if (label->layer->style.shape != SHAPE_MARKER)
        return false;
    const double own = distance_to(frame, box, label->layer->points[label->first]);
    for (int i = 0; i < frame->panel->layer_count; i++) {
        const Layer *layer = frame->panel->layers[i];
        for (int j = 0; layer->style.shape == SHAPE_MARKER && j < layer->point_count; j++)
            if (!isnan(layer->points[j].x) && distance_to(frame, box, layer->points[j]) < own)
                return true;
    }
    return false;
}

/* How far a step is from where a reader looks first: the middle of the curve, or its summit. */
static double remoteness(const Panel *panel, Walk walk, int index, double summit) {
    if (panel->labels_at_summits)
        return 0.6 * (summit - walk.steps[index].at.y);
    return 8 * fabs((index + 0.5) / walk.count - 0.5);
}

/* The best place covers no ink and has the least foreign ink near it. It is beside the curve, by
   choice above; failing that it is on the curve (side 0), and interrupts it. */
static bool find_place(Arena *arena, const Sheet *sheet, const CurveLabel *label, int owner,
                       Box *best) {
    enum { INTERRUPTION_COST = 14, LEAST_STEPS_TO_INTERRUPT = 16 };
    const Walk walk = places_near(arena, sheet->frame, label);
    const Box shape = box_of(label->text);
    double least = INFINITY, summit = 0;
    for (int i = 0; i < walk.count; i++)
        summit = fmax(summit, walk.steps[i].at.y);
    for (int i = 0; i < walk.count; i++)
        for (int side = -1; side <= 1; side += walk.count < LEAST_STEPS_TO_INTERRUPT ? 2 : 1) {
            const Box box = box_beside(shape, walk.steps[i], side);
            double cost = remoteness(sheet->frame->panel, walk, i, summit) +
                          (side ? box.centre.y < walk.steps[i].at.y : INTERRUPTION_COST);
            if (cost >= least || !is_inside(sheet, box) ||
                count_ink(sheet, box, side ? CLEARANCE : 0, side ? CLEAR : owner) ||
                misleads(sheet->frame, label, box))
                continue;
            cost += (side ? 1 : 0.2) * (count_ink(sheet, box, NEIGHBOURHOOD, owner) +
                                        3 * count_ink(sheet, box, NEIGHBOURHOOD / 2.0, owner));
            if (cost < least) {
                least = cost;
                *best = box;
            }
        }
    return isfinite(least);
}

Label *labels_place(Arena *arena, const Frame *frame, int *count) {
    const Panel *panel = frame->panel;
    Label *labels = NEW(arena, Label, panel->curve_label_count);
    Arena *scratch = arena_open(arena);
    Sheet sheet = {frame, (int)frame->width, (int)frame->height, NULL};
    sheet.squares = NEW(scratch, int, sheet.width *sheet.height);
    *count = 0;
    for (int i = 0; panel->curve_label_count > 0 && i < panel->layer_count; i++)
        ink_layer(scratch, &sheet, panel->layers[i]);
    for (int i = 0; i < panel->curve_label_count; i++) {
        const CurveLabel *label = &panel->curve_labels[i];
        Box box = {0};
        if (!find_place(scratch, &sheet, label, i + 1, &box))
            continue;
        Label *placed = &labels[(*count)++];
        *placed = (Label){.at = frame_value(frame, box.centre),
                          .text = label->text,
                          .style = label->layer->style};
        if (count_ink(&sheet, box, 0, CLEAR) > 0)
            placed->blank = (PlotPoint){2 * (box.half_width + CLEARANCE), 2 * box.half_height};
        ink_box(&sheet, box, OTHER);
    }
    arena_close(scratch);
    return labels;
}
