/* What a sweep's figure is to show: which columns, of which rows, over which axes. */
#ifndef CLI_SWEEP_CHOICE_H
#define CLI_SWEEP_CHOICE_H

#include "cli/sweep_desk.h"
#include "cli/sweep_table.h"

extern const Option OPTION_COLUMN, OPTION_WHERE, OPTION_PICK;

/* How the rows of one point become one value. PICK_ALL keeps them, as far as the figure can. */
typedef enum { PICK_FIRST, PICK_LAST, PICK_MIN, PICK_MAX, PICK_COUNT, PICK_ALL } Pick;

typedef struct {
    const char *column, *value;
} Condition;

typedef struct {
    Inspector inspector; /* so that a misspelt column stops the sweep at its first table */
    const SweepPlan *plan;
    const char **columns; /* none for the default */
    Condition *conditions;
    int column_count, condition_count;
    Pick pick;
    int *fixed_at;  /* for each of the plan's axes: the one index that is shown, or -1 */
    GridAxis *axes; /* the others */
    int axis_count;
    const char *caption; /* markup, for what --where leaves */
    const char *ranged;  /* if the figure is of the intervals of `stability`, their parameter */
} FigureChoice;

bool figure_choice_read(Context *context, const Request *request, const SweepPlan *plan,
                        FigureChoice *choice);

/* The table's columns to draw, and one for each condition. False after recording an error. */
bool figure_choice_locate(Context *context, const FigureChoice *choice, const SweepTable *table,
                          int **drawn, int *drawn_count, int **tested);

Pick figure_choice_pick(const FigureChoice *choice, const char *column, bool is_text);

/* Whether the columns are such as u_min and u_max, or the ends of a Turing band. */
bool columns_are_extremes(const char *first, const char *second);

#endif
