#include "cli/findings.h"

#include "cli/certify.h"
#include "cli/evidence.h"
#include "plots/rows.h"

#include <ctype.h>
#include <string.h>

enum { GUARD_DIGITS = 6, MOST_OMITTED = 1000 };

const char *const FINDING_NAMES[FINDING_KINDS] = {"agrees",  "last-digit", "differs",
                                                  "omitted", "undecided",  "faulty"};

typedef struct {
    Context *context;
    Runner *runner;
    Findings *findings;
    const Claim *claim;
    const Answer *answer;
    ProofState proof;
} Hearing;

const char *entry_complaint(Arena *arena, const Entry *entry, const char *cause) {
    if (entry->place.line == 0)
        return text_format(arena, "%s: %s", entry->place.file, cause);
    return text_format(arena, "%s:%d:%d: %s", entry->place.file, entry->place.line,
                       entry->place.column, cause);
}

void entry_report(Context *context, Status status, const char *complaint) {
    context_note(context, "%s", complaint);
    context_worsen(context, status);
}

static Cell printed_cell(Arena *arena, const Claim *claim, int tuple) {
    const int width = claim->column_count ? claim->column_count : 1;
    const Printed *values = claim->printed + tuple * width;
    const char **texts = NEW(arena, const char *, width);
    for (int i = 0; i < width; i++)
        texts[i] = values[i].text;
    return cell_text(width > 1 ? text_format(arena, "(%s)", text_join(arena, texts, width))
                               : values->text);
}

static void add(const Hearing *hearing, FindingKind kind, Cell printed, Cell computed,
                const char *evidence) {
    Findings *findings = hearing->findings;
    *APPEND(hearing->context->arena, findings->findings, findings->count) =
        (Finding){hearing->claim,
                  hearing->answer,
                  kind,
                  printed,
                  computed,
                  evidence,
                  hearing->proof == PROOF_FOUND && kind >= FINDING_UNDECIDED ? PROOF_UNDECIDED
                                                                             : hearing->proof};
    findings->tally[kind]++;
}

/* The claim could not be checked: each of its values says so. */
static void add_unchecked(const Hearing *hearing, Status status, const char *complaint) {
    const Claim *claim = hearing->claim;
    const FindingKind kind = status == STATUS_BAD_INPUT ? FINDING_FAULTY : FINDING_UNDECIDED;
    const int count = claim->entry.fault ? 0 : claim->count;
    for (int tuple = 0; tuple < count; tuple++)
        add(hearing, kind, printed_cell(hearing->context->arena, claim, tuple),
            (Cell){.kind = CELL_EMPTY}, complaint);
    if (count == 0)
        add(hearing, kind, (Cell){.kind = CELL_EMPTY}, (Cell){.kind = CELL_EMPTY}, complaint);
    entry_report(hearing->context, status, complaint);
}

static void judge_count(const Hearing *hearing, const Selection *selection) {
    Arena *arena = hearing->context->arena;
    const Cell count = cell_integer(selection->row_count);
    const bool agrees = printed_fit(hearing->claim->printed[0], count) == FIT_AGREES;
    const int all = selection->table->row_count;
    const char *evidence =
        hearing->claim->filter_count > 0
            ? text_format(arena, "'where' keeps %d of the command's %d rows", selection->row_count,
                          all)
            : text_format(arena, "the command lists %d row%s", all, all == 1 ? "" : "s");
    add(hearing, agrees ? FINDING_AGREES : FINDING_DIFFERS, printed_cell(arena, hearing->claim, 0),
        count, evidence);
}

static Cell computed_cell(Arena *arena, const Selection *selection, int tuple, int row) {
    if (row == NO_ROW)
        return (Cell){.kind = CELL_EMPTY};
    return selection->claim->column_count == 1
               ? selection_cell(selection, row, 0)
               : cell_text(evidence_values(arena, selection, tuple, row));
}

static bool claims_word(const Claim *claim, const char *word) {
    for (int i = 0; i < claim->count * claim->column_count; i++)
        if (text_equal(claim->printed[i].text, word))
            return true;
    return false;
}

/* An unsettled run has a pattern and ranges so far, but no outcome or period yet. */
static bool awaits_outcome(const Selection *selection) {
    const Claim *claim = selection->claim;
    if (!text_equal(rows_text(selection->table, 0, "outcome"), "unsettled") ||
        claims_word(claim, "unsettled"))
        return false;
    for (int i = 0; i < claim->filter_count + claim->column_count; i++) {
        const Item *column = i < claim->filter_count ? claim->filters[i].column
                                                     : claim->columns[i - claim->filter_count];
        if (text_equal(column->text, "outcome") || text_equal(column->text, "period"))
            return true;
    }
    return false;
}

/* A command may end as done and still leave a cell open. That bears nothing out, and refutes
   nothing. Returns the cause, or NULL. */
static const char *open_question(const Selection *selection) {
    for (int k = 0; k < selection->row_count; k++)
        for (int i = 0; i < selection->claim->column_count; i++) {
            const Cell cell = selection_cell(selection, selection->rows[k], i);
            if (cell.kind == CELL_TEXT && text_equal(cell.text, "undecided"))
                return "the command leaves this column undecided";
        }
    return selection->table->row_count > 0 && awaits_outcome(selection)
               ? "the run has not settled; try a later --until"
               : NULL;
}

static void judge_tuple(const Hearing *hearing, const Selection *selection, int tuple, int row) {
    static const FindingKind KINDS[] = {[FIT_AGREES] = FINDING_AGREES,
                                        [FIT_LAST_DIGIT] = FINDING_LAST_DIGIT,
                                        [FIT_UNDECIDED] = FINDING_UNDECIDED,
                                        [FIT_DIFFERS] = FINDING_DIFFERS};
    Arena *arena = hearing->context->arena;
    const Fit fit = row == NO_ROW ? FIT_DIFFERS : selection_fit(selection, tuple, row);
    const char *evidence;
    if (fit == FIT_DIFFERS) {
        evidence = evidence_against(hearing->runner, hearing->answer, selection, tuple, row);
    } else if (fit == FIT_UNDECIDED) {
        evidence = entry_complaint(arena, &hearing->claim->entry,
                                   "the command gives too few digits to check those printed");
        entry_report(hearing->context, STATUS_UNDECIDED, evidence);
    } else if (hearing->claim->every && selection->row_count > 1) {
        evidence = text_format(arena, "in all %d rows", selection->row_count);
    } else {
        evidence = evidence_row(arena, selection, row);
    }
    add(hearing, KINDS[fit], printed_cell(arena, hearing->claim, tuple),
        computed_cell(arena, selection, tuple, row), evidence);
}

static void add_omitted(const Hearing *hearing, const Selection *selection, const int *rows) {
    Arena *arena = hearing->context->arena;
    bool *matched = NEW(arena, bool, selection->table->row_count);
    for (int tuple = 0; tuple < hearing->claim->count; tuple++)
        if (rows[tuple] != NO_ROW)
            matched[rows[tuple]] = true;
    for (int k = 0; k < selection->row_count; k++) {
        const int row = selection->rows[k];
        const char *name = matched[row] ? NULL : evidence_row(arena, selection, row);
        if (name)
            add(hearing, FINDING_OMITTED, (Cell){.kind = CELL_EMPTY},
                computed_cell(arena, selection, -1, row),
                text_format(arena, "computed, but not printed%s%s", *name ? ": " : "", name));
    }
    if (hearing->claim->count == 0 && selection->row_count == 0)
        add(hearing, FINDING_AGREES, cell_text("none"), cell_text("none"), "");
}

static void judge_values(const Hearing *hearing, const Selection *selection) {
    const Claim *claim = hearing->claim;
    const int *rows = claim->every ? NULL : selection_match(hearing->context->arena, selection);
    for (int tuple = 0; tuple < claim->count; tuple++)
        judge_tuple(hearing, selection, tuple,
                    rows ? rows[tuple] : selection_extreme(selection, tuple, true));
    if (rows && claim->complete)
        add_omitted(hearing, selection, rows);
}

static bool select_rows(const Hearing *hearing, Selection *selection) {
    const Claim *claim = hearing->claim;
    Context *context = hearing->context;
    if (!selection_new(context, claim, hearing->answer->table, selection))
        return false;
    if (claim->complete && claim->column_count > 0 &&
        selection->row_count > claim->count + MOST_OMITTED)
        return context_fail_at(context, claim->entry.place,
                               "'complete' would list over %d omitted rows; narrow it with 'where'",
                               MOST_OMITTED);
    return selection->row_count > 0 || claim->column_count == 0 || claim->count == 0 ||
           claim->filter_count == 0 ||
           context_fail_at(context, claim->filters->column->place,
                           "no row fits 'where'; the command lists %d",
                           selection->table->row_count);
}

static int digits_needed(const Claim *claim) {
    int most = 0;
    for (int i = 0; i < claim->count * claim->column_count; i++) {
        const int digits = printed_significant_digits(claim->printed[i]);
        most = digits > most ? digits : most;
    }
    for (int i = 0; i < claim->filter_count; i++)
        for (int k = 0; k < claim->filters[i].count; k++) {
            const int digits = printed_significant_digits(claim->filters[i].values[k]);
            most = digits > most ? digits : most;
        }
    return most + GUARD_DIGITS;
}

static void judge_table(const Hearing *hearing) {
    Context *context = hearing->context;
    Selection selection;
    const ContextTrial trial = context_begin_trial(context);
    const bool selected = select_rows(hearing, &selection);
    const char *complaint = context_end_trial(context, trial);
    if (!selected) {
        add_unchecked(hearing, STATUS_BAD_INPUT, complaint);
    } else if (open_question(&selection)) {
        add_unchecked(
            hearing, STATUS_UNDECIDED,
            entry_complaint(context->arena, &hearing->claim->entry, open_question(&selection)));
    } else {
        (hearing->claim->column_count == 0 ? judge_count : judge_values)(hearing, &selection);
    }
}

/* Puts the proved table in the place of the plain one, if all of it is proved. A command that
   refuses --certify for this table has no proof to give. */
static void seek_proof(Hearing *hearing) {
    const Answer *plain = hearing->answer;
    const Entry *entry = &hearing->claim->entry;
    Arena *arena = hearing->context->arena;
    if (!plain->command || !command_takes(plain->command, &OPTION_CERTIFY))
        return;
    const Answer *answer = runner_run(
        hearing->runner, command_line_with(arena, entry->line, OPTION_CERTIFY.name, NULL),
        (Wishes){.digits = digits_needed(hearing->claim)});
    if (answer->status == STATUS_BAD_INPUT)
        return;
    hearing->proof = answer->trouble ? PROOF_UNDECIDED : PROOF_FOUND;
    if (!answer->trouble)
        hearing->answer = answer;
    else if (!plain->trouble)
        entry_report(hearing->context, STATUS_UNDECIDED,
                     entry_complaint(arena, entry, answer->trouble));
}

/* Such as that of an unused parameter, which often means a mistyped model. */
static void pass_on_warnings(Context *context, const Answer *answer) {
    static const char WARNING[] = "warning: ";
    for (int i = 0; i < answer->note_count; i++)
        if (strncmp(answer->notes[i], WARNING, strlen(WARNING)) == 0)
            context_note(context, "%s", answer->notes[i]);
}

static void judge_claim(Hearing hearing) {
    const Entry *entry = &hearing.claim->entry;
    if (entry->fault) {
        add_unchecked(&hearing, STATUS_BAD_INPUT, entry->fault);
        return;
    }
    hearing.answer =
        runner_run(hearing.runner, entry->line, (Wishes){.digits = digits_needed(hearing.claim)});
    pass_on_warnings(hearing.context, hearing.answer);
    if (hearing.runner->certify)
        seek_proof(&hearing);
    if (hearing.answer->trouble)
        add_unchecked(&hearing, hearing.answer->status,
                      entry_complaint(hearing.context->arena, entry, hearing.answer->trouble));
    else
        judge_table(&hearing);
}

Findings findings_of_paper(Context *context, Runner *runner, const Paper *paper) {
    Findings findings = {.certified = runner->certify};
    for (int i = 0; i < paper->claim_count; i++)
        judge_claim((Hearing){context, runner, &findings, &paper->claims[i], NULL, NO_PROOF});
    return findings;
}

/* A number stays one where every format can hold its text as it is; "+1" and ".5" become text. */
static Cell as_number_if_plain(Arena *arena, Cell cell) {
    if (cell.kind != CELL_TEXT)
        return cell;
    const Printed printed = printed_read(arena, cell.text);
    if (printed.kind != PRINTED_NUMBER)
        return cell;
    const char *digits = cell.text + (*cell.text == '-');
    const char *after = digits + strspn(digits, "0123456789");
    const bool plain = !cell.text[strspn(cell.text, "0123456789.eE+-")] && after > digits &&
                       (*digits != '0' || after == digits + 1) &&
                       (*after != '.' || isdigit((unsigned char)after[1]));
    return plain ? cell_decimal(cell.text) : cell;
}

Table *findings_table(Arena *arena, const Findings *findings) {
    Table *table = table_new(arena);
    table_add_columns(table, "claim printed computed verdict evidence");
    if (findings->certified)
        table_add_columns(table, "proof");
    for (int i = 0; i < findings->count; i++) {
        const Finding finding = findings->findings[i];
        Cell *row = table_add_row(table);
        row[0] = cell_text(finding.claim->entry.label);
        row[1] = as_number_if_plain(arena, finding.printed);
        row[2] = finding.computed;
        row[3] = cell_text(FINDING_NAMES[finding.kind]);
        row[4] = *finding.evidence ? cell_text(finding.evidence) : (Cell){.kind = CELL_EMPTY};
        if (finding.proof != NO_PROOF)
            row[5] = cell_text(finding.proof == PROOF_FOUND ? "proved" : "undecided");
    }
    return table;
}

const char *findings_summary(Arena *arena, const Findings *findings) {
    const char *parts[FINDING_KINDS];
    int count = 0;
    for (FindingKind kind = FINDING_AGREES; kind < FINDING_KINDS; kind++)
        if (findings->tally[kind] > 0)
            parts[count++] =
                text_format(arena, "%d %s", findings->tally[kind], FINDING_NAMES[kind]);
    return text_join(arena, parts, count);
}
