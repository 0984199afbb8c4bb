/* usage: describe manual|words */
#include "packaging/describe.h"

#include <stdio.h>

typedef struct {
    Job job;
    const char *kind;
} Description;

static void describe(Job *job, Context *context) {
    const char *kind = ((const Description *)job)->kind;
    if (text_equal(kind, "manual"))
        write_manual(context);
    else if (text_equal(kind, "words"))
        write_words(context);
    else
        context_fail(context, STATUS_BAD_INPUT, "usage: describe manual|words");
    if (fflush(stdout) != 0 || ferror(stdout))
        context_fail(context, STATUS_UNDECIDED, "standard output cannot be written");
}

int main(int argc, char **argv) {
    Context *context = context_new();
    if (!context)
        return STATUS_UNDECIDED;
    const Status status =
        context_guard(context, &(Description){{describe}, argc == 2 ? argv[1] : ""}.job);
    if (context->error)
        fprintf(stderr, "describe: %s\n", context->error);
    context_free(context);
    return (int)status;
}
