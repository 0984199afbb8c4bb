#include "cli/sweep_summary.h"

static void count_in(Summary *summary, Tally *tally, const char *text, const Record *record) {
    if (tally->count++ > 0)
        return;
    Bytes where = {0};
    char buffer[CELL_BUFFER_SIZE];
    for (int k = 0; k < summary->plan->axis_count; k++)
        bytes_print(summary->arena, &where, "%s%s = %s", k ? ", " : "",
                    summary->plan->axes[k].range.name, cell_format(record->values[k], buffer));
    tally->where = where.start;
    tally->text = text_copy(summary->arena, text);
}

void summary_add(Summary *summary, const Record *record) {
    count_in(summary, &summary->statuses[record->status], record->reason, record);
    for (int i = 0; i < record->notes.count; i++) {
        const char *note = record->notes.texts[i];
        Tally *tally = summary->notes, *end = tally + MOST_TOLD_NOTES;
        while (tally < end && tally->count > 0 && !text_equal(tally->text, note))
            tally++;
        if (tally < end)
            count_in(summary, tally, note, record);
        else
            summary->untold_count++;
    }
}

static const char *places(Arena *arena, Tally tally, int all) {
    if (tally.count == 1)
        return text_format(arena, "at %s", tally.where);
    if (tally.count == all)
        return text_format(arena, "at all %d points", all);
    return text_format(arena, "at %d of %d points, first at %s", tally.count, all, tally.where);
}

static void tell_notes(Context *context, const Summary *summary) {
    for (int i = 0; i < MOST_TOLD_NOTES && summary->notes[i].count > 0; i++)
        context_note(context, "%s: %s",
                     places(context->arena, summary->notes[i], summary->plan->point_count),
                     summary->notes[i].text);
    if (summary->untold_count > 0)
        context_note(context, "and %ld more note%s; --notes puts them all in the table",
                     summary->untold_count, summary->untold_count > 1 ? "s" : "");
}

static const char *trouble(Arena *arena, const Summary *summary, PointStatus status) {
    const Tally tally = summary->statuses[status];
    const int all = summary->plan->point_count;
    return text_format(arena, "%s%s%s: %s", places(arena, tally, all),
                       tally.count == all && all > 1 ? ", first at " : "",
                       tally.count == all && all > 1 ? tally.where : "", tally.text);
}

void summary_tell(Context *context, const Summary *summary, bool notes_listed) {
    const Tally *statuses = summary->statuses;
    if (!notes_listed)
        tell_notes(context, summary);
    if (statuses[POINT_AGAINST].count > 0) {
        context_note(context, "a check came out against %s",
                     places(context->arena, statuses[POINT_AGAINST], summary->plan->point_count));
        context_worsen(context, STATUS_CHECK_FAILED);
    }
    for (PointStatus status = POINT_UNDECIDED; status <= POINT_FAILED; status++)
        if (statuses[status].count > 0) {
            context_note(context, "%s %s", POINT_STATUS_NAMES[status],
                         trouble(context->arena, summary, status));
            context_worsen(context, STATUS_UNDECIDED);
        }
}
