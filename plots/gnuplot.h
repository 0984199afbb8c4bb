/* The pipe to gnuplot. Its command line is constant, and no start-up file is read. */
#ifndef PLOTS_GNUPLOT_H
#define PLOTS_GNUPLOT_H

#include "core/context.h"
#include "plots/bytes.h"

/* Runs a script that draws to standard output. `format` serves the messages. */
bool gnuplot_run(Context *context, const char *script, const char *format, Bytes *picture);

#endif
