#include "plots/style.h"

#include "core/text.h"

/* The names that style.gp defines, in the order of the enums. */
static const char *const COLOURS[] = {
    "blue",        "vermilion",     "green",       "purple",        "orange",
    "sky",         "indigo",        "black",       "grey",          "white",
    "tint_stable", "tint_unstable", "tint_absent", "tint_doubtful", "tint_highlight"};
static const char *const DASHES[] = {"solid",  "dashed",    "dot_dash",
                                     "dotted", "long_dash", "dot_dot_dash"};
static const char *const MARKERS[] = {"circle", "square", "up", "diamond", "down", "pentagon"};

Style style_line(Colour colour, Dash dash) {
    return (Style){.shape = SHAPE_LINE, .colour = colour, .dash = dash, .size = 1};
}

Style style_guide(Dash dash) {
    return (Style){.shape = SHAPE_LINE, .colour = COLOUR_BLACK, .dash = dash, .size = 0.5};
}

Style style_marker(Colour colour, Marker marker, bool hollow) {
    return (Style){
        .shape = SHAPE_MARKER, .colour = colour, .marker = marker, .hollow = hollow, .size = 1};
}

Style style_area(Colour colour) {
    return (Style){.shape = SHAPE_AREA, .colour = colour, .size = 1};
}

Style style_arrow(Colour colour) {
    return (Style){.shape = SHAPE_ARROW, .colour = colour, .size = 0.6};
}

Style style_series(Shape shape, int rank, int count) {
    const bool ramp = count > STYLE_SERIES_COLOURS;
    return (Style){.shape = shape,
                   .colour = ramp ? COLOUR_RAMP : (Colour)rank,
                   .shade = ramp ? (double)rank / (count - 1) : 0,
                   .dash = (Dash)(rank % LENGTH(DASHES)),
                   .marker = (Marker)(rank % LENGTH(MARKERS)),
                   .size = 1};
}

const char *style_colour(Arena *arena, Style style) {
    return style.colour == COLOUR_RAMP ? text_format(arena, "ramp(%.3g)", style.shade)
                                       : COLOURS[style.colour];
}

static const char *scaled(Arena *arena, double size, const char *unit) {
    return size == 1 ? unit : text_format(arena, "%.3g*%s", size, unit);
}

const char *style_clause(Arena *arena, Style style) {
    const char *colour = style_colour(arena, style);
    const char *width = scaled(arena, style.size, "stroke");
    switch (style.shape) {
    case SHAPE_AREA:
        return text_format(arena, "with filledcurves closed lc rgb %s", colour);
    case SHAPE_LINE:
        return text_format(arena, "with lines lc rgb %s lw %s dt %s", colour, width,
                           style.dash == DASH_SOLID ? "1" : DASHES[style.dash]);
    case SHAPE_ARROW:
        return text_format(arena, "with vectors @arrow_head lc rgb %s lw %s", colour, width);
    default:
        return text_format(arena, "with points lc rgb %s%s pt %s%s ps %s", colour,
                           style.hollow ? " lw 1.6" : "", style.hollow ? "open_" : "",
                           MARKERS[style.marker], scaled(arena, style.size, "mark"));
    }
}
