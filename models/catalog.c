#include "models/catalog.h"

#include "core/resource.h"
#include "models/document.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define FOLDER "models/catalog/"
#define PAPERS "models/papers/"
#define EXTENSION ".yaml"

static int compare_names(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static const char **names_in(Arena *arena, const char *folder, int *count) {
    const char **names = NULL;
    *count = 0;
    for (int i = 0; i < RESOURCE_COUNT; i++) {
        if (strncmp(RESOURCES[i].path, folder, strlen(folder)) != 0)
            continue;
        const char *file = RESOURCES[i].path + strlen(folder);
        *APPEND(arena, names, *count) = text_slice(arena, file, strlen(file) - strlen(EXTENSION));
    }
    if (names)
        qsort(names, (size_t)*count, sizeof *names, compare_names);
    return names;
}

const char **catalog_names(Arena *arena, int *count) {
    return names_in(arena, FOLDER, count);
}

const char **catalog_paper_names(Arena *arena, int *count) {
    return names_in(arena, PAPERS, count);
}

const char *catalog_paper_text(Arena *arena, const char *name) {
    return resource_text(text_format(arena, PAPERS "%s" EXTENSION, name));
}

const char *catalog_text(Arena *arena, const char *name) {
    return resource_text(text_format(arena, FOLDER "%s" EXTENSION, name));
}

const char *catalog_read(Context *context, const char *path_or_name, size_t *length) {
    struct stat file;
    const bool exists = stat(path_or_name, &file) == 0;
    const char *text = catalog_text(context->arena, path_or_name);
    const bool is_file = exists && !S_ISDIR(file.st_mode);
    const char *namesake = text_format(context->arena, "%s" EXTENSION, path_or_name);
    const bool has_namesake = !is_file && stat(namesake, &file) == 0;
    if (text && !is_file) {
        if (has_namesake)
            context_note(context, "'%s' is the built-in model, not your file %s", path_or_name,
                         namesake);
        *length = strlen(text);
        return text;
    }
    if (has_namesake) {
        context_fail(context, STATUS_BAD_INPUT, "'%s' is not a file; did you mean '%s'?",
                     path_or_name, namesake);
        return NULL;
    }
    if (!exists && !strpbrk(path_or_name, "./")) {
        int count;
        const char **names = catalog_names(context->arena, &count);
        const char *hint = text_suggest(context->arena, path_or_name, names, count);
        context_fail(context, STATUS_BAD_INPUT, "'%s' is neither a file nor in the catalog%s",
                     path_or_name, *hint ? hint : "; 'hopflab models' lists the catalog");
        return NULL;
    }
    return document_read_file(context, path_or_name, length);
}

Model *model_load(Context *context, const char *path_or_name) {
    size_t length;
    const char *text = catalog_read(context, path_or_name, &length);
    return text ? model_parse(context, path_or_name, text, length) : NULL;
}
