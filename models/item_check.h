/* Checks of an item's form. Each returns false after recording an error. */
#ifndef MODELS_ITEM_CHECK_H
#define MODELS_ITEM_CHECK_H

#include "models/item.h"

/* Checks the kind; an empty value passes for an empty list or map. `what` names the item. */
bool item_expect(Context *context, const Item *item, ItemKind kind, const char *what);

/* Checks that the item is a map with none but the known keys. A key in another letter case is
   respelled in the map, so that item_find finds it afterwards. */
bool item_check_keys(Context *context, const Item *map, const char *what, const char *const *known,
                     int count);

/* Checks that key number `index` of a map repeats no earlier one. */
bool item_check_new_key(Context *context, const Item *map, int index);

#endif
