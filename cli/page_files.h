/* The files of a page. No text of a claims file reaches their names but letters and digits. */
#ifndef CLI_PAGE_FILES_H
#define CLI_PAGE_FILES_H

#include "cli/page.h"

/* "figure-03-fig-2-a" */
const char *page_file_stem(Arena *arena, const char *kind, int number, const char *label);

/* These return the file's path, or NULL if the page has no folder or after recording an error. */
const char *page_save_picture(Page *page, const char *stem, Picture picture);
const char *page_save_table(Page *page, const char *stem, const Table *table);

#endif
