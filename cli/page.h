/* The page of `reproduce` and `report`, and the files beside it. */
#ifndef CLI_PAGE_H
#define CLI_PAGE_H

#include "cli/findings.h"
#include "cli/page_files.h"

typedef struct {
    Context *context;
    Runner runner;
    PageFiles files;
    Table *parts; /* part, file, outcome */
    ModelName *models;
    int model_count, figure_count, table_count;
} Page;

/* `ending` is that of page_files_open. */
bool page_open(Context *context, const Request *request, const char *ending, Page *page);

/* The source and the note may be "". `sections` ends with NULL, and "Models" follows them. */
void page_begin(Page *page, const char *title, const char *source, const char *note,
                const char *const *sections);
void page_section(Page *page, const char *name);
void page_verdicts(Page *page, const Findings *findings);

/* Runs the entry's command. What goes wrong stands on the page, and in the context's notes and
   status. */
void page_exhibit(Page *page, const Entry *entry, bool figure);

/* Adds the models that were used and puts the page in its place. Returns the table of its parts, or
   NULL after recording an error. */
Table *page_close(Page *page);

#endif
