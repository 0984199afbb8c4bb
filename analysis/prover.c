#include "analysis/prover.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

static const char LIBRARY[] = "hopflab-prover.so";

/* Beside the running program or in ../lib from there; else wherever the system keeps libraries. */
static void *open_library(Arena *arena) {
    char program[PATH_MAX] = "/proc/self/exe", folder[PATH_MAX];
#ifdef __APPLE__
    _NSGetExecutablePath(program, &(uint32_t){sizeof program});
#endif
    const char *const places[] = {"", "../lib/"};
    for (int k = 0; k < LENGTH(places) && realpath(program, folder); k++) {
        char path[PATH_MAX];
        *strrchr(folder, '/') = '\0';
        if (realpath(text_format(arena, "%s/%s%s", folder, places[k], LIBRARY), path))
            return dlopen(path, RTLD_LAZY);
    }
    return dlopen(LIBRARY, RTLD_LAZY);
}

bool prover_check(const Query *query, const ClaimedTable *claim) {
    Context *context = query->system->context;
    const Prover *prover = dlsym(RTLD_DEFAULT, "PROVER");
    void *library = prover ? NULL : open_library(context->arena);
    if (library)
        prover = dlsym(library, "PROVER");
    if (!prover)
        return context_fail(
            context, STATUS_UNDECIDED,
            "--certify needs %s beside the program, where make puts it, and Arb: %s", LIBRARY,
            dlerror());
    prover->check(query, claim);
    return true;
}
