#include "models/document.h"

#include "core/limits.h"
#include "models/encoding.h"
#include "models/item_check.h"
#include "models/mend.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <yaml.h>

enum { WRITER_MILLISECONDS = 1000 };

typedef struct {
    const char *name;
    const Item *item;
    size_t size; /* what it adds to `expanded_size` */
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
    size_t expanded_size; /* of what has been read, with aliases written out */
} Reader;

/* A read gives 0 while a pipe has no writer. One that is about to start gets a moment. */
static ssize_t read_pipe_start(int descriptor, char *text) {
    ssize_t length = read(descriptor, text, 1);
    if (length == 0 && poll(&(struct pollfd){descriptor, POLLIN, 0}, 1, WRITER_MILLISECONDS) >= 0)
        length = read(descriptor, text, 1);
    return length;
}

/* Reads up to one byte past the limit, and returns the cause of a failure or NULL. */
static const char *read_contents(int descriptor, char *text, size_t *length) {
    struct stat status;
    if (fstat(descriptor, &status) == 0 && S_ISFIFO(status.st_mode)) {
        const ssize_t first = read_pipe_start(descriptor, text);
        if (first == 0)
            return "it is a pipe, and nothing writes to it";
        *length = first > 0;
    }
    fcntl(descriptor, F_SETFL, 0);
    while (*length <= LIMIT_FILE_BYTES) {
        const ssize_t more = read(descriptor, text + *length, LIMIT_FILE_BYTES + 1 - *length);
        if (more == 0)
            break;
        if (more < 0 && errno != EINTR)
            return strerror(errno);
        *length += more > 0 ? (size_t)more : 0;
    }
    return NULL;
}

const char *document_read_file(Context *context, const char *path, size_t *length) {
    char *text = NEW(context->arena, char, LIMIT_FILE_BYTES + 2);
    *length = 0;
    const int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    const char *problem =
        descriptor < 0 ? strerror(errno) : read_contents(descriptor, text, length);
    if (descriptor >= 0)
        close(descriptor);
    if (problem)
        context_fail(context, STATUS_BAD_INPUT, "%s: cannot be read: %s", path, problem);
    else if (*length > LIMIT_FILE_BYTES)
        context_fail(context, STATUS_BAD_INPUT, "%s: larger than the limit of %d bytes", path,
                     LIMIT_FILE_BYTES);
    else
        return text;
    return NULL;
}

static Place place_of_mark(const Reader *reader, yaml_mark_t mark) {
    return (Place){reader->file, (int)mark.line + 1, (int)mark.column + 1};
}

/* libyaml counts characters, not bytes. Marks arrive in rising order. */
static const char *source_of_mark(Reader *reader, yaml_mark_t mark) {
    for (; reader->cursor_index < mark.index && *reader->cursor; reader->cursor_index++)
        text_take_character(&reader->cursor);
    return reader->cursor;
}

static bool report_syntax(Reader *reader) {
    const yaml_parser_t *parser = &reader->parser;
    Arena *arena = reader->context->arena;
    if (parser->error == YAML_MEMORY_ERROR)
        longjmp(reader->context->exhausted, 1);
    const Place place = place_of_mark(reader, parser->problem_mark);
    reader->cursor = reader->text;
    reader->cursor_index = 0;
    const char *usual = mend_explain_syntax(arena, source_of_mark(reader, parser->problem_mark));
    if (usual)
        return context_fail_at(reader->context, place, "%s", usual);
    const char *hint = parser->context ? text_format(arena, " (%s that starts on line %zu)",
                                                     parser->context, parser->context_mark.line + 1)
                                       : "; check the indentation, and that each line above reads "
                                         "'name: value'";
    return context_fail_at(reader->context, place, "not valid YAML: %s%s", parser->problem, hint);
}

static bool advance(Reader *reader) {
    yaml_event_delete(&reader->event);
    return yaml_parser_parse(&reader->parser, &reader->event) || report_syntax(reader);
}

static const Item *read_item(Reader *reader, int depth);

/* A member of `parent`. Between {...} or [...], a comma ends an unquoted value. */
static const Item *read_member(Reader *reader, const Item *parent, bool flow, int depth) {
    const Item *item = read_item(reader, depth);
    if (!item || !flow || reader->event.type != YAML_SCALAR_EVENT)
        return item;
    const char *cause = mend_explain_comma(reader->context->arena, item, parent->kind == ITEM_MAP);
    if (cause)
        context_fail_at(reader->context, item->place, "%s", cause);
    return cause ? NULL : item;
}

static bool read_key(Reader *reader, Item *map, bool flow, int depth) {
    const Item *key = read_member(reader, map, flow, depth);
    if (!key || !item_expect(reader->context, key, ITEM_TEXT, "a key"))
        return false;
    if (map->count == LIMIT_ENTRIES)
        return context_fail_at(reader->context, key->place, "more than %d entries", LIMIT_ENTRIES);
    int count = map->count;
    *APPEND(reader->context->arena, map->keys, count) = key;
    return item_check_new_key(reader->context, map, map->count) && advance(reader);
}

static bool read_members(Reader *reader, Item *item, int depth) {
    const bool flow = item->kind == ITEM_MAP
                          ? reader->event.data.mapping_start.style == YAML_FLOW_MAPPING_STYLE
                          : reader->event.data.sequence_start.style == YAML_FLOW_SEQUENCE_STYLE;
    while (advance(reader)) {
        const yaml_event_type_t type = reader->event.type;
        if (type == YAML_SEQUENCE_END_EVENT || type == YAML_MAPPING_END_EVENT)
            return true;
        if (item->kind == ITEM_MAP && !read_key(reader, item, flow, depth))
            return false;
        const Item *value = read_member(reader, item, flow, depth);
        if (!value)
            return false;
        *APPEND(reader->context->arena, item->values, item->count) = value;
    }
    return false;
}

/* An escape in double quotes can hide a control character, even a zero that would end the text. */
static bool read_text(Reader *reader, Item *item) {
    const size_t length = reader->event.data.scalar.length;
    item->text =
        text_slice(reader->context->arena, (const char *)reader->event.data.scalar.value, length);
    item->source = source_of_mark(reader, reader->event.start_mark);
    reader->expanded_size += length;
    for (const char *at = item->text; at < item->text + length;) {
        const uint32_t character = text_take_character(&at);
        if (character != '\n' && !encoding_is_printable(character))
            return context_fail_at(
                reader->context, item->place,
                "a backslash makes a control character here; use 'single quotes'");
    }
    return true;
}

/* An alias shares its anchor's item, but whoever walks the tree meets it each time. */
static const Item *resolve_alias(Reader *reader, Place place) {
    const char *name = (const char *)reader->event.data.alias.anchor;
    int i = reader->anchor_count - 1;
    while (i >= 0 && !text_equal(reader->anchors[i].name, name))
        i--;
    reader->expanded_size += i < 0 ? 0 : reader->anchors[i].size + (size_t)reader->anchor_count;
    if (i < 0)
        context_fail_at(reader->context, place, "'*%s' refers to no YAML anchor", name);
    else if (reader->expanded_size > LIMIT_EXPANDED_BYTES)
        context_fail_at(reader->context, place, "YAML aliases expand the file past %d bytes",
                        LIMIT_EXPANDED_BYTES);
    else
        return reader->anchors[i].item;
    return NULL;
}

static const char *anchor_of(Arena *arena, const yaml_event_t *event) {
    const yaml_char_t *anchor = event->type == YAML_SCALAR_EVENT ? event->data.scalar.anchor
                                : event->type == YAML_MAPPING_START_EVENT
                                    ? event->data.mapping_start.anchor
                                    : event->data.sequence_start.anchor;
    return anchor ? text_format(arena, "%s", (const char *)anchor) : NULL;
}

static const Item *read_item(Reader *reader, int depth) {
    Arena *arena = reader->context->arena;
    const yaml_event_type_t type = reader->event.type;
    const Place place = place_of_mark(reader, reader->event.start_mark);
    if (type == YAML_ALIAS_EVENT)
        return resolve_alias(reader, place);
    if (depth > LIMIT_NESTING) {
        context_fail_at(reader->context, place, "nested more than %d deep", LIMIT_NESTING);
        return NULL;
    }
    Item *item = NEW(arena, Item, 1);
    *item = (Item){.place = place, .text = ""};
    if (type != YAML_SCALAR_EVENT)
        item->kind = type == YAML_MAPPING_START_EVENT ? ITEM_MAP : ITEM_LIST;
    const char *name = anchor_of(arena, &reader->event);
    const size_t size_before = reader->expanded_size++;
    if (!(item->kind == ITEM_TEXT ? read_text(reader, item)
                                  : read_members(reader, item, depth + 1)))
        return NULL;
    if (name)
        *APPEND(arena, reader->anchors, reader->anchor_count) =
            (Anchor){name, item, reader->expanded_size - size_before};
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

/* The arena calls this too, in case memory runs out first. libyaml zeroes what it deletes. */
static void release_reader(void *items, size_t count) {
    (void)count;
    Reader *reader = items;
    yaml_event_delete(&reader->event);
    yaml_parser_delete(&reader->parser);
}

const Item *document_parse(Context *context, const char *file, const char *text, size_t length) {
    char *plain = encoding_normalise(context, file, text, length);
    if (!plain)
        return NULL;
    mend_leading_brackets(plain);
    Reader *reader = arena_allocate_owning(context->arena, 1, sizeof(Reader), release_reader);
    *reader = (Reader){.context = context, .file = file, .text = plain, .cursor = plain};
    if (!yaml_parser_initialize(&reader->parser))
        longjmp(context->exhausted, 1);
    yaml_parser_set_input_string(&reader->parser, (const unsigned char *)plain, strlen(plain));
    const Item *top = read_document(reader);
    release_reader(reader, 1);
    return top;
}
