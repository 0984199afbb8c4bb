/* A figure: a gnuplot script from this folder, with the tables and texts that it draws. */
#ifndef PLOTS_FIGURE_H
#define PLOTS_FIGURE_H

#include "core/context.h"

typedef struct Figure Figure;

/* Checks that the path ends in a known format, before any work is spent on the figure. */
bool figure_check_path(Context *context, const char *path);

/* Draws into `path` unless that is NULL, and keeps the script with its data in `script_path`
   unless that is NULL. */
bool figure_write(Context *context, const Figure *figure, const char *path,
                  const char *script_path);

#endif
