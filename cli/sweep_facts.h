/* What makes a sweep the one that it is: its command, axes, options and model. A saved sweep goes
   on only under the same facts. They are taken from the text, so that no release changes them. */
#ifndef CLI_SWEEP_FACTS_H
#define CLI_SWEEP_FACTS_H

#include "cli/request.h"

typedef struct {
    const char *kind; /* "command", "axis", "option" or "model" */
    const char *key, *value;
} Fact;

typedef struct {
    Fact *facts;
    int count;
} Facts;

void facts_add(Arena *arena, Facts *facts, Fact fact);

/* In the order of their names, so that the order on the command line does not count. */
void facts_add_options(Arena *arena, Facts *facts, const Argument *arguments, int count);

/* Every entry of a model file, under a key such as "parameters.tau"; but not its name and source.
 */
void facts_add_model(Arena *arena, Facts *facts, const Item *document);

/* Of the facts and this release's version. */
uint32_t facts_checksum(Arena *arena, Facts facts);

/* The first difference in words, or NULL if there is none. */
const char *facts_difference(Arena *arena, Facts saved, Facts present);

#endif
