#include "models/item.h"

#include <ctype.h>

const Item *item_from_text(Arena *arena, const char *origin, const char *text) {
    Item *item = NEW(arena, Item, 1);
    *item = (Item){.kind = ITEM_TEXT, .place = {.file = origin}, .text = text};
    return item;
}

const Item *item_find(const Item *map, const char *key) {
    for (int i = 0; map->kind == ITEM_MAP && i < map->count; i++)
        if (text_equal(map->keys[i]->text, key))
            return map->values[i];
    return NULL;
}

static void step_over(const char **at, Place *place) {
    if (**at == '\n')
        *place = (Place){place->file, place->line + 1, 1};
    else if (((unsigned char)**at & 0xC0) != 0x80)
        place->column++;
    (*at)++;
}

/* YAML folds white space and drops quotes, so the text is matched to the file by what is left. */
Place item_place_of(const Item *item, size_t offset) {
    Place place = item->place;
    const char *at = item->source;
    if (!at || !*item->text)
        return place;
    if (*at == '|' || *at == '>')
        while (*at && *at != '\n')
            step_over(&at, &place);
    for (size_t i = 0; i <= offset && item->text[i]; i++) {
        if (isspace((unsigned char)item->text[i]))
            continue;
        while (*at && *at != item->text[i])
            step_over(&at, &place);
        if (!*at)
            return item->place;
        if (i < offset)
            step_over(&at, &place);
    }
    return place;
}
