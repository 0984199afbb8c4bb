#include "cli/page.h"

#include "core/html.h"
#include "models/catalog.h"
#include "models/document.h"
#include "models/encoding.h"

#include <string.h>

enum { MOST_TABLE_ROWS = 500, MOST_FIGURE_ROWS = 30, MOST_OPEN_NOTES = 3 };
enum { PAGE_WIDTH = 112, CELL_PADDING = 2 }; /* in characters */

static const char MODELS[] = "Models";

bool page_open(Context *context, const Request *request, const char *ending, Page *page) {
    *page = (Page){context,
                   {.arena = context->arena, .threads = context->threads},
                   .parts = table_new(context->arena)};
    table_add_columns(page->parts, "part file outcome");
    return page_files_open(context, request, ending, &page->files);
}

static void add_part(const Page *page, const char *part, const char *file, const char *outcome) {
    Cell *row = table_add_row(page->parts);
    row[0] = cell_text(part);
    row[1] = file ? cell_text(file) : (Cell){.kind = CELL_EMPTY};
    row[2] = cell_text(outcome);
}

static const char *anchor_of(const Page *page, const char *section) {
    return page_file_stem(page->context->arena, "part", 0, section) + sizeof "part-00";
}

static void write_link(const Page *page, const char *section) {
    fprintf(page->files.page.stream, "<a href=\"#%s\">", anchor_of(page, section));
    html_text(page->files.page.stream, section);
    fputs("</a>\n", page->files.page.stream);
}

void page_begin(Page *page, const char *title, const char *source, const char *note,
                const char *const *sections) {
    FILE *stream = page->files.page.stream;
    html_begin(stream, title);
    html_element(stream, "h1", NULL, title);
    html_element(stream, "p", "source", source);
    html_element(stream, "p", NULL, note);
    fputs("<nav>\n", stream);
    for (; *sections; sections++)
        write_link(page, *sections);
    write_link(page, MODELS);
    fputs("</nav>\n", stream);
}

void page_section(Page *page, const char *name) {
    fprintf(page->files.page.stream, "<h2 id=\"%s\">", anchor_of(page, name));
    html_text(page->files.page.stream, name);
    fputs("</h2>\n", page->files.page.stream);
}

/* A model's text goes on the page only once it has been read as a model. */
static void remember_model(Page *page, const Answer *answer) {
    if (!answer || !answer->command)
        return;
    for (int i = 0; i < page->model_count; i++)
        if (text_equal(page->models[i].name, answer->line.model.name))
            return;
    *APPEND(page->context->arena, page->models, page->model_count) = answer->line.model;
}

static void write_remarks(const Page *page, const Entry *entry) {
    html_element(page->files.page.stream, "p", NULL, entry->note);
    html_element(page->files.page.stream, "p", "assumed", entry->assumed);
}

static void write_claim_heading(Page *page, Finding finding) {
    FILE *stream = page->files.page.stream;
    const Entry *entry = &finding.claim->entry;
    fputs("<tbody><tr><th colspan=\"4\">", stream);
    html_text(stream, entry->label);
    write_remarks(page, entry);
    if (!entry->fault)
        html_element(stream, "code", NULL, command_line_text(page->context->arena, entry->line));
    fputs("</th></tr>\n", stream);
    remember_model(page, finding.answer);
}

static void write_tally(const Page *page, const Findings *findings) {
    fputs("<p>", page->files.page.stream);
    for (FindingKind kind = FINDING_AGREES; kind < FINDING_KINDS; kind++)
        if (findings->tally[kind] > 0)
            html_element(page->files.page.stream, "span", FINDING_NAMES[kind],
                         text_format(page->context->arena, "%s: %d", FINDING_NAMES[kind],
                                     findings->tally[kind]));
    fputs("</p>\n", page->files.page.stream);
    html_element(page->files.page.stream, "p", "remark",
                 "A number agrees within half a unit of its last printed place, and is last-digit "
                 "within one unit, as after truncation. Each has a computed value of its own.");
}

void page_verdicts(Page *page, const Findings *findings) {
    Arena *arena = page->context->arena;
    FILE *stream = page->files.page.stream;
    write_tally(page, findings);
    fputs("<div class=\"wide\"><table class=\"verdicts\">\n<thead><tr><th>printed</th>"
          "<th>computed</th><th>verdict</th><th>evidence</th></tr></thead>\n",
          stream);
    for (int i = 0; i < findings->count; i++) {
        const Finding finding = findings->findings[i];
        if (i == 0 || findings->findings[i - 1].claim != finding.claim)
            write_claim_heading(page, finding);
        fputs("<tr>", stream);
        html_cell(stream, finding.printed);
        html_cell(stream, finding.computed);
        fputs("<td>", stream);
        html_element(stream, "span", FINDING_NAMES[finding.kind], FINDING_NAMES[finding.kind]);
        fputs("</td>", stream);
        html_cell(stream, cell_text(finding.evidence));
        const bool last =
            i + 1 == findings->count || findings->findings[i + 1].claim != finding.claim;
        fputs(last ? "</tr></tbody>\n" : "</tr>\n", stream);
    }
    fputs("</table></div>\n", stream);
    add_part(page, "verdicts",
             page_save_table(&page->files, "verdicts", findings_table(arena, findings)),
             findings_summary(arena, findings));
}

/* Returns the part's outcome. */
static const char *write_trouble(const Page *page, Status status, const char *complaint) {
    const char *outcome =
        FINDING_NAMES[status == STATUS_BAD_INPUT ? FINDING_FAULTY : FINDING_UNDECIDED];
    html_element(page->files.page.stream, "p", "trouble",
                 text_format(page->context->arena, "%s: %s", outcome, complaint));
    entry_report(page->context, status, complaint);
    return outcome;
}

/* Texts can be broken at their spaces. */
static size_t column_width(const Table *table, int column) {
    size_t width = strlen(table->columns[column].name);
    for (int row = 0; row < table->row_count; row++) {
        char buffer[CELL_BUFFER_SIZE];
        const size_t length = strcspn(cell_format(table_row(table, row)[column], buffer), " ");
        width = length > width ? length : width;
    }
    return width + CELL_PADDING;
}

/* The first column, then those from `first` to before `end`. */
static Table block_of(Arena *arena, const Table *table, int first, int end) {
    const int count = 1 + end - first;
    const Table block = {arena, NEW(arena, Column, count), count,
                         NEW(arena, Cell, count * table->row_count), table->row_count};
    for (int k = 0; k < count; k++) {
        const int column = k ? first + k - 1 : 0;
        block.columns[k] = table->columns[column];
        for (int row = 0; row < table->row_count; row++)
            table_row(&block, row)[k] = table_row(table, row)[column];
    }
    return block;
}

/* A table too wide for the page goes on in further blocks, since its last columns hold the
   verdicts. */
static void write_table(const Page *page, const Table *table) {
    int end = 1;
    do {
        const int first = end;
        for (size_t width = column_width(table, 0); end < table->column_count; end++) {
            width += column_width(table, end);
            if (width > PAGE_WIDTH && end > first)
                break;
        }
        const Table block = block_of(page->context->arena, table, first, end);
        html_table(page->files.page.stream, &block);
    } while (end < table->column_count);
}

static void write_results(const Page *page, const Answer *answer, int most_rows) {
    FILE *stream = page->files.page.stream;
    const int rows = answer->table ? answer->table->row_count : -1;
    if (rows > most_rows)
        html_element(stream, "p", "remark",
                     text_format(page->context->arena, "The command lists %d rows.", rows));
    else if (rows > 0)
        write_table(page, answer->table);
    else if (rows == 0)
        html_element(stream, "p", "remark", "The command lists no rows.");
    const bool folded = answer->note_count > MOST_OPEN_NOTES;
    if (folded)
        fprintf(stream, "<details><summary class=\"remark\">%d notes</summary>\n",
                answer->note_count);
    for (int i = 0; i < answer->note_count; i++)
        html_element(stream, "p", "remark", answer->notes[i]);
    if (folded)
        fputs("</details>\n", stream);
}

static void write_answer(Page *page, const Entry *entry, const Answer *answer, const char *stem) {
    Arena *arena = page->context->arena;
    const Picture picture = answer->picture;
    const char *outcome = answer->status == STATUS_CHECK_FAILED ? "differs" : "done";
    const char *file = answer->table ? page_save_table(&page->files, stem, answer->table) : NULL;
    CommandLine line = entry->line;
    if (answer->trouble)
        outcome =
            write_trouble(page, answer->status, entry_complaint(arena, entry, answer->trouble));
    if (answer->picture_status != STATUS_OK)
        outcome = write_trouble(page, answer->picture_status,
                                entry_complaint(arena, entry, answer->picture_trouble));
    if (picture.bytes) {
        html_image(page->files.page.stream, picture.format, picture.bytes, picture.length,
                   entry->label);
        file = page_save_picture(&page->files, stem, picture);
        line = command_line_with(arena, line, OPTION_PLOT.name,
                                 text_format(arena, "%s.%s", stem, picture.format));
    }
    html_element(page->files.page.stream, "pre", NULL, command_line_text(arena, line));
    write_results(page, answer, picture.bytes ? MOST_FIGURE_ROWS : MOST_TABLE_ROWS);
    remember_model(page, answer);
    add_part(page, entry->label, file, outcome);
    context_worsen(page->context, answer->status);
}

void page_exhibit(Page *page, const Entry *entry, bool figure) {
    if (page->context->error)
        return;
    const char *stem =
        page_file_stem(page->context->arena, figure ? "figure" : "table",
                       figure ? ++page->figure_count : ++page->table_count, entry->label);
    fputs("<section>\n", page->files.page.stream);
    html_element(page->files.page.stream, "h3", NULL, entry->label);
    write_remarks(page, entry);
    if (entry->fault)
        add_part(page, entry->label, NULL, write_trouble(page, STATUS_BAD_INPUT, entry->fault));
    else
        write_answer(page, entry,
                     runner_run(&page->runner, entry->line, (Wishes){.figure = figure}), stem);
    fputs("</section>\n", page->files.page.stream);
}

static const char *model_text(Context *context, ModelName model) {
    if (model.text)
        return model.text;
    if (model.in_catalog)
        return catalog_text(context->arena, model.name);
    size_t length;
    const char *text = document_read_file(context, model.name, &length);
    return text ? encoding_normalise(context, model.name, text, length) : NULL;
}

Table *page_close(Page *page) {
    Context *context = page->context;
    page_section(page, MODELS);
    for (int i = 0; i < page->model_count && !context->error; i++) {
        const char *text = model_text(context, page->models[i]);
        html_element(page->files.page.stream, "h3", NULL, page->models[i].name);
        html_element(page->files.page.stream, "pre", NULL, text ? text : "");
    }
    html_end(page->files.page.stream);
    if (context->error) {
        output_file_discard(&page->files.page);
        return NULL;
    }
    if (!output_file_commit(context, &page->files.page))
        return NULL;
    add_part(page, "the page", page->files.page.path, "done");
    return page->parts;
}
