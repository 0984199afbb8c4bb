/* A figure: panels of curves, markers and regions (plots/panel.h), drawn by gnuplot. */
#ifndef PLOTS_FIGURE_H
#define PLOTS_FIGURE_H

#include "core/context.h"

typedef struct Figure Figure;

/* Checks that the path ends in a known format, before any work is spent on the figure. */
bool figure_check_path(Context *context, const char *path);

/* Draws into `path` unless that is NULL, and keeps the script with its data in `script_path`
   unless that is NULL. The script is kept even where gnuplot is missing. */
bool figure_write(Context *context, const Figure *figure, const char *path,
                  const char *script_path);

/* The figure as an <svg> element, to stand inside HTML. NULL after recording an error. */
const char *figure_svg(Context *context, const Figure *figure);

typedef struct {
    const char *format; /* "svg" or "png" */
    const char *bytes;
    size_t length;
} Picture;

/* The figure for a page: an <svg> element, or a PNG file where that would be much smaller. */
bool figure_picture(Context *context, const Figure *figure, Picture *picture);

#endif
