/* Cells and headers in LaTeX that needs no package. */
#ifndef CORE_LATEX_H
#define CORE_LATEX_H

#include "core/table.h"

#include <stdio.h>

void latex_write_text(FILE *stream, const char *text);
void latex_write_number(FILE *stream, const char *digits);
void latex_write_header(FILE *stream, Arena *arena, Column column);

#endif
