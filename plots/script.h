/* A figure as one gnuplot script that needs no other file. */
#ifndef PLOTS_SCRIPT_H
#define PLOTS_SCRIPT_H

#include "plots/panel.h"

/* Draws into `path`, in the format that its ending names. */
const char *script_for_file(Arena *arena, const Figure *figure, const char *path);

/* Draws to standard output; `format` is png, svg or pdf. */
const char *script_for_pipe(Arena *arena, const Figure *figure, const char *format);

#endif
