/* Text files built into the program; scripts/embed generates the list. */
#ifndef CORE_RESOURCE_H
#define CORE_RESOURCE_H

typedef struct {
    const char *path; /* in the source tree, such as "models/catalog/fear.yaml" */
    const char *text;
} Resource;

/* In alphabetical order of their paths. */
extern const Resource RESOURCES[];
extern const int RESOURCE_COUNT;

/* NULL if there is no such file. */
const char *resource_text(const char *path);

#endif
