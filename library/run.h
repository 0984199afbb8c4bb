/* Runs a command as the program would, but keeps what that would print. */
#ifndef LIBRARY_RUN_H
#define LIBRARY_RUN_H

#include "core/context.h"
#include "include/hopflab.h"

typedef struct {
    const char *command;
    const char *operand;    /* may be NULL */
    const char *model_text; /* if not NULL, the operand only names it */
    const char **options;   /* "--name=value" or "--name" */
    int option_count;
} Order;

/* Leaves the status, the error, the notes and the table in `outcome`, and nothing else anywhere.
   NULL if there is no table. */
const hl_table *order_run(const Order *order, Context *outcome);

#endif
