/* The state of one job: its memory, its status, and what it has to tell the user. */
#ifndef CORE_CONTEXT_H
#define CORE_CONTEXT_H

#include "core/arena.h"
#include "core/text.h"

#include <stdbool.h>

/* The values are the program's exit statuses. */
typedef enum {
    STATUS_OK = 0,
    STATUS_CHECK_FAILED = 1,
    STATUS_BAD_INPUT = 2,
    STATUS_UNDECIDED = 3,
} Status;

/* A place in a file. With line 0, `file` alone names the origin, such as "--set". */
typedef struct {
    const char *file;
    int line, column;
} Place;

typedef struct {
    Arena *arena; /* lives as long as the context */
    Status status;
    const char *error; /* why the job stopped, or NULL */
    const char **notes;
    int note_count;
    int threads; /* the most that the job may use; 0 leaves it to OpenMP */
    jmp_buf exhausted;
} Context;

/* A piece of work for context_guard. Embed it as the first member of a struct with the data. */
typedef struct Job {
    void (*run)(struct Job *self, Context *context);
} Job;

/* NULL if there is no memory. */
Context *context_new(void);
void context_free(Context *context);

/* A further context, which is freed when the arena closes. */
Context *context_open(Arena *arena);

/* The error of a job whose memory ran out. */
extern const char CONTEXT_OUT_OF_MEMORY[];

/* Runs the job, and turns exhausted memory into an error. Allocate only inside such a job. */
Status context_guard(Context *context, Job *job);

/* Stop the job: record the first error and return false, for `return context_fail(...)`. */
bool context_fail(Context *context, Status status, const char *format, ...) PRINTF_LIKE(3);
bool context_fail_at(Context *context, Place place, const char *format, ...) PRINTF_LIKE(3);

/* Tells the user something. A repeated note is kept once. */
void context_note(Context *context, const char *format, ...) PRINTF_LIKE(2);

/* Says which part of the answer is missing. The job goes on, and ends as STATUS_UNDECIDED. */
void context_undecided(Context *context, const char *format, ...) PRINTF_LIKE(2);

/* The part that such a note names, or NULL for any other note. */
const char *context_undecided_part(const char *note);

/* Takes this status unless the job has a graver one: undecided, then a failed check, then bad
   input. */
void context_worsen(Context *context, Status status);

/* For work whose failure does not stop the job. Ending the trial puts the status and the error back
   as they were at its beginning, and returns the trial's own error or NULL. Its notes stay. */
typedef struct {
    Status status;
    const char *error;
} ContextTrial;

ContextTrial context_begin_trial(Context *context);
const char *context_end_trial(Context *context, ContextTrial trial);

#endif
