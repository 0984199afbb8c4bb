/* libhopflab: bifurcations of delayed reaction-diffusion and age-structured models.

   Load a model, make an analysis of it, run that, and read its table. The analyses, their options
   and their columns are those of the program: see `man hopflab`. Build with

       cc program.c $(pkg-config --cflags --libs hopflab)

   Texts are UTF-8, with a decimal point in every locale. The library copies what it is given. A
   function that makes an object returns NULL only if memory has run out, and every function
   accepts that NULL, so one check after hl_analysis_run is enough.

   The library never prints or exits, and leaves the caller's locale, floating-point environment,
   MPFR settings, signal handlers and GSL error handler alone. Threads may use different objects at
   once, and share one that none of them changes. library.md, in the manual, has the limits.

   This is free software under the GNU GPL, version 3 or later. */
#ifndef HOPFLAB_H
#define HOPFLAB_H

#include <mpfr.h>

#ifdef __cplusplus
extern "C" {
#endif

#define HL_VERSION "1.0.0"

/* The HL_VERSION of the library that is running. */
const char *hl_version(void);

/* The values are the program's exit statuses. */
typedef enum {
    HL_OK = 0,
    HL_CHECK_FAILED = 1, /* `verify` or `confirm` came out against */
    HL_BAD_INPUT = 2,
    HL_UNDECIDED = 3 /* not computed, or only in part: see the error and the notes */
} hl_status;

typedef struct hl_model hl_model;
typedef struct hl_analysis hl_analysis;
typedef struct hl_table hl_table;

/* ---- Models ---- */

/* From a YAML file or, if there is none, the catalog's model of this name; or from YAML text. */
hl_model *hl_model_load(const char *path_or_name);
hl_model *hl_model_parse(const char *text);
void hl_model_free(hl_model *model);

/* Gives a parameter another value; those defined from it follow. A formula such as "pi/3" is exact.
   Here and below, a double stands for its shortest decimal: 0.1 is one tenth. */
hl_status hl_model_set(hl_model *model, const char *parameter, const char *formula);
hl_status hl_model_set_double(hl_model *model, const char *parameter, double value);

/* Why the model could not be read or set, or NULL. The first error stays, and every analysis made
   of the model from then on reports it. Valid until the model is freed. */
const char *hl_model_error(const hl_model *model);

/* ---- Analyses ---- */

/* A command such as "hopf" or "sweep hopf", on a copy of the model as it is now. */
hl_analysis *hl_analysis_new(const char *command, const hl_model *model);

/* A command on what the program takes in the model's place: the claims file or built-in paper of
   "verify" and "reproduce", or NULL for "models". */
hl_analysis *hl_analysis_open(const char *command, const char *operand);
void hl_analysis_free(hl_analysis *analysis);

/* Adds an option, named with or without its dashes: ("digits", "30"), or ("certify", NULL) for a
   switch. The value needs no quoting. Options are checked by hl_analysis_run. */
void hl_analysis_option(hl_analysis *analysis, const char *name, const char *value);
void hl_analysis_option_double(hl_analysis *analysis, const char *name, double value);

/* Adds the option ("vary", "PARAMETER=FROM:TO"). */
void hl_analysis_vary(hl_analysis *analysis, const char *parameter, double from, double to);

/* Computes the table. What the functions below return is valid until the analysis is run again or
   freed. */
hl_status hl_analysis_run(hl_analysis *analysis);

/* Why the run stopped, or NULL. */
const char *hl_analysis_error(const hl_analysis *analysis);

/* Warnings, what was proved, and what is undecided, counted from 0; NULL after the last. */
const char *hl_analysis_note(const hl_analysis *analysis, int index);

/* NULL if the run gave no table. With HL_UNDECIDED, a table may lack rows. */
const hl_table *hl_analysis_table(const hl_analysis *analysis);

/* ---- Tables. Rows and columns are counted from 0. ---- */

int hl_table_rows(const hl_table *table);
int hl_table_columns(const hl_table *table);

/* NULL after the last. */
const char *hl_table_column_name(const hl_table *table, int index);

/* The cell as the program prints it: "" if it is empty, and NULL if there is no such cell. */
const char *hl_table_text(const hl_table *table, int row, const char *column);

/* NaN unless the cell holds a number. It is not rounded to the printed digits, except in a
   sweep, which saves only those. */
double hl_table_double(const hl_table *table, int row, const char *column);

/* The printed digits, rounded to the precision of `value`; four bits for each digit keep them all.
   NaN and HL_BAD_INPUT unless the cell holds a number. */
hl_status hl_table_mpfr(const hl_table *table, int row, const char *column, mpfr_ptr value);

#ifdef __cplusplus
}
#endif

#endif
