#include "plots/run_figures.h"

#include "core/decimal.h"
#include "core/resource.h"
#include "plots/conventions.h"

#include <math.h>
#include <string.h>

enum { MOST_PANELS = 4 };

static int variable_count(const Table *table) {
    int count = 0;
    while (rows_model_column(table, count))
        count++;
    return count;
}

static const char *series_label(Arena *arena, RunTables run, int variable) {
    return text_format(arena, "%s%s%s", run.averaged ? "mean " : "",
                       run.aged[variable] ? "total " : "",
                       rows_model_label(arena, run.series, variable));
}

/* Many oscillations need a finer pen. */
static Style pen(Style style, const Table *table) {
    style.size = table->row_count > 10000 ? 0.4 : table->row_count > 2500 ? 0.7 : 1;
    return style;
}

static void add_series(Figure *figure, RunTables run, int first, int end) {
    Arena *arena = figure->arena;
    const int count = variable_count(run.series);
    const bool alone = end == first + 1;
    Panel *panel =
        figure_add_panel(figure, ITALIC("t"), alone ? series_label(arena, run, first) : "");
    for (int i = first; i < end; i++) {
        Style style = pen(style_series(SHAPE_LINE, i, count), run.series);
        style.dash = alone ? DASH_SOLID : style.dash;
        rows_draw(panel_layer(panel, style, alone ? NULL : series_label(arena, run, i)), run.series,
                  "t", rows_model_column(run.series, i), 0);
    }
}

/* The last quarter of the time stands out from the approach to it. */
static void add_portrait(Figure *figure, RunTables run, bool approach) {
    Arena *arena = figure->arena;
    const Table *orbit = run.orbit;
    const bool alone = variable_count(orbit) == 1;
    const char *x = rows_model_column(orbit, 0),
               *y = alone ? "delayed" : rows_model_column(orbit, 1);
    const char *x_label = series_label(arena, run, 0);
    Panel *panel = figure_add_panel(figure, x_label,
                                    alone ? text_format(arena, "%s(" ITALIC("t") " − %s)", x_label,
                                                        markup_number(arena, run.delay, 4))
                                          : series_label(arena, run, 1));
    const Span times = rows_span(run.series, "t");
    const int last = orbit->row_count - 1;
    int late = 0;
    while (late < last && rows_number(orbit, late, "t") < times.to - (times.to - times.from) / 4)
        late++;
    Style early = style_line(COLOUR_SKY, DASH_SOLID);
    early.size = 0.4;
    if (approach)
        rows_draw(panel_layer(panel, early, NULL), orbit, x, y, 0);
    else
        panel->caption = "last quarter";
    rows_draw(panel_layer(panel, pen(style_line(COLOUR_INDIGO, DASH_SOLID), orbit), NULL), orbit, x,
              y, late);
    const bool listed = figure->columns == 1;
    if (approach && rows_number(orbit, 0, "t") == times.from)
        layer_add(panel_layer(panel, style_marker(COLOUR_BLACK, MARKER_CIRCLE, true),
                              listed ? "start" : NULL),
                  rows_number(orbit, 0, x), rows_number(orbit, 0, y));
    layer_add(panel_layer(panel, style_marker(COLOUR_VERMILION, MARKER_CIRCLE, false),
                          listed ? "end" : NULL),
              rows_number(orbit, last, x), rows_number(orbit, last, y));
}

Figure *figure_run_series(Arena *arena, const char *title, RunTables run, bool portrait) {
    const int count = variable_count(run.series);
    Figure *figure = figure_new(arena, title, portrait ? 2 : 1);
    figure->shared_x = !portrait;
    for (int i = 0; i < count && count <= MOST_PANELS; i++)
        add_series(figure, run, i, i + 1);
    if (count > MOST_PANELS)
        add_series(figure, run, 0, count);
    if (portrait)
        add_portrait(figure, run, true);
    if (portrait && figure->panel_count % 2)
        add_portrait(figure, run, false);
    return figure;
}

Figure *figure_run_portrait(Arena *arena, const char *title, RunTables run) {
    Figure *figure = figure_new(arena, title, 1);
    add_portrait(figure, run, true);
    return figure;
}

static bool is_along_age(const Table *field) {
    return field->columns[1].name[0] == 'a';
}

/* The block $field: the number of points and their places, then each time with its values. */
static void write_matrix(Panel *panel, const Table *field, int column, Span values) {
    const double size = fmax(fabs(values.from), fabs(values.to));
    const int digits = (int)fmin(17, 4 + ceil(log10(size / (values.to - values.from))));
    int points = 1;
    while (table_row(field, points)[1].value > 0)
        points++;
    panel_command(panel, "$field << END\n%d", points);
    for (int k = 0; k < points; k++)
        panel_command(panel, " %.9g", table_row(field, k)[1].value);
    for (int row = 0; row < field->row_count; row++) {
        const Cell *cells = table_row(field, row);
        if (row % points == 0)
            panel_command(panel, "\n%.12g", cells[0].value);
        char text[1 + DECIMAL_SIZE] = " ";
        decimal_format(text + 1, fabs(cells[column].value) < 1e-6 * size ? 0 : cells[column].value,
                       digits);
        bytes_append(panel->arena, &panel->commands, text, strlen(text));
    }
    panel_command(panel, "\nEND\n");
}

/* Gives the panel its axes and its data, and leaves the axis of the values to the caller. */
static Panel *add_field(Figure *figure, RunTables run, int variable, Axis *values) {
    const Table *field = run.field;
    const char *place = field->columns[1].name, *name = rows_model_column(field, variable);
    Panel *panel = figure_add_panel(figure, ITALIC("t"),
                                    is_along_age(field) ? "age " ITALIC("a") : ITALIC("x"));
    panel->x.span = rows_span(field, "t");
    panel->y.span = rows_span(field, place);
    Span span = rows_span(field, name);
    /* Differences at the level of rounding are no pattern. */
    if (span.to - span.from < 1e-9 * fabs(span.to))
        span.from = span.to;
    const char *prefix =
        is_along_age(field) ? (run.averaged ? "mean " : "") : (run.aged[variable] ? "total " : "");
    *values = (Axis){.label = text_format(figure->arena, "%s%s", prefix,
                                          rows_model_label(figure->arena, field, variable)),
                     .span = span_padded(span, 0)};
    write_matrix(panel, field, table_find_column(field, name), values->span);
    panel_command(panel, "%s\n", resource_text("plots/field_colours.gp"));
    return panel;
}

Figure *figure_run_map(Arena *arena, const char *title, RunTables run) {
    Figure *figure = figure_new(arena, title, 1);
    figure->shared_x = true;
    for (int i = 0; i < variable_count(run.field); i++) {
        if (is_along_age(run.field) && !run.aged[i]) {
            add_series(figure, run, i, i + 1);
            continue;
        }
        Axis values;
        Panel *panel = add_field(figure, run, i, &values);
        panel->colour = values;
        panel->script = "plots/field_map.gp";
    }
    return figure;
}

Figure *figure_run_surface(Arena *arena, const char *title, RunTables run) {
    Figure *figure = figure_new(arena, title, 1);
    figure->panel_height = 215;
    for (int i = 0; i < variable_count(run.field); i++) {
        if (is_along_age(run.field) && !run.aged[i])
            continue;
        Axis values;
        Panel *panel = add_field(figure, run, i, &values);
        /* The data are rounded, and a facet with a corner outside the range would be left out. */
        const double margin = 0.005 * (values.span.to - values.span.from);
        panel->z = values;
        panel->z.span = (Span){values.span.from - margin, values.span.to + margin};
        panel->script = "plots/field_surface.gp";
        panel_command(panel, "set cbrange [%.15g:%.15g]\n", values.span.from, values.span.to);
    }
    for (int i = 0; i < figure->panel_count; i++)
        panel_command(figure->panels[i], "row = %d; rows = %d\n", figure->panel_count - 1 - i,
                      figure->panel_count);
    return figure;
}
