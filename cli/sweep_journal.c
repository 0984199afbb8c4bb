#include "cli/sweep_journal.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

static const char SIGNATURE[] = "hopflab sweep ", FIRST_LINE[] = "hopflab sweep 1\n";
static const char REMEDY[] =
    "add --restart to discard what is saved, or choose another --save FILE";

enum { NEW_FILE_MODE = 0666, PRIVATE_FILE_MODE = 0600 };

static bool fail_for_errno(Context *context, const Journal *journal, Status status,
                           const char *verb) {
    return context_fail(context, status, "%s: cannot be %s: %s", journal->path, verb,
                        strerror(errno));
}

static void release(void *items, size_t count) {
    (void)count;
    const Journal *journal = items;
    if (journal->stream)
        fclose(journal->stream);
    free(journal->line);
}

static bool adopt(Context *context, Journal *journal, int descriptor) {
    journal->stream = descriptor < 0 ? NULL : fdopen(descriptor, "r");
    if (journal->stream)
        return true;
    fail_for_errno(context, journal, STATUS_BAD_INPUT, "written");
    if (descriptor >= 0)
        close(descriptor);
    return false;
}

/* A locked descriptor, or -1. Others can write in the folder, so no link or file of theirs will do.
 */
static int claim(const char *path) {
    const int descriptor = open(path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, PRIVATE_FILE_MODE);
    struct stat file;
    if (descriptor < 0 ||
        (flock(descriptor, LOCK_EX | LOCK_NB) == 0 && fstat(descriptor, &file) == 0 &&
         S_ISREG(file.st_mode) && file.st_uid == geteuid() && file.st_nlink == 1))
        return descriptor;
    close(descriptor);
    return -1;
}

static bool open_temporary(Context *context, Journal *journal, bool resumable) {
    const char *folder = getenv("TMPDIR");
    folder = folder && *folder ? folder : "/tmp";
    journal->path =
        text_format(context->arena, "%s/hopflab-%ju-%08" PRIx32 ".sweep", folder,
                    (uintmax_t)geteuid(), facts_checksum(context->arena, journal->plan->facts));
    const int claimed = resumable ? claim(journal->path) : -1;
    if (claimed >= 0)
        return adopt(context, journal, claimed);
    journal->nameless = true;
    journal->path = text_format(context->arena, "the sweep's temporary file in %s", folder);
    char *name = text_format(context->arena, "%s/hopflab-sweep-XXXXXX", folder);
    const int descriptor = mkostemp(name, O_CLOEXEC);
    if (descriptor >= 0)
        unlink(name);
    return adopt(context, journal, descriptor);
}

static bool open_locked(Context *context, Journal *journal) {
    const int descriptor = open(journal->path, O_RDWR | O_CREAT | O_CLOEXEC, NEW_FILE_MODE);
    struct stat opened;
    if (!adopt(context, journal, descriptor))
        return false;
    const int trouble = flock(descriptor, LOCK_EX | LOCK_NB) == 0 ? 0 : errno;
    if (fstat(descriptor, &opened) != 0 || !S_ISREG(opened.st_mode))
        return context_fail(context, STATUS_BAD_INPUT, "%s: a sweep is saved in an ordinary file",
                            journal->path);
    /* With no name left, it was removed by the sweep that held it a moment ago. */
    if (trouble == EWOULDBLOCK || opened.st_nlink == 0)
        return context_fail(context, STATUS_BAD_INPUT, "%s: another sweep is using this file",
                            journal->path);
    if (trouble)
        context_note(context, "warning: %s cannot be locked (%s), so run no other sweep on it",
                     journal->path, strerror(trouble));
    return true;
}

/* False at the end of the file, where a line may have been cut short. */
static bool next_line(Arena *arena, Journal *journal, Fields *fields) {
    const ssize_t length = getline(&journal->line, &journal->capacity, journal->stream);
    if (length <= 0 || journal->line[length - 1] != '\n')
        return false;
    journal->position += length;
    *fields = record_read_line(arena, journal->line, (size_t)length);
    return true;
}

static void move_to(Journal *journal, off_t place) {
    if (place != journal->position || feof(journal->stream))
        fseeko(journal->stream, place, SEEK_SET);
    journal->position = place;
}

static int write_at_end(Journal *journal, const char *bytes, size_t length) {
    for (size_t done = 0; done < length;) {
        const ssize_t written = pwrite(fileno(journal->stream), bytes + done, length - done,
                                       journal->end + (off_t)done);
        if (written < 0 && errno != EINTR)
            return errno;
        done += written > 0 ? (size_t)written : 0;
    }
    journal->end += (off_t)length;
    return 0;
}

/* Drops what follows, from the file and from the stream's buffer. */
static bool cut_at(Context *context, Journal *journal, off_t end) {
    fflush(journal->stream);
    journal->end = end;
    journal->position = -1;
    return ftruncate(fileno(journal->stream), end) == 0 ||
           fail_for_errno(context, journal, STATUS_UNDECIDED, "written");
}

static bool begin(Context *context, Arena *arena, Journal *journal) {
    const Facts facts = journal->plan->facts;
    Bytes head = {0};
    bytes_append(arena, &head, FIRST_LINE, strlen(FIRST_LINE));
    for (const Fact *fact = facts.facts; fact < facts.facts + facts.count; fact++)
        record_write_line(arena, &head,
                          (Fields){(const char *[]){fact->kind, fact->key, fact->value}, 3});
    const char *count = text_format(arena, "%d", journal->plan->point_count);
    record_write_line(arena, &head, (Fields){(const char *[]){"points", count}, 2});
    if (!cut_at(context, journal, 0))
        return false;
    errno = write_at_end(journal, head.start, head.length);
    return errno == 0 || fail_for_errno(context, journal, STATUS_UNDECIDED, "written");
}

static bool check_format(Context *context, Journal *journal, bool restart) {
    char start[sizeof FIRST_LINE] = {0};
    const size_t length = fread(start, 1, strlen(FIRST_LINE), journal->stream);
    if (ferror(journal->stream))
        return fail_for_errno(context, journal, STATUS_BAD_INPUT, "read");
    journal->position = (off_t)length;
    if (memcmp(start, FIRST_LINE, length) == 0)
        return true;
    const size_t signed_length = strlen(SIGNATURE);
    if (memcmp(start, SIGNATURE, signed_length) != 0 || !strspn(start + signed_length, "123456789"))
        return context_fail(context, STATUS_BAD_INPUT,
                            "%s: not a saved sweep; choose another --save FILE", journal->path);
    return restart ||
           context_fail(context, STATUS_BAD_INPUT, "%s: saved in the format of a later hopflab; %s",
                        journal->path, REMEDY);
}

/* False with no error if the file ends among them, as when a sweep was killed at its start. */
static bool read_facts(Context *context, Arena *arena, Journal *journal, Facts *facts) {
    for (Fields fields; next_line(arena, journal, &fields);) {
        if (fields.count == 2 && text_equal(fields.texts[0], "points"))
            return true;
        if (fields.count != 3)
            return context_fail(context, STATUS_BAD_INPUT, "%s:%d: the line is damaged; %s",
                                journal->path, facts->count + 2, REMEDY);
        facts_add(arena, facts,
                  (Fact){text_copy(arena, fields.texts[0]), text_copy(arena, fields.texts[1]),
                         text_copy(arena, fields.texts[2])});
    }
    return !feof(journal->stream) && fail_for_errno(context, journal, STATUS_BAD_INPUT, "read");
}

static int find_heading(const Journal *journal, const char *checksum) {
    for (int i = 0; i < journal->heading_count; i++)
        if (text_equal(journal->headings[i].checksum, checksum))
            return i;
    return -1;
}

static bool read_point(Arena *arena, const Journal *journal, Fields fields, Record *record,
                       int *heading) {
    if (!record_read(arena, fields, journal->plan->axis_count, record) ||
        record->point >= journal->plan->point_count)
        return false;
    *heading = find_heading(journal, record->columns);
    return *heading < 0 ? !*record->columns && record->cell_count == 0
                        : record->cell_count % journal->headings[*heading].count == 0;
}

/* False if the line is damaged. Running out of memory is no lasting result, so `resuming` leaves
   such a point to be tried again. */
static bool index_line(Arena *arena, Arena *scratch, Journal *journal, Fields fields, off_t place,
                       bool resuming) {
    Record record;
    int index;
    if (read_point(scratch, journal, fields, &record, &index)) {
        if (resuming && text_equal(record.reason, CONTEXT_OUT_OF_MEMORY))
            return true;
        journal->saved_count += journal->places[record.point] == 0;
        journal->places[record.point] = place;
        if (index >= 0 && record.point < journal->headings[index].first_point)
            journal->headings[index].first_point = record.point;
        return true;
    }
    if (fields.count > 0 && find_heading(journal, journal->line) >= 0)
        return true;
    Heading heading = {text_slice(arena, journal->line, strnlen(journal->line, CHECKSUM_LENGTH)),
                       .first_point = INT_MAX};
    if (!record_read_columns(arena, fields, &heading.columns, &heading.count))
        return false;
    *APPEND(arena, journal->headings, journal->heading_count) = heading;
    return true;
}

/* From the present position to the last whole line. */
static bool index_lines(Context *context, Arena *arena, Journal *journal, bool resuming) {
    int damaged = 0;
    for (bool more = true; more;) {
        Arena *scratch = arena_open(arena);
        const off_t place = journal->position;
        Fields fields;
        more = next_line(scratch, journal, &fields);
        damaged += more && !index_line(arena, scratch, journal, fields, place, resuming);
        arena_close(scratch);
    }
    if (!feof(journal->stream))
        return fail_for_errno(context, journal, STATUS_UNDECIDED, "read");
    if (damaged > 0 && resuming)
        context_note(context, "%s: passed over %d damaged line%s", journal->path, damaged,
                     damaged > 1 ? "s" : "");
    return true;
}

static bool take_up(Context *context, Arena *arena, Journal *journal, Facts saved) {
    const char *difference = facts_difference(arena, saved, journal->plan->facts);
    if (difference)
        return context_fail(context, STATUS_BAD_INPUT, "%s cannot be resumed, since %s; %s",
                            journal->path, difference, REMEDY);
    return index_lines(context, arena, journal, true) &&
           cut_at(context, journal, journal->position);
}

Journal *journal_open(Context *context, Arena *arena, JournalPlace place, const SweepPlan *plan) {
    Journal *journal = arena_allocate_owning(arena, 1, sizeof(Journal), release);
    *journal =
        (Journal){.path = place.path, .plan = plan, .places = NEW(arena, off_t, plan->point_count)};
    const bool opened = place.path ? open_locked(context, journal)
                                   : open_temporary(context, journal, place.resumable);
    if (!opened || !check_format(context, journal, place.restart))
        return NULL;
    Facts saved = {0};
    if (!place.restart && read_facts(context, arena, journal, &saved))
        take_up(context, arena, journal, saved);
    else if (!context->error)
        begin(context, arena, journal);
    journal->indexed = journal->end;
    return context->error ? NULL : journal;
}

int journal_add(Journal *journal, const char *bytes, size_t length) {
    size_t known = record_columns_length(bytes, length);
    if (known > 0 && memcmp(bytes, journal->last_columns, CHECKSUM_LENGTH) != 0) {
        memcpy(journal->last_columns, bytes, CHECKSUM_LENGTH);
        known = 0;
    }
    return write_at_end(journal, bytes + known, length - known);
}

int journal_flush(const Journal *journal) {
    return journal->nameless || fsync(fileno(journal->stream)) == 0 || errno == EINVAL ? 0 : errno;
}

static bool fail_as_changed(Context *context, const Journal *journal) {
    return context_fail(context, STATUS_UNDECIDED,
                        "%s: something else changed this file while the sweep ran", journal->path);
}

bool journal_complete(Context *context, Arena *arena, Journal *journal) {
    move_to(journal, journal->indexed);
    return index_lines(context, arena, journal, false) &&
           (journal->saved_count == journal->plan->point_count ||
            fail_as_changed(context, journal));
}

bool journal_read(Context *context, Arena *scratch, Journal *journal, int point, Record *record,
                  int *heading) {
    move_to(journal, journal->places[point]);
    Fields fields;
    if (next_line(scratch, journal, &fields) &&
        read_point(scratch, journal, fields, record, heading) && record->point == point)
        return true;
    return ferror(journal->stream) ? fail_for_errno(context, journal, STATUS_UNDECIDED, "read")
                                   : fail_as_changed(context, journal);
}
