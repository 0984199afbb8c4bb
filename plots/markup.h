/* Markup is gnuplot's enhanced text: "{/:Italic τ}_{1}". Every label, legend and caption of a
   panel is markup; whatever a user wrote becomes markup through these functions only. */
#ifndef PLOTS_MARKUP_H
#define PLOTS_MARKUP_H

#include "core/arena.h"

#define ITALIC(letter) "{/:Italic " letter "}"

/* Any text, shown as it is. Control characters other than line ends become spaces. */
const char *markup_text(Arena *arena, const char *text);

/* A name such as tau1 or R0, with its Greek letter, italics and subscript. */
const char *markup_symbol(Arena *arena, const char *name);

/* An expression on one line, with its names set as symbols and true minus signs. One of more than
   `most` characters is cut short. */
const char *markup_expression(Arena *arena, const char *text, int most);

/* Up to `digits` significant digits, with a true minus sign and a power of ten where needed. */
const char *markup_number(Arena *arena, double value, int digits);

/* Markup with a subscript, and a superscript right above that; each is a letter or numbers. */
const char *markup_stacked(Arena *arena, const char *base, const char *below, const char *above);

/* An estimate of the widest line, in units of the font's size. */
double markup_width(const char *markup);

/* Breaks lines at spaces, to keep them within that width. */
const char *markup_wrap(Arena *arena, const char *markup, double width);
int markup_line_count(const char *markup);

/* Markup or a path as a gnuplot string, in which nothing is substituted or run. */
const char *markup_quote(Arena *arena, const char *text);

#endif
