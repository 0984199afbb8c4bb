#include "models/document.h"

#include "core/limits.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <yaml.h>

typedef struct {
    const char *name;
    const Item *item;
} Anchor;

typedef struct {
    Context *context;
    const char *file, *text;
    const char *cursor; /* the character with libyaml's index `cursor_index` */
    size_t cursor_index;
    yaml_parser_t parser;
    yaml_event_t event;
    Anchor *anchors;
    int anchor_count;
} Reader;

const char *document_read_file(Context *context, const char *path, size_t *length) {
    char *text = NEW(context->arena, char, LIMIT_FILE_BYTES + 2);
    FILE *file = fopen(path, "rb");
    *length = file ? fread(text, 1, LIMIT_FILE_BYTES + 1, file) : 0;
    const int problem = !file || ferror(file) ? errno : 0;
    if (file)
        fclose(file);
    if (problem)
        context_fail(context, STATUS_BAD_INPUT, "%s: cannot be read: %s", path, strerror(problem));
    else if (*length > LIMIT_FILE_BYTES)
        context_fail(context, STATUS_BAD_INPUT, "%s: larger than the limit of %d bytes", path,
                     LIMIT_FILE_BYTES);
    else
        return text;
    return NULL;
}

static bool continues_character(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

static Place place_of_mark(const Reader *reader, yaml_mark_t mark) {
    return (Place){reader->file, (int)mark.line + 1, (int)mark.column + 1};
}

/* libyaml counts characters, not bytes. Marks arrive in rising order. */
static const char *source_of_mark(Reader *reader, yaml_mark_t mark) {
    if (reader->parser.encoding != YAML_UTF8_ENCODING)
        return NULL;
    for (; reader->cursor_index < mark.index && *reader->cursor; reader->cursor_index++)
        do
            reader->cursor++;
        while (continues_character(*reader->cursor));
    return reader->cursor;
}

static bool report_syntax(Reader *reader) {
    const yaml_parser_t *parser = &reader->parser;
    Place place = place_of_mark(reader, parser->problem_mark);
    if (parser->error == YAML_READER_ERROR) {
        place.line = place.column = 1;
        for (size_t i = 0; i < parser->problem_offset; i++) {
            place.line += reader->text[i] == '\n';
            place.column = reader->text[i] == '\n' ? 1 : place.column + 1;
        }
        return context_fail_at(reader->context, place, "%s; save the file as UTF-8 text",
                               parser->problem);
    }
    const char *at = source_of_mark(reader, parser->problem_mark);
    const char *hint = "";
    if (at && *at == '\t')
        hint = "; indent with spaces, not tabs";
    else if (at && *at && strchr("-*", *at))
        hint = "; put a formula that starts with '- ' or '*' in quotes";
    else if (parser->context)
        hint = text_format(reader->context->arena, " (%s that starts on line %zu)", parser->context,
                           parser->context_mark.line + 1);
    return context_fail_at(reader->context, place, "not valid YAML: %s%s",
                           parser->problem ? parser->problem : "out of memory", hint);
}

static bool advance(Reader *reader) {
    yaml_event_delete(&reader->event);
    return yaml_parser_parse(&reader->parser, &reader->event) || report_syntax(reader);
}

static const Item *read_item(Reader *reader, int depth);

static bool read_key(Reader *reader, Item *map, int depth) {
    const Item *key = read_item(reader, depth);
    if (!key || !item_expect(reader->context, key, ITEM_TEXT, "a key"))
        return false;
    for (int i = 0; i < map->count; i++)
        if (text_equal(map->keys[i]->text, key->text))
            return context_fail_at(reader->context, key->place,
                                   "'%s' is given twice (first on line %d)", key->text,
                                   map->keys[i]->place.line);
    int count = map->count;
    *APPEND(reader->context->arena, map->keys, count) = key;
    return advance(reader);
}

static bool read_members(Reader *reader, Item *item, int depth) {
    while (advance(reader)) {
        const yaml_event_type_t type = reader->event.type;
        if (type == YAML_SEQUENCE_END_EVENT || type == YAML_MAPPING_END_EVENT)
            return true;
        if (item->kind == ITEM_MAP && !read_key(reader, item, depth))
            return false;
        const Item *value = read_item(reader, depth);
        if (!value)
            return false;
        *APPEND(reader->context->arena, item->values, item->count) = value;
    }
    return false;
}

static const Item *resolve_alias(const Reader *reader, Place place) {
    const char *name = (const char *)reader->event.data.alias.anchor;
    for (int i = reader->anchor_count - 1; i >= 0; i--)
        if (text_equal(reader->anchors[i].name, name))
            return reader->anchors[i].item;
    context_fail_at(reader->context, place, "'*%s' refers to no YAML anchor", name);
    return NULL;
}

/* An alias shares its anchor's item, so the tree is never larger than the file. */
static const Item *read_item(Reader *reader, int depth) {
    Arena *arena = reader->context->arena;
    const yaml_event_t *event = &reader->event;
    const Place place = place_of_mark(reader, event->start_mark);
    if (event->type == YAML_ALIAS_EVENT)
        return resolve_alias(reader, place);
    if (depth > LIMIT_NESTING) {
        context_fail_at(reader->context, place, "nested more than %d deep", LIMIT_NESTING);
        return NULL;
    }
    Item *item = NEW(arena, Item, 1);
    *item = (Item){.place = place, .text = ""};
    const yaml_char_t *anchor;
    if (event->type == YAML_SCALAR_EVENT) {
        anchor = event->data.scalar.anchor;
        item->text =
            text_slice(arena, (const char *)event->data.scalar.value, event->data.scalar.length);
        item->source = source_of_mark(reader, event->start_mark);
    } else {
        item->kind = event->type == YAML_MAPPING_START_EVENT ? ITEM_MAP : ITEM_LIST;
        anchor = item->kind == ITEM_MAP ? event->data.mapping_start.anchor
                                        : event->data.sequence_start.anchor;
    }
    const char *name = anchor ? text_format(arena, "%s", (const char *)anchor) : NULL;
    if (item->kind != ITEM_TEXT && !read_members(reader, item, depth + 1))
        return NULL;
    if (name)
        *APPEND(arena, reader->anchors, reader->anchor_count) = (Anchor){name, item};
    return item;
}

static bool advance_twice(Reader *reader) {
    return advance(reader) ? advance(reader) : false;
}

static const Item *read_document(Reader *reader) {
    if (!advance_twice(reader))
        return NULL;
    if (reader->event.type != YAML_DOCUMENT_START_EVENT) {
        context_fail_at(reader->context, (Place){reader->file, 1, 1}, "the file is empty");
        return NULL;
    }
    const Item *top = advance(reader) ? read_item(reader, 0) : NULL;
    if (!top || !advance_twice(reader))
        return NULL;
    if (reader->event.type == YAML_STREAM_END_EVENT)
        return top;
    context_fail_at(reader->context, place_of_mark(reader, reader->event.start_mark),
                    "a second YAML document starts here; a file holds one");
    return NULL;
}

const Item *document_parse(Context *context, const char *file, const char *text, size_t length) {
    Reader reader = {.context = context, .file = file, .text = text, .cursor = text};
    if (strncmp(text, "\xEF\xBB\xBF", 3) == 0)
        reader.cursor += 3;
    if (!yaml_parser_initialize(&reader.parser))
        longjmp(context->exhausted, 1);
    yaml_parser_set_input_string(&reader.parser, (const unsigned char *)text, length);
    const Item *top = read_document(&reader);
    yaml_event_delete(&reader.event);
    yaml_parser_delete(&reader.parser);
    return top;
}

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

bool item_expect(Context *context, const Item *item, ItemKind kind, const char *what) {
    static const char *const FORMS[] = {
        [ITEM_TEXT] = "a single value or formula",
        [ITEM_LIST] = "a list, as in [a, b]",
        [ITEM_MAP] = "entries of the form 'name: value', with a space after the colon",
    };
    if (item->kind == kind || (item->kind == ITEM_TEXT && !*item->text))
        return true;
    return context_fail_at(context, item->place, "%s must be %s", what, FORMS[kind]);
}

bool item_check_keys(Context *context, const Item *map, const char *what, const char *const *known,
                     int count) {
    if (!item_expect(context, map, ITEM_MAP, what))
        return false;
    for (int i = 0; i < map->count; i++) {
        const Item *key = map->keys[i];
        if (text_find(key->text, known, count) >= 0)
            continue;
        const char *hint = text_suggest(context->arena, key->text, known, count);
        return context_fail_at(context, key->place, "unknown key '%s' in %s%s%s", key->text, what,
                               *hint ? hint : "; the keys are ",
                               *hint ? "" : text_join(context->arena, known, count));
    }
    return true;
}

static void step_over(const char **at, Place *place) {
    if (**at == '\n')
        *place = (Place){place->file, place->line + 1, 1};
    else if (!continues_character(**at))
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
