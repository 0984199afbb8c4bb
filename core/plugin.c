#include "core/plugin.h"

#include "core/installation.h"

#include <dlfcn.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Linux lists each mapped file by its real path, however the program or library was reached. */
static bool find_mapped_file(uintptr_t address, char path[PATH_MAX]) {
    FILE *maps = fopen("/proc/self/maps", "re");
    if (!maps)
        return false;
    bool found = false;
    for (char line[PATH_MAX], *rest; !found && fgets(line, sizeof line, maps);) {
        const uintmax_t start = strtoumax(line, &rest, 16);
        found = *rest == '-' && start <= address && address < strtoumax(rest + 1, NULL, 16) &&
                strchr(line, '/');
        if (found)
            snprintf(path, PATH_MAX, "%s", strchr(line, '/'));
    }
    fclose(maps);
    return found;
}

/* The folder of the program or library that holds this code, or NULL. A relative `loaded_as` is not
   followed, as it would lead to whatever the working directory holds. */
static const char *own_folder(Arena *arena, const char *loaded_as) {
    char path[PATH_MAX];
    if (!find_mapped_file((uintptr_t)INSTALLATION.version, path) &&
        !(*loaded_as == '/' && realpath(loaded_as, path)))
        return NULL;
    return text_slice(arena, path, (size_t)(strrchr(path, '/') - path));
}

/* As in the build folder, as seen from the installed library, as seen from the installed program,
   and at last where it was meant to be installed. */
static const char *find_file(Arena *arena, const char *folder, const char *file) {
    const char *const nearby[] = {".", "hopflab", INSTALLATION.plugins_from_program};
    for (int k = 0; folder && k < LENGTH(nearby); k++) {
        const char *path = text_format(arena, "%s/%s/%s", folder, nearby[k], file);
        if (access(path, F_OK) == 0)
            return path;
    }
    return text_format(arena, "%s/%s", INSTALLATION.plugin_folder, file);
}

/* NULL, or why the plug-in cannot be used. */
static const char *load(Arena *arena, const char *file, const char *symbol, const void **constant) {
    Dl_info own;
    if (!dladdr(&INSTALLATION, &own))
        return "a program linked with -static cannot load it";
    const char *path = find_file(arena, own_folder(arena, own.dli_fname), file);
    void *plugin = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    if (!plugin)
        return text_format(arena, "%s", dlerror());
    const Installation *theirs = dlsym(plugin, "INSTALLATION");
    if (theirs && text_equal(theirs->version, INSTALLATION.version))
        *constant = dlsym(plugin, symbol);
    if (*constant)
        return NULL;
    dlclose(plugin);
    return text_format(arena, "%s does not belong to hopflab %s", path, INSTALLATION.version);
}

const void *plugin_load(Context *context, const char *name, const char *symbol,
                        const char *purpose) {
    const char *file = text_format(context->arena, "hopflab-%s.so", name);
    const void *constant = NULL;
    const char *trouble = load(context->arena, file, symbol, &constant);
    if (trouble)
        context_fail(context, STATUS_UNDECIDED, "%s needs the plug-in %s: %s", purpose, file,
                     trouble);
    return constant;
}
