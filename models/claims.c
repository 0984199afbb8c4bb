#include "models/claims.h"

#include "core/limits.h"
#include "models/catalog.h"
#include "models/document.h"
#include "models/item_check.h"
#include "models/mend.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

enum { MOST_ENTRIES = 1000 }; /* claims, figures and tables together */

typedef struct {
    Context *context;
    const Item *top;
    const char *folder; /* with its slash; NULL for a built-in paper */
} Reader;

/* The quote that closes this one, or 0 if it opens none. A word processor curls them. */
static uint32_t closing_quote(uint32_t character) {
    static const uint32_t CLOSING[] = {'\'', '"', U'’', U'”'};
    const int kind = text_find_character(character, "'\"‘“");
    return kind < 0 ? 0 : CLOSING[kind];
}

/* It also turns "--" into a dash. */
static const char *restore_hyphens(const char *at, char **out) {
    const char *next = at;
    if (text_find_character(text_take_character(&next), "–—") < 0 || !islower((unsigned char)*next))
        return at;
    *out = stpcpy(*out, "--");
    return next;
}

/* Splits at spaces, except between quotes. No other character is special. */
static bool split_words(Context *context, const Item *text, CommandLine *line) {
    const char *at = text->text;
    char *out = NEW(context->arena, char, strlen(at) + 1);
    while (*(at += strspn(at, " \t\n"))) {
        *APPEND(context->arena, line->words, line->count) = out;
        uint32_t quote = 0;
        for (at = restore_hyphens(at, &out); *at && (quote || !strchr(" \t\n", *at));) {
            const char *start = at;
            const uint32_t character = text_take_character(&at);
            if (quote ? character == quote : closing_quote(character) != 0)
                quote = quote ? 0 : closing_quote(character);
            else
                out = stpncpy(out, start, (size_t)(at - start));
        }
        *out++ = '\0';
        if (quote)
            return context_fail_at(context, text->place, "a quote is not closed");
    }
    return true;
}

static bool read_text(Context *context, const Item *map, const char *key, const char **text) {
    const Item *item = item_find(map, key);
    if (item && item->kind == ITEM_TEXT)
        *text = item->text;
    return !item || item_expect(context, item, ITEM_TEXT, text_format(context->arena, "'%s'", key));
}

static bool read_flag(Context *context, const Item *map, const char *key, bool *flag) {
    const Item *item = item_find(map, key);
    *flag = item && (strcasecmp(item->text, "true") == 0 || strcasecmp(item->text, "yes") == 0);
    return !item || *flag || strcasecmp(item->text, "false") == 0 ||
           strcasecmp(item->text, "no") == 0 ||
           context_fail_at(context, item->place, "'%s' is true or false", key);
}

/* A file beside the claims wins over the catalog. A model written out is read from this file. */
static bool read_model(const Reader *reader, const Item *item, ModelName *model) {
    Context *context = reader->context;
    const bool written_out = item->kind == ITEM_MAP && item == item_find(reader->top, "model");
    if (!written_out && !item_expect(context, item, ITEM_TEXT, "'model'"))
        return false;
    const char *path = written_out ? item->place.file : item->text;
    if (!written_out && *path != '/' && reader->folder)
        path = text_format(context->arena, "%s%s", reader->folder, path);
    struct stat file;
    if (reader->folder && stat(path, &file) == 0 && S_ISREG(file.st_mode)) {
        *model = (ModelName){text_format(context->arena, "%s%s", *path == '-' ? "./" : "", path),
                             false, NULL};
        return true;
    }
    *model = (ModelName){item->text, true, NULL};
    if (catalog_text(context->arena, item->text))
        return true;
    int count;
    const char **names = catalog_names(context->arena, &count);
    return context_fail_at(context, item->place,
                           "the model '%s' is neither a file nor in the catalog%s", path,
                           text_suggest(context->arena, item->text, names, count));
}

static bool append_settings(Context *context, const Item *map, CommandLine *line) {
    const Item *set = item_find(map, "set");
    if (set && !item_expect(context, set, ITEM_MAP, "'set'"))
        return false;
    for (int i = 0; set && i < set->count; i++) {
        if (!item_expect(context, set->values[i], ITEM_TEXT, "a parameter's value"))
            return false;
        *APPEND(context->arena, line->words, line->count) = "--set";
        *APPEND(context->arena, line->words, line->count) =
            text_format(context->arena, "%s=%s", set->keys[i]->text, set->values[i]->text);
    }
    return true;
}

/* The file's `set` belongs to the file's model, and comes first so that the entry's wins. */
static bool read_line(const Reader *reader, const Item *item, CommandLine *line) {
    Context *context = reader->context;
    const Item *run = item_find(item, "run"), *own = item_find(item, "model");
    const Item *model = own ? own : item_find(reader->top, "model");
    CommandLine typed = {0};
    if (run &&
        !(item_expect(context, run, ITEM_TEXT, "'run'") && split_words(context, run, &typed)))
        return false;
    if (typed.count == 0)
        return context_fail_at(context, item->place,
                               "'run' is missing; it is a command, such as hopf --vary tau=0:5");
    if (text_equal(typed.words[0], "hopflab"))
        return context_fail_at(
            context, run->place,
            "'run' leaves out 'hopflab' and the model, as in hopf --vary tau=0:5");
    if (!model)
        return context_fail_at(context, item->place, "no 'model' is given, here or for the file");
    *APPEND(context->arena, line->words, line->count) = typed.words[0];
    if (!read_model(reader, model, &line->model) ||
        (!own && !append_settings(context, reader->top, line)))
        return false;
    for (int i = 1; i < typed.count; i++)
        *APPEND(context->arena, line->words, line->count) = typed.words[i];
    return append_settings(context, item, line);
}

/* The first key is the one that holds the label. */
static bool read_entry(const Reader *reader, const Item *item, const char *const *keys, int count,
                       Entry *entry) {
    Context *context = reader->context;
    *entry = (Entry){.label = text_format(context->arena, "line %d", item->place.line),
                     .note = "",
                     .assumed = "",
                     .place = item->place};
    const bool known =
        item_check_keys(context, item, text_format(context->arena, "a %s", keys[0]), keys, count);
    return read_text(context, item, keys[0], &entry->label) && known &&
           read_text(context, item, "note", &entry->note) &&
           read_text(context, item, "assumed", &entry->assumed) &&
           read_line(reader, item, &entry->line);
}

/* The members of a list, or else the item alone. */
static const Item **members_of(Arena *arena, const Item *item, int *count) {
    *count = item->kind == ITEM_LIST ? item->count : 1;
    return item->kind == ITEM_LIST ? item->values : COPY(arena, const Item *, &item, 1);
}

static bool expect_value(Context *context, const Item *item, const char *what) {
    return item_expect(context, item, ITEM_TEXT, what) &&
           (*item->text || context_fail_at(context, item->place, "%s is empty", what));
}

/* YAML reads [1,65] as two values. */
static bool ends_at_decimal_comma(const Item *item) {
    const size_t length = strlen(item->text);
    if (strchr(item->text, '.') || strncmp(item->source, item->text, length) != 0)
        return false;
    const char *end = item->source + length;
    return mend_is_decimal_comma(item->source, end) &&
           end[1 + strspn(end + 1, "0123456789")] != '.';
}

static bool append_values(Context *context, const Item *item, Printed **values, int *count) {
    int given;
    const Item **members = members_of(context->arena, item, &given);
    for (int i = 0; i < given; i++) {
        if (!expect_value(context, members[i], "a value"))
            return false;
        if (*count == LIMIT_PRINTED_VALUES)
            return context_fail_at(context, item->place, "more than %d values",
                                   LIMIT_PRINTED_VALUES);
        Printed *value = APPEND(context->arena, *values, *count);
        *value = printed_read(context->arena, members[i]->text);
        value->may_be_cut = ends_at_decimal_comma(members[i]);
    }
    return true;
}

static bool read_filters(Context *context, const Item *where, Claim *claim) {
    if (where && !item_expect(context, where, ITEM_MAP, "'where'"))
        return false;
    for (int i = 0; where && i < where->count; i++) {
        Filter *filter = APPEND(context->arena, claim->filters, claim->filter_count);
        filter->column = where->keys[i];
        if (!append_values(context, where->values[i], &filter->values, &filter->count))
            return false;
    }
    return true;
}

static bool read_printed(Context *context, const Item *printed, Claim *claim) {
    const Item **tuples = members_of(context->arena, printed, &claim->count);
    if (claim->count > 0 && claim->column_count > 1 && tuples[0]->kind != ITEM_LIST) {
        tuples = &printed;
        claim->count = 1;
    }
    for (int i = 0, total = 0; i < claim->count; i++) {
        if (!append_values(context, tuples[i], &claim->printed, &total))
            return false;
        if (total != (i + 1) * claim->column_count)
            return context_fail_at(context, tuples[i]->place,
                                   "expected %d value%s, one for each column%s",
                                   claim->column_count, claim->column_count == 1 ? "" : "s",
                                   claim->column_count == 1 ? "" : ", as in [0.8, 3.6]");
    }
    return claim->count > 0 || claim->complete ||
           context_fail_at(context, printed->place,
                           "'printed' is empty; a claim that there is no row is 'count: 0'");
}

static bool read_count(Context *context, const Item *count, Claim *claim) {
    if (!expect_value(context, count, "'count'") ||
        !append_values(context, count, &claim->printed, &claim->count))
        return false;
    const Printed number = claim->printed[0];
    return (number.kind != PRINTED_WORD && number.place == 0 && !number.negative) ||
           context_fail_at(context, count->place,
                           "'count' is a whole number, or a bound such as '>= 1'");
}

static bool read_claim(const Reader *reader, const Item *item, Claim *claim) {
    static const char *const KEYS[] = {"claim",   "run",   "model",    "set",   "where", "column",
                                       "printed", "count", "complete", "every", "note",  "assumed"};
    Context *context = reader->context;
    if (!read_entry(reader, item, KEYS, LENGTH(KEYS), &claim->entry) ||
        !read_flag(context, item, "complete", &claim->complete) ||
        !read_flag(context, item, "every", &claim->every) ||
        !read_filters(context, item_find(item, "where"), claim))
        return false;
    const Item *column = item_find(item, "column"), *printed = item_find(item, "printed");
    const Item *count = item_find(item, "count");
    if (count && !column && !printed && !claim->every)
        return read_count(context, count, claim);
    if (column)
        claim->columns = members_of(context->arena, column, &claim->column_count);
    if (count || !printed || claim->column_count == 0)
        return context_fail_at(context, item->place,
                               "a claim has 'column' and 'printed', or else 'count'");
    if (claim->every && claim->complete)
        return context_fail_at(context, item->place, "give 'every' or 'complete', not both");
    for (int i = 0; i < claim->column_count; i++)
        if (!expect_value(context, claim->columns[i], "a column"))
            return false;
    return read_printed(context, printed, claim);
}

static Entry *read_exhibits(const Reader *reader, const Item *list, const char *kind, int *count) {
    const char *const keys[] = {kind, "run", "model", "set", "note", "assumed"};
    *count = list ? list->count : 0;
    Entry *entries = NEW(reader->context->arena, Entry, *count);
    for (int i = 0; i < *count; i++) {
        const ContextTrial trial = context_begin_trial(reader->context);
        read_entry(reader, list->values[i], keys, LENGTH(keys), &entries[i]);
        entries[i].fault = context_end_trial(reader->context, trial);
    }
    return entries;
}

static bool read_heading(const Reader *reader, Paper *paper) {
    static const char *const KEYS[] = {"paper", "source", "note",    "model",
                                       "set",   "claims", "figures", "tables"};
    static const char *const LISTS[] = {"claims", "figures", "tables"};
    Context *context = reader->context;
    if (item_find(reader->top, "equations") || item_find(reader->top, "ages"))
        return context_fail_at(
            context, reader->top->place,
            "this is a model; a claims file has it under 'model', beside 'claims'");
    if (!item_check_keys(context, reader->top, "a claims file", KEYS, LENGTH(KEYS)))
        return false;
    for (int i = 0, entries = 0; i < LENGTH(LISTS); i++) {
        const Item *list = item_find(reader->top, LISTS[i]);
        if (list &&
            !item_expect(context, list, ITEM_LIST, text_format(context->arena, "'%s'", LISTS[i])))
            return false;
        if (list && (entries += list->count) > MOST_ENTRIES)
            return context_fail_at(context, list->place,
                                   "more than %d claims, figures and tables; split the file",
                                   MOST_ENTRIES);
    }
    return read_text(context, reader->top, "paper", &paper->title) &&
           read_text(context, reader->top, "source", &paper->source) &&
           read_text(context, reader->top, "note", &paper->note);
}

static Paper *read_paper(const Reader *reader, const char *file) {
    Context *context = reader->context;
    Paper *paper = NEW(context->arena, Paper, 1);
    *paper = (Paper){.file = file, .title = "", .source = "", .note = ""};
    if (!reader->top || !read_heading(reader, paper))
        return NULL;
    const Item *claims = item_find(reader->top, "claims");
    for (int i = 0; claims && i < claims->count; i++) {
        Claim *claim = APPEND(context->arena, paper->claims, paper->claim_count);
        const ContextTrial trial = context_begin_trial(context);
        read_claim(reader, claims->values[i], claim);
        claim->entry.fault = context_end_trial(context, trial);
    }
    paper->figures =
        read_exhibits(reader, item_find(reader->top, "figures"), "figure", &paper->figure_count);
    paper->tables =
        read_exhibits(reader, item_find(reader->top, "tables"), "table", &paper->table_count);
    return paper;
}

Paper *paper_parse(Context *context, const char *file, const char *folder, const char *text,
                   size_t length) {
    return read_paper(&(Reader){context, document_parse(context, file, text, length), folder},
                      file);
}

Paper *paper_load(Context *context, const char *path_or_name) {
    Arena *arena = context->arena;
    struct stat file;
    const bool is_file = stat(path_or_name, &file) == 0 && !S_ISDIR(file.st_mode);
    const char *text = is_file ? NULL : catalog_paper_text(arena, path_or_name);
    if (text)
        return paper_parse(context, path_or_name, NULL, text, strlen(text));
    if (!is_file && !strpbrk(path_or_name, "./")) {
        int count;
        const char **names = catalog_paper_names(arena, &count);
        context_fail(context, STATUS_BAD_INPUT,
                     "'%s' is neither a file nor a built-in paper; those are %s", path_or_name,
                     text_join(arena, names, count));
        return NULL;
    }
    const char *slash = strrchr(path_or_name, '/');
    const char *folder =
        text_slice(arena, path_or_name, slash ? (size_t)(slash + 1 - path_or_name) : 0);
    size_t length;
    text = document_read_file(context, path_or_name, &length);
    return text ? paper_parse(context, path_or_name, folder, text, length) : NULL;
}
