/* A command line, checked and ready to run. */
#ifndef CLI_REQUEST_H
#define CLI_REQUEST_H

#include "core/table_write.h"
#include "models/range.h"

typedef struct {
    const char *name;  /* "--mode" */
    const char *value; /* "N", or NULL for a switch */
    const char *help;  /* one line of at most 54 characters; "\n" starts another */
    bool repeatable;
} Option;

/* Options that several commands take. request_parse acts on all but --equilibrium. */
extern const Option OPTION_SET, OPTION_VARY, OPTION_DIGITS, OPTION_EQUILIBRIUM, OPTION_FORMAT,
    OPTION_OUTPUT, OPTION_THREADS, OPTION_PLOT, OPTION_PLOT_SCRIPT, OPTION_TITLE;

#define PLOT_OPTIONS &OPTION_PLOT, &OPTION_PLOT_SCRIPT, &OPTION_TITLE

typedef struct {
    const Option *option;
    const char *value;
} Argument;

enum { MOST_RANGES = 2, DEFAULT_DIGITS = 10 };

typedef struct {
    const struct Command *command;
    const struct Command *swept; /* the one that a sweep runs */
    const char *operand;         /* NULL if an optional one is absent */
    const char *model_text;      /* if not NULL, stands for the file that the operand names */
    Argument *arguments;
    int argument_count;
    Model *model; /* for OPERAND_MODEL, with --set applied */
    Range ranges[MOST_RANGES];
    int range_count;
    int digits;
    Format format;
    bool wants_figure;
    const char *title;   /* of the figure; "" for none */
    TableWriter *writer; /* takes a long table in pieces; NULL where the whole table is needed */
} Request;

/* Gives the model the values of --set. request_prepare does this to the request's own. */
bool request_apply_settings(Context *context, const Request *request, Model *model);

/* The option's last value ("" for a switch), or NULL if it is absent. */
const char *request_value(const Request *request, const Option *option);

/* These leave *value as it is if the option is absent. A number may be a constant expression. */
bool request_integer(Context *context, const Request *request, const Option *option, int low,
                     int high, int *value);
bool request_number(Context *context, const Request *request, const Option *option, double *value);

#endif
