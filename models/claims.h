/* A claims file: what a paper prints, and the commands that recompute it. See docs/verify.md. */
#ifndef MODELS_CLAIMS_H
#define MODELS_CLAIMS_H

#include "core/printed.h"
#include "models/item.h"

typedef struct {
    const char *name; /* what a command takes as MODEL: a path, or the catalog's name */
    bool in_catalog;
    const char *text; /* if not NULL, stands for the file */
} ModelName;

/* A command line without "hopflab" and the model. The first word is the command. */
typedef struct {
    ModelName model;
    const char **words;
    int count;
} CommandLine;

/* What claims, figures and tables have in common. */
typedef struct {
    const char *label;
    const char *note, *assumed; /* "" if absent */
    Place place;
    CommandLine line;
    const char *fault; /* why the entry cannot be used, with its place; or NULL */
} Entry;

/* Keeps the rows whose cell in the column fits one of the values. */
typedef struct {
    const Item *column;
    Printed *values;
    int count;
} Filter;

typedef struct {
    Entry entry;
    Filter *filters;
    int filter_count;
    const Item **columns; /* none if the claim is of the number of rows */
    int column_count;
    Printed *printed; /* `count` tuples, of one value for each column; or the number of rows */
    int count;
    bool complete; /* there are no other rows */
    bool every;    /* each printed value holds in every row */
} Claim;

typedef struct {
    const char *file;
    const char *title, *source, *note; /* "" if absent */
    Claim *claims;
    Entry *figures, *tables;
    int claim_count, figure_count, table_count;
} Paper;

/* Reads the file at this path or, if there is none, the built-in paper of this name. NULL after
   recording an error; a fault within one entry is no error, and stays with that entry. */
Paper *paper_load(Context *context, const char *path_or_name);

/* The same from a text. Models are sought in `folder`, which has its slash, and then in the
   catalog; with NULL, there alone. */
Paper *paper_parse(Context *context, const char *file, const char *folder, const char *text,
                   size_t length);

#endif
