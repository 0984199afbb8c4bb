#include "cli/page.h"

static const char VERDICTS[] = "Verdicts", FIGURES[] = "Figures", TABLES[] = "Tables";

static void write_exhibits(Page *page, const char *section, const Entry *entries, int count) {
    if (count > 0)
        page_section(page, section);
    for (int i = 0; i < count; i++)
        page_exhibit(page, &entries[i], section == FIGURES);
}

static bool run(Context *context, const Request *request, Result *result) {
    const Paper *paper = paper_load(context, request->operand);
    if (!paper)
        return false;
    const char *sections[] = {NULL, NULL, NULL, NULL}, **next = sections;
    if (paper->claim_count > 0)
        *next++ = VERDICTS;
    if (paper->figure_count > 0)
        *next++ = FIGURES;
    if (paper->table_count > 0)
        *next++ = TABLES;
    if (next == sections)
        return context_fail(context, STATUS_BAD_INPUT,
                            "%s: the file has no 'claims', 'figures' or 'tables'", paper->file);
    Page page;
    if (!page_open(context, request, "-reproduced", &page))
        return false;
    page_begin(&page, *paper->title ? paper->title : paper->file, paper->source, paper->note,
               sections);
    if (paper->claim_count > 0) {
        const Findings findings = findings_of_paper(context, &page.runner, paper);
        page_section(&page, VERDICTS);
        page_verdicts(&page, &findings);
    }
    write_exhibits(&page, FIGURES, paper->figures, paper->figure_count);
    write_exhibits(&page, TABLES, paper->tables, paper->table_count);
    result->table = page_close(&page);
    return result->table != NULL;
}

const Command COMMAND_REPRODUCE = {
    .name = "reproduce",
    .summary = "a page with a paper's verdicts, figures and tables",
    .usage = "PAPER [--output DIR]",
    .description =
        "Runs the claims, figures and tables of a claims file, or of a built-in paper,\n"
        "and writes DIR/index.html, which needs no other file. Each figure and table is\n"
        "also a file of its own. DIR is by default the paper's name with '-reproduced'.\n"
        "A figure is an ordinary command, listed in the claims file as\n"
        "\n"
        "  figures:\n"
        "    - figure: Fig. 2\n"
        "      run: simulate --set tau=2 --until 100\n"
        "      assumed: The paper gives no history.\n"
        "\n"
        "The exit status is 0 if the page is complete, whatever the verdicts.\n",
    .example = "reproduce tian-2014 --output tian",
    .operand = OPERAND_WORD,
    .runs_others = true,
    .options = (const Option *const[]){&OPTION_PAGE, NULL},
    .run = run,
};
