#include "plots/sweep_figures.h"

#include "core/resource.h"

#include <math.h>

enum {
    MOST_CROSSED_SIDE = 60,  /* beyond it, cells are too small to cross out */
    MOST_DRAWN_CELLS = 4096, /* as rectangles in SVG, where viewers blur a small bitmap */
    MOST_NAMED = 6,          /* values of an even axis that each get a tick */
};

/* Positive values that span more than this ratio get a logarithmic scale. */
static const double WIDEST_RATIO = 1000;

static const struct {
    const char *legend;
    Colour tint;
} GAPS[GAP_COUNT] = {[GAP_NONE] = {NULL, COLOUR_WHITE},
                     [GAP_EMPTY] = {"none", COLOUR_ABSENT},
                     [GAP_UNDECIDED] = {"undecided", COLOUR_DOUBTFUL},
                     [GAP_FAILED] = {"failed", COLOUR_VERMILION}};

/* These words have the same colour in every figure. */
static const struct {
    const char *word;
    Colour tint;
} USUAL_TINTS[] = {{"stable", COLOUR_STABLE},
                   {"unstable", COLOUR_UNSTABLE},
                   {"steady", COLOUR_SKY},
                   {"periodic", COLOUR_INDIGO},
                   {"unsettled", COLOUR_ORANGE}};
static const Colour OTHER_TINTS[] = {COLOUR_GREEN,  COLOUR_BLUE, COLOUR_PURPLE, COLOUR_ORANGE,
                                     COLOUR_INDIGO, COLOUR_SKY,  COLOUR_BLACK};

/* A style for each kind of cell: the gaps, then the words. */
static Style *choose_tints(Arena *arena, const SweepGrid *grid) {
    Style *tints = NEW(arena, Style, GAP_COUNT + grid->word_count), *of_words = tints + GAP_COUNT;
    bool taken[COLOUR_RAMP] = {false}, *chosen = NEW(arena, bool, grid->word_count);
    for (int gap = 0; gap < GAP_COUNT; gap++)
        tints[gap] = style_area(GAPS[gap].tint);
    for (int k = 0; k < LENGTH(USUAL_TINTS); k++) {
        const int i = text_find(USUAL_TINTS[k].word, grid->words, grid->word_count);
        if (i >= 0) {
            of_words[i] = style_area(USUAL_TINTS[k].tint);
            taken[USUAL_TINTS[k].tint] = chosen[i] = true;
        }
    }
    for (int i = 0, next = 0; i < grid->word_count; i++) {
        while (next < LENGTH(OTHER_TINTS) && taken[OTHER_TINTS[next]])
            next++;
        if (grid->word_count > STYLE_SERIES_COLOURS)
            of_words[i] = style_series(SHAPE_AREA, i, grid->word_count);
        else if (!chosen[i])
            of_words[i] = style_area(OTHER_TINTS[next++]);
    }
    return tints;
}

/* With three digits, or as many as set it apart from its neighbours. */
static const char *value_name(Arena *arena, const GridAxis *axis, int i) {
    const double value = axis->values[i];
    const double gap = fmin(i > 0 ? value - axis->values[i - 1] : INFINITY,
                            i + 1 < axis->count ? axis->values[i + 1] - value : INFINITY);
    const double needed = ceil(log10(fabs(value) / gap)) + 2;
    return markup_number(arena, value, (int)fmin(15, fmax(3, needed)));
}

/* Listed values stand evenly, whatever they are. */
static Axis cell_axis(Arena *arena, const GridAxis *axis) {
    const double from = axis->values[0], to = axis->values[axis->count - 1];
    const double half = 0.5 / (axis->count - 1);
    Axis drawn = {.label = markup_symbol(arena, axis->name),
                  .span = {from - half * (to - from), to + half * (to - from)}};
    if (axis->spacing == SPACING_LOGARITHMIC) {
        drawn.logarithmic = true;
        drawn.span = (Span){from / pow(to / from, half), to * pow(to / from, half)};
    } else if (axis->spacing == SPACING_LISTED || axis->count <= MOST_NAMED) {
        const char **names = NEW(arena, const char *, axis->count);
        for (int i = 0; i < axis->count; i++)
            names[i] = value_name(arena, axis, i);
        drawn = axis_of_names(drawn.label, names, axis->count);
    }
    return drawn;
}

/* One panel's part of the grid. */
typedef struct {
    const SweepGrid *grid;
    const GridColumn *column;
    int across, up; /* the numbers of cells */
    int index, slice_count;
} Slice;

static int point_at(Slice slice, int x, int y) {
    return (x * slice.up + y) * slice.slice_count + slice.index;
}

static int kind_at(const SweepGrid *grid, const GridColumn *column, int point) {
    if (grid->gaps[point] != GAP_NONE)
        return grid->gaps[point];
    if (isnan(column->values[point]))
        return GAP_EMPTY;
    return column->has_words ? GAP_COUNT + (int)column->values[point] : GAP_NONE;
}

static void write_kinds(Panel *panel, Slice slice, const Style *tints) {
    const int count = GAP_COUNT + slice.grid->word_count;
    panel_command(panel, "array tints[%d] = [", count);
    for (int i = 0; i < count; i++)
        panel_command(panel, "%s%s", i ? ", " : "", style_colour(panel->arena, tints[i]));
    panel_command(panel, "]\nset x2range [-0.5:%d.5]; set y2range [-0.5:%d.5]\n", slice.across - 1,
                  slice.up - 1);
    panel_command(panel, "cells = %s\n$kinds << END\n",
                  slice.across * slice.up <= MOST_DRAWN_CELLS ? "ends_in('svg SVG') ? 'pixels' : ''"
                                                              : "''");
    for (int y = 0; y < slice.up; y++)
        for (int x = 0; x < slice.across; x++)
            bytes_print(panel->arena, &panel->commands, "%d%c",
                        kind_at(slice.grid, slice.column, point_at(slice, x, y)),
                        x + 1 < slice.across ? ' ' : '\n');
    panel_command(panel, "END\n");
}

/* The same for all the slices of a column. */
static Axis colour_axis(const SweepGrid *grid, const GridColumn *column) {
    Span span = span_empty();
    for (int point = 0; point < grid->point_count; point++)
        span_include(&span, column->values[point]);
    return (Axis){.label = span.from <= span.to ? column->label : NULL,
                  .span = span_padded(span, 0),
                  .whole = !column->has_fractions,
                  .logarithmic = span.from > 0 && span.to > WIDEST_RATIO * span.from};
}

static void write_values(Panel *panel, Slice slice) {
    const Span span = panel->colour.span;
    const int digits = axis_digits(&panel->colour) - 2;
    panel_command(panel, "$values << END\n");
    for (int y = 0; y < slice.up; y++)
        for (int x = 0; x < slice.across; x++) {
            const double value = slice.column->values[point_at(slice, x, y)];
            bytes_print(panel->arena, &panel->commands, "%.*g%c", digits, value,
                        x + 1 < slice.across ? ' ' : '\n');
        }
    panel_command(panel, "END\n");
    if (span.from < 0 && span.to > 0)
        panel_command(panel, "zero_at = %.6g\n%s",
                      fmin(fmax(axis_share(&panel->colour, 0), 1e-4), 1 - 1e-4),
                      resource_text("plots/sweep_signs.gp"));
    else
        panel_command(panel, "%s", resource_text("plots/field_colours.gp"));
}

/* One stroke for undecided and two for failed, so that they show in grey print too. */
static void cross_out(Panel *panel, Slice slice) {
    Layer *strokes = panel_layer(panel, style_guide(DASH_SOLID), NULL);
    for (int x = 0; x < slice.across; x++)
        for (int y = 0; y < slice.up; y++) {
            const int gap = slice.grid->gaps[point_at(slice, x, y)];
            const double left = axis_value(&panel->x, (double)x / slice.across);
            const double right = axis_value(&panel->x, (x + 1.0) / slice.across);
            const double low = axis_value(&panel->y, (double)y / slice.up);
            const double high = axis_value(&panel->y, (y + 1.0) / slice.up);
            if (gap >= GAP_UNDECIDED)
                layer_add_segment(strokes, (PlotPoint){left, low}, (PlotPoint){right, high});
            if (gap == GAP_FAILED)
                layer_add_segment(strokes, (PlotPoint){left, high}, (PlotPoint){right, low});
        }
}

static const char *slice_caption(Arena *arena, Slice slice) {
    const SweepGrid *grid = slice.grid;
    const char **parts = NULL;
    int count = 0;
    if (slice.column->has_words)
        *APPEND(arena, parts, count) = slice.column->label;
    for (int k = 2, stride = slice.slice_count; k < grid->axis_count; k++) {
        const GridAxis *axis = &grid->axes[k];
        stride /= axis->count;
        *APPEND(arena, parts, count) =
            text_format(arena, "%s = %s", markup_symbol(arena, axis->name),
                        value_name(arena, axis, slice.index / stride % axis->count));
    }
    if (*grid->caption)
        *APPEND(arena, parts, count) = grid->caption;
    return count > 0 ? text_join(arena, parts, count) : NULL;
}

static void add_panel(Figure *figure, Slice slice, const Style *tints) {
    Arena *arena = figure->arena;
    Panel *panel = figure_add_panel(figure, NULL, NULL);
    panel->x = cell_axis(arena, &slice.grid->axes[0]);
    panel->y = cell_axis(arena, &slice.grid->axes[1]);
    panel->caption = slice_caption(arena, slice);
    if (!slice.column->has_words)
        panel->colour = colour_axis(slice.grid, slice.column);
    write_kinds(panel, slice, tints);
    if (panel->colour.label)
        write_values(panel, slice);
    panel->script = panel->colour.label ? "plots/sweep_numbers.gp" : "plots/sweep_words.gp";
    if (slice.across <= MOST_CROSSED_SIDE && slice.up <= MOST_CROSSED_SIDE)
        cross_out(panel, slice);
}

static void add_keys(Figure *figure, const SweepGrid *grid, const Style *tints) {
    bool *shown = NEW(figure->arena, bool, GAP_COUNT + grid->word_count);
    for (int i = 0; i < grid->column_count; i++)
        for (int point = 0; point < grid->point_count; point++)
            shown[kind_at(grid, &grid->columns[i], point)] = true;
    for (int i = 0; i < grid->word_count; i++)
        if (shown[GAP_COUNT + i])
            figure_add_key(figure, tints[GAP_COUNT + i],
                           markup_text(figure->arena, grid->words[i]));
    for (int gap = GAP_EMPTY; gap < GAP_COUNT; gap++)
        if (shown[gap])
            figure_add_key(figure, tints[gap], GAPS[gap].legend);
}

Figure *figure_sweep_map(Arena *arena, const char *title, const SweepGrid *grid) {
    Slice slice = {.grid = grid, .across = grid->axes[0].count, .up = grid->axes[1].count};
    slice.slice_count = grid->point_count / slice.across / slice.up;
    Figure *figure = figure_new(arena, title, slice.slice_count * grid->column_count > 1 ? 2 : 1);
    const Style *tints = choose_tints(arena, grid);
    for (slice.index = 0; slice.index < slice.slice_count; slice.index++)
        for (int i = 0; i < grid->column_count; i++) {
            slice.column = &grid->columns[i];
            add_panel(figure, slice, tints);
        }
    add_keys(figure, grid, tints);
    return figure;
}
