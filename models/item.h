/* One piece of a document: a text, a list or a map. */
#ifndef MODELS_ITEM_H
#define MODELS_ITEM_H

#include "core/context.h"

typedef enum { ITEM_TEXT, ITEM_LIST, ITEM_MAP } ItemKind;

typedef struct Item {
    ItemKind kind;
    Place place;
    const char *text;   /* ITEM_TEXT; "" otherwise */
    const char *source; /* where the text starts in the file, or NULL */
    const struct Item **values;
    const struct Item **keys; /* ITEM_MAP: distinct texts, one for each value */
    int count;
} Item;

/* Text from outside any file, such as a command-line option named `origin`. */
const Item *item_from_text(Arena *arena, const char *origin, const char *text);

/* The value under a key, or NULL. */
const Item *item_find(const Item *map, const char *key);

/* Where byte `offset` of the item's text stands in the file. */
Place item_place_of(const Item *item, size_t offset);

#endif
