#include "plots/script.h"

#include "core/resource.h"
#include "plots/labels.h"

#include <ctype.h>
#include <math.h>

typedef struct {
    Arena *arena;
    const Figure *figure;
    Layout layout;
    Bytes text;
} Script;

#define SAY(script, ...) bytes_print((script)->arena, &(script)->text, __VA_ARGS__)

/* Some SVG viewers drop a space next to a change of font, unless a zero-width one guards it. */
static const char *quoted(const Script *script, const char *markup) {
    Bytes text = {0};
    bytes_append(script->arena, &text, "", 0);
    for (const char *at = markup; *at; at++) {
        const bool opens = at[0] == ' ' && at[1] == '{' && at[2] == '/';
        const bool closes = at[0] == '}' && at[1] == ' ' && at > markup && at[-1] != '\\';
        bytes_print(script->arena, &text, "%c%s", *at, opens || closes ? "\u200B" : "");
    }
    return markup_quote(script->arena, text.start);
}

static const char *block_name(const Script *script, int panel, int layer) {
    static const char *const NOUNS[] = {"area", "curve", "arrows", "points"};
    return text_format(script->arena, "$%s_%d_%d",
                       NOUNS[script->figure->panels[panel]->layers[layer]->style.shape], panel + 1,
                       layer + 1);
}

/* Infinity is the frame. gnuplot clips polygons badly, so their corners are kept inside it; and it
   overflows on points that are very far out. */
static double confine(const Axis *axis, double value, Shape shape) {
    const double reach = isinf(value) || shape == SHAPE_AREA || axis->logarithmic ? 0 : 1e4;
    if (axis->logarithmic && isfinite(value) && shape != SHAPE_AREA)
        return value;
    return fmin(fmax(value, axis_value(axis, -reach)), axis_value(axis, 1 + reach));
}

static void write_block(Script *script, int panel, int index) {
    const Frame *frame = &script->layout.frames[panel];
    const Layer *layer = frame->panel->layers[index];
    const Shape shape = layer->style.shape;
    const int x_digits = axis_digits(&frame->x), y_digits = axis_digits(&frame->y);
    if (layer->legend)
        SAY(script, "# %s\n", quoted(script, layer->legend));
    SAY(script, "%s << END\n", block_name(script, panel, index));
    bool at_tail = shape == SHAPE_ARROW;
    for (int i = 0; i < layer->point_count; i++) {
        const PlotPoint point = layer->points[i];
        const bool is_last = i + 1 == layer->point_count;
        if (isnan(point.x)) {
            SAY(script, "%s", is_last || shape >= SHAPE_ARROW ? "" : "\n");
            continue;
        }
        SAY(script, "%.*g %.*g%s", x_digits, confine(&frame->x, point.x, shape), y_digits,
            confine(&frame->y, point.y, shape), at_tail && !is_last ? " " : "\n");
        at_tail = shape == SHAPE_ARROW && !at_tail;
    }
    SAY(script, "END\n");
}

/* The clauses of a plot command for all layers; NaN draws an empty frame. */
static const char *layer_clauses(const Script *script, int index, const char *separator) {
    Arena *arena = script->arena;
    const Panel *panel = script->figure->panels[index];
    Bytes clauses = {0};
    for (int shape = SHAPE_AREA; shape <= SHAPE_MARKER; shape++)
        for (int i = 0; i < panel->layer_count; i++) {
            const Style style = panel->layers[i]->style;
            if ((int)style.shape != shape || panel->layers[i]->point_count == 0)
                continue;
            const char *name = block_name(script, index, i);
            if (shape == SHAPE_MARKER && style.hollow) {
                Style filling = style;
                filling.colour = COLOUR_WHITE;
                filling.hollow = false;
                bytes_print(arena, &clauses, "%s%s %s", clauses.length ? separator : "", name,
                            style_clause(arena, filling));
            }
            bytes_print(arena, &clauses, "%s%s %s%s", clauses.length ? separator : "", name,
                        shape == SHAPE_ARROW ? "using 1:2:($3-$1):($4-$2) " : "",
                        style_clause(arena, style));
        }
    return clauses.length ? clauses.start : "NaN";
}

static void write_side_axis(Script *script, const char *name, AxisText text) {
    const bool upright = layout_is_upright(text.label);
    /* Beside one-digit ticks, gnuplot sets a turned label so near that it touches them. */
    const bool crowded = !upright && text.tick_width < 1 && text_equal(name, "y");
    SAY(script, "%sset %slabel %s %s%s\n", text.commands, name, quoted(script, text.label),
        upright ? "norotate" : "rotate by 90", crowded ? " offset -0.8, 0" : "");
}

static void write_axes(Script *script, const Frame *frame) {
    SAY(script, "%sset xlabel %s\n", frame->x_text.commands, quoted(script, frame->x_text.label));
    write_side_axis(script, "y", frame->y_text);
    if (frame->z.label)
        write_side_axis(script, "z", frame->z_text);
    if (frame->colour.label) {
        write_side_axis(script, "cb", frame->colour_text);
        SAY(script,
            "set colorbox vertical user origin screen X(%.1f), Y(%.1f) size screen X(10), Y(%g)\n",
            frame->left + frame->width + 10, frame->bottom, frame->height);
    }
}

static void write_labels(Script *script, const Frame *frame) {
    if (frame->panel->caption)
        SAY(script, "set label %s at screen X(%.1f), Y(%.1f) left\n",
            quoted(script, frame->panel->caption), frame->left, frame->bottom + frame->height + 9);
    if (frame->panel->notice)
        SAY(script, "set label %s at graph 0.5, 0.6 center front textcolor rgb grey\n",
            quoted(script, frame->panel->notice));
    int count = 0;
    const Label *labels = labels_place(script->arena, frame, &count);
    for (const Label *label = labels; label < labels + count; label++) {
        const char *at = text_format(script->arena, "%.*g, %.*g", axis_digits(&frame->x) - 3,
                                     label->at.x, axis_digits(&frame->y) - 3, label->at.y);
        if (label->blank.x > 0)
            SAY(script, "set object rectangle at %s size screen X(%.1f), Y(%.1f) @patch\n", at,
                label->blank.x, label->blank.y);
        SAY(script, "set label %s at %s @small textcolor rgb %s\n", quoted(script, label->text), at,
            style_colour(script->arena, label->style));
    }
}

static void write_panel(Script *script, int index) {
    const Frame *frame = &script->layout.frames[index];
    const Panel *panel = frame->panel;
    SAY(script, "\n# ---- Panel %d ----\n@new_panel\n", index + 1);
    SAY(script, "set lmargin at screen X(%.1f); set rmargin at screen X(%.1f)\n", frame->left,
        frame->left + frame->width);
    SAY(script, "set bmargin at screen Y(%.1f); set tmargin at screen Y(%.1f)\n", frame->bottom,
        frame->bottom + frame->height);
    write_axes(script, frame);
    if (index == 0 && *script->layout.title)
        SAY(script, "set label %s at screen X(%.1f), Y(%.1f) center\n",
            quoted(script, script->layout.title), script->layout.title_at.x,
            script->layout.title_at.y);
    write_labels(script, frame);
    if (panel->commands.start)
        SAY(script, "%s\n", panel->commands.start);
    if (panel->script)
        SAY(script, "layers = \"%s\"\n%s", layer_clauses(script, index, ", \\\n    "),
            resource_text(panel->script));
    else
        SAY(script, "plot %s\n", layer_clauses(script, index, ", \\\n     "));
}

static void write_legend(Script *script) {
    const Layout *layout = &script->layout;
    SAY(script, "\n# ---- Legend ----\n@new_panel\n%s", resource_text("plots/legend.gp"));
    SAY(script, "set key at screen X(%.1f), Y(%.1f)\n", layout->legend_at.x, layout->legend_at.y);
    for (int i = 0; i < layout->legend_count; i++) {
        const Style style = layout->legend[i]->style;
        SAY(script, "%s %s %s title %s", i ? ", \\\n    " : "plot",
            style.shape == SHAPE_ARROW ? "'+' using (-1):(-1):(0):(0)" : "NaN",
            style_clause(script->arena, style), quoted(script, layout->legend[i]->legend));
    }
    SAY(script, "\n");
}

static const char *write_script(Arena *arena, const Figure *figure, const char *opening,
                                const char *output) {
    Script script = {arena, figure, layout_figure(arena, figure), {0}};
    SAY(&script, "%swidth = %g; height = %g    # in points, 72 to the inch\n\n", opening,
        script.layout.width, script.layout.height);
    SAY(&script, "%s%s\n%s", resource_text("plots/terminal.gp"), output,
        resource_text("plots/style.gp"));
    SAY(&script, "\n# ---- Data: x and y, with a blank line between pieces ----\n");
    for (int i = 0; i < figure->panel_count; i++)
        for (int j = 0; j < figure->panels[i]->layer_count; j++)
            if (figure->panels[i]->layers[j]->point_count > 0)
                write_block(&script, i, j);
    SAY(&script, "\nset multiplot\n");
    for (int i = 0; i < figure->panel_count; i++)
        write_panel(&script, i);
    if (script.layout.legend_count > 0)
        write_legend(&script);
    SAY(&script, "\nunset multiplot\nunset output\n");
    return script.text.start;
}

const char *script_for_file(Arena *arena, const Figure *figure, const char *path) {
    /* gnuplot would run a name that starts with |, and expand one that starts with ~. */
    if (!isalnum((unsigned char)*path) && *path != '/' && *path != '.')
        path = text_format(arena, "./%s", path);
    const char *opening = text_format(
        arena,
        "# A figure from hopflab, with its data. Give this file to gnuplot to draw it again.\n"
        "# The looks come first, then the data; ranges, labels and legend are at the end.\n\n"
        "if (!exists(\"file\")) { file = %s }    # .png, .svg or .pdf\n",
        markup_quote(arena, path));
    return write_script(arena, figure, opening, "set output file\n");
}

const char *script_for_pipe(Arena *arena, const Figure *figure, const char *format) {
    return write_script(arena, figure, text_format(arena, "file = \".%s\"\n", format), "");
}
