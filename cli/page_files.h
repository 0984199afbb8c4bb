/* The files of a page. No text of a claims file reaches their names but letters and digits. */
#ifndef CLI_PAGE_FILES_H
#define CLI_PAGE_FILES_H

#include "cli/request.h"
#include "core/output_file.h"
#include "plots/figure.h"

/* Takes the place of the common --output. */
extern const Option OPTION_PAGE;

typedef struct {
    Context *context;
    const char *folder; /* NULL if the page is written alone */
    OutputFile page;
} PageFiles;

/* Without --output, the folder is named after the operand, with `ending` added. */
bool page_files_open(Context *context, const Request *request, const char *ending,
                     PageFiles *files);

/* "figure-03-fig-2-a" */
const char *page_file_stem(Arena *arena, const char *kind, int number, const char *label);

/* These return the file's path, or NULL if the page has no folder or after recording an error. */
const char *page_save_picture(const PageFiles *files, const char *stem, Picture picture);
const char *page_save_table(const PageFiles *files, const char *stem, const Table *table);

#endif
