#include "cli/sweep_facts.h"

#include "cli/sweep_record.h"
#include "core/installation.h"

#include <string.h>
#include <strings.h>

void facts_add(Arena *arena, Facts *facts, Fact fact) {
    *APPEND(arena, facts->facts, facts->count) = fact;
}

void facts_add_options(Arena *arena, Facts *facts, const Argument *arguments, int count) {
    const int first = facts->count;
    for (int i = 0; i < count; i++) {
        const Fact fact = {"option", arguments[i].option->name, arguments[i].value};
        facts_add(arena, facts, fact);
        int at = facts->count - 1;
        for (; at > first && strcmp(facts->facts[at - 1].key, fact.key) > 0; at--)
            facts->facts[at] = facts->facts[at - 1];
        facts->facts[at] = fact;
    }
}

static void add_entries(Arena *arena, Facts *facts, const char *key, const Item *item) {
    if (item->kind == ITEM_TEXT)
        facts_add(arena, facts, (Fact){"model", key, item->text});
    for (int i = 0; i < item->count; i++)
        add_entries(arena, facts,
                    item->kind == ITEM_MAP ? text_format(arena, "%s.%s", key, item->keys[i]->text)
                                           : text_format(arena, "%s.%d", key, i + 1),
                    item->values[i]);
}

void facts_add_model(Arena *arena, Facts *facts, const Item *document) {
    for (int i = 0; i < document->count; i++) {
        const char *key = document->keys[i]->text;
        if (strcasecmp(key, "name") != 0 && strcasecmp(key, "source") != 0)
            add_entries(arena, facts, key, document->values[i]);
    }
}

uint32_t facts_checksum(Arena *arena, Facts facts) {
    Bytes text = {0};
    bytes_print(arena, &text, "%s\n", INSTALLATION.version);
    for (const Fact *fact = facts.facts; fact < facts.facts + facts.count; fact++)
        bytes_print(arena, &text, "%s\t%s\n", fact->key, fact->value);
    return record_checksum(text.start, text.length);
}

static bool same_key(Fact a, Fact b) {
    return text_equal(a.kind, b.kind) && text_equal(a.key, b.key);
}

static bool same_fact(Fact a, Fact b) {
    return same_key(a, b) && text_equal(a.value, b.value);
}

static bool is_among(Fact fact, Facts facts, int first) {
    for (int i = first; i < facts.count; i++)
        if (same_fact(fact, facts.facts[i]))
            return true;
    return false;
}

static const char *describe(Arena *arena, Fact fact) {
    if (text_equal(fact.kind, "model"))
        return text_format(arena, "'%s: %s'", fact.key, fact.value);
    return text_format(arena, "'%s%s%s'", fact.key, *fact.value ? " " : "", fact.value);
}

static const char *subject(Fact fact) {
    return text_equal(fact.kind, "model") ? "the model" : "the command line";
}

const char *facts_difference(Arena *arena, Facts saved, Facts present) {
    int at = 0;
    while (at < saved.count && at < present.count && same_fact(saved.facts[at], present.facts[at]))
        at++;
    const Fact *old = at < saved.count ? &saved.facts[at] : NULL;
    const Fact *new = at < present.count ? &present.facts[at] : NULL;
    const bool lost = old && !is_among(*old, present, at);
    const bool added = new && !is_among(*new, saved, at);
    if (lost && added && text_equal(old->kind, new->kind))
        return text_format(arena, "%s has changed: %s is now %s", subject(*old),
                           describe(arena, *old), describe(arena, *new));
    if (lost || added)
        return text_format(arena, "%s has changed: %s is %s", subject(lost ? *old : *new),
                           describe(arena, lost ? *old : *new), lost ? "gone" : "new");
    return old && new ? text_format(arena, "%s has changed: %s now comes before %s", subject(*new),
                                    describe(arena, *new), describe(arena, *old))
                      : NULL;
}
