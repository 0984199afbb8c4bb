#include "cli/findings.h"

static const Option OPTION_PROVE = {"--certify", NULL,
                                    "judge by proved tables where a command has them;\n"
                                    "adds the column 'proof', which is empty elsewhere",
                                    false};

static bool run(Context *context, const Request *request, Result *result) {
    const Paper *paper = paper_load(context, request->operand);
    if (!paper)
        return false;
    if (paper->claim_count == 0)
        return context_fail(context, STATUS_BAD_INPUT, "%s: the file has no 'claims'", paper->file);
    Runner runner = {.arena = context->arena,
                     .threads = context->threads,
                     .certify = request_value(request, &OPTION_PROVE) != NULL};
    const Findings findings = findings_of_paper(context, &runner, paper);
    result->table = findings_table(context->arena, &findings);
    context_note(context, "verdicts: %s", findings_summary(context->arena, &findings));
    if (findings.tally[FINDING_DIFFERS] + findings.tally[FINDING_OMITTED] > 0)
        context_worsen(context, STATUS_CHECK_FAILED);
    return true;
}

const Command COMMAND_VERIFY = {
    .name = "verify",
    .summary = "check the numbers and verdicts that a paper prints",
    .usage = "FILE",
    .description =
        "Runs each claim of a claims file, or of a built-in paper, and compares what is\n"
        "printed with what is computed. A value 'agrees' within half a unit of its last\n"
        "place, is 'last-digit' within one unit, and otherwise 'differs'. Such a file is\n"
        "\n"
        "  model: hutchinson              # a catalog name, a path, or the model itself\n"
        "  claims:\n"
        "    - claim: The first Hopf value\n"
        "      run: hopf --vary tau=0:3\n"
        "      column: tau\n"
        "      printed: [1.5708]\n"
        "      complete: true             # the paper says that these are all\n"
        "\n"
        "The exit status is 2 if a claim is faulty, else 1 if a value differs or is\n"
        "omitted, else 3 if one is undecided.\n",
    .example = "verify xu-shu-tang-wang-2022",
    .operand = OPERAND_WORD,
    .runs_others = true,
    .options = (const Option *const[]){&OPTION_PROVE, NULL},
    .run = run,
};
