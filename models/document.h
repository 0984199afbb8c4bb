/* A YAML file as a tree of text that remembers where each piece stood. */
#ifndef MODELS_DOCUMENT_H
#define MODELS_DOCUMENT_H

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

/* The contents of a file, or NULL with an error. */
const char *document_read_file(Context *context, const char *path, size_t *length);

/* The top of the tree, or NULL with an error. `file` is the name for messages. */
const Item *document_parse(Context *context, const char *file, const char *text, size_t length);

/* Text from outside any file, such as a command-line option named `origin`. */
const Item *item_from_text(Arena *arena, const char *origin, const char *text);

/* The value under a key, or NULL. */
const Item *item_find(const Item *map, const char *key);

/* Checks the kind; an empty value passes for an empty list or map. `what` names the item. */
bool item_expect(Context *context, const Item *item, ItemKind kind, const char *what);

/* Checks that the item is a map with none but the known keys. A key in another letter case is
   respelled in the map, so that item_find finds it afterwards. */
bool item_check_keys(Context *context, const Item *map, const char *what, const char *const *known,
                     int count);

/* Checks that key number `index` of a map repeats no earlier one. */
bool item_check_new_key(Context *context, const Item *map, int index);

/* Where byte `offset` of the item's text stands in the file. */
Place item_place_of(const Item *item, size_t offset);

#endif
