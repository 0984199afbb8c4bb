/* A model as its file states it: names, and expressions on one tape. */
#ifndef MODELS_MODEL_H
#define MODELS_MODEL_H

#include "core/context.h"
#include "models/item.h"
#include "models/tape.h"

typedef struct {
    const char *name;
    Place place;
    Node value; /* may hold other parameters */
    bool used;  /* some formula names it */
} Parameter;

/* A function of the file; with no arguments, an abbreviation. */
typedef struct {
    const char *name;
    Place place;
    const char **argument_names;
    Node *arguments; /* placeholders */
    int argument_count;
    const Item *formula;
    Node body; /* NODE_NONE until it is first needed */
    bool being_read;
    int size; /* the nodes of the body */
} Function;

typedef struct {
    const char *name;
    Place place;
    Node weight; /* in COORDINATE_X and COORDINATE_Y, not yet normalised */
} Kernel;

typedef struct {
    Node until; /* NODE_NONE in the last class */
    Node rate;  /* of mortality; may hold COORDINATE_AGE and the state */
} AgeClass;

/* Optional expressions are NODE_NONE where the file gives none. */
typedef struct {
    const char *name;
    Place place;
    Node rate;         /* the time derivative, unless it has age classes */
    AgeClass *classes; /* with `newborns`: the density at age 0 */
    int class_count;
    Node newborns;
    Node births;    /* the part of `rate` or `newborns` that is new individuals, for R0 */
    Node low, high; /* bounds of equilibria; NODE_NONE is unbounded */
    Node history;
} Variable;

/* What an expression may use besides numbers, parameters and functions. */
typedef enum {
    SCOPE_CONSTANT,    /* nothing */
    SCOPE_EQUATION,    /* variables, now and delayed, lap, total and kernels */
    SCOPE_MORTALITY,   /* the same, and age */
    SCOPE_HISTORY,     /* t, x, age and eq(u) */
    SCOPE_KERNEL,      /* x and y */
    SCOPE_EQUILIBRIUM, /* as an equation, and eq(u) */
} Scope;

/* What the parser has spent: on the whole file while that is read, later on each formula. */
typedef struct {
    bool reading_file;
    long work;
    Node first_node;
} Effort;

typedef struct {
    const char *file;          /* for messages */
    const char *name, *source; /* free text; "" if absent */
    Tape *tape;
    Parameter *parameters;
    Function *functions;
    Kernel *kernels;
    Variable *variables; /* in the file's order, `ages` and `equations` alike */
    int parameter_count, function_count, kernel_count, variable_count;
    Node length; /* of the domain, or NODE_NONE */
    Place length_place;
    /* The totals of some ages only that mortalities depend on, without delay. An
       equilibrium has a value for each, after those of the variables. */
    Node *part_totals;
    int part_total_count;
    Effort effort;
} Model;

/* These return NULL, -1 or false after recording an error. */

/* The index of a parameter or variable that a user named at `place`, as tau or as τ. */
int model_parameter(Context *context, const Model *model, const char *name, Place place);
int model_variable(Context *context, const Model *model, const char *name, Place place);

/* Whether a value holds the parameter, itself or through the values of others. */
bool model_leads_to(const Model *model, Node value, int parameter);

/* Notes the parameters that no formula has named so far. */
void model_note_unused(Context *context, const Model *model);

/* Replaces every parameter but the `free` ones by its value, in place. */
void model_resolve(const Model *model, const int *free, int free_count, Node *nodes, int count);

/* A copy with a tape of its own, for another thread. Nodes keep their numbers, so the original's
   ranges hold for it too. The original must outlive the copy. */
Model *model_copy(Arena *arena, const Model *model);

/* A copy of the model in which only the `free` parameters remain. Checks what no longer depends on
   them: parameters finite, delays and ages not negative, a positive length, ordered bounds. */
Model *model_bind(Context *context, const Model *model, const int *free, int free_count);

/* Fills in `part_totals`, once the mortalities are read. */
void model_list_part_totals(Arena *arena, Model *model);

/* Which of `part_totals` this OP_TOTAL is, whatever its delay; -1 for the total of all ages. */
int model_find_part_total(const Model *model, Node total);

#endif
