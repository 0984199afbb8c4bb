/* Pieces of a self-contained HTML page. Every text is escaped; tags and classes are the caller's
   own constants. The caller checks the stream for errors. */
#ifndef CORE_HTML_H
#define CORE_HTML_H

#include "core/table.h"

#include <stdio.h>

/* The head, with the style and a policy that forbids scripts and requests, and the body's start. */
void html_begin(FILE *stream, const char *title);
void html_end(FILE *stream);

void html_text(FILE *stream, const char *text);

/* <tag class="...">text</tag>, or nothing for an empty text. The class may be NULL. */
void html_element(FILE *stream, const char *tag, const char *class, const char *text);

void html_cell(FILE *stream, Cell cell);
void html_table(FILE *stream, const Table *table);

/* An image within the page itself; `format` is "svg" or "png". As an image, an SVG keeps its ids to
   itself and cannot act on the page. */
void html_image(FILE *stream, const char *format, const char *bytes, size_t length,
                const char *description);

#endif
