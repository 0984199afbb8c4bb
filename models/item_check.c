#include "models/item_check.h"

#include "models/mend.h"

#include <ctype.h>
#include <strings.h>

bool item_expect(Context *context, const Item *item, ItemKind kind, const char *what) {
    static const char *const FORMS[] = {
        [ITEM_TEXT] = "a single value or formula",
        [ITEM_LIST] = "a list, as in [a, b]",
        [ITEM_MAP] = "entries of the form 'name: value', with a space after the colon",
    };
    if (item->kind == kind || (item->kind == ITEM_TEXT && !*item->text))
        return true;
    const char *mended = kind == ITEM_MAP ? mend_entry(context->arena, item) : "";
    return context_fail_at(context, item->place, "%s must be %s%s", what, FORMS[kind], mended);
}

static bool fail_unknown_key(Context *context, const Item *key, const char *what,
                             const char *const *known, int count) {
    Arena *arena = context->arena;
    char *lowered = text_format(arena, "%s", key->text);
    for (char *at = lowered; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    const char *nearest = text_nearest(lowered, known, count);
    if (nearest)
        return context_fail_at(context, key->place, "unknown key '%s' in %s; did you mean '%s'?%s",
                               key->text, what, nearest, mend_line_of(arena, key, nearest));
    return context_fail_at(context, key->place, "unknown key '%s' in %s; the keys are %s",
                           key->text, what, text_join(arena, known, count));
}

bool item_check_keys(Context *context, const Item *map, const char *what, const char *const *known,
                     int count) {
    if (!item_expect(context, map, ITEM_MAP, what))
        return false;
    for (int i = 0; i < map->count; i++) {
        Item *key = COPY(context->arena, Item, map->keys[i], 1);
        int k = 0;
        while (k < count && strcasecmp(key->text, known[k]) != 0)
            k++;
        if (k == count)
            return fail_unknown_key(context, key, what, known, count);
        key->text = known[k];
        map->keys[i] = key;
        if (!item_check_new_key(context, map, i))
            return false;
    }
    return true;
}

bool item_check_new_key(Context *context, const Item *map, int index) {
    const Item *key = map->keys[index];
    for (int i = 0; i < index; i++)
        if (text_equal(map->keys[i]->text, key->text))
            return context_fail_at(context, key->place,
                                   "'%s' is given twice (first on line %d); keep one of the two",
                                   key->text, map->keys[i]->place.line);
    return true;
}
