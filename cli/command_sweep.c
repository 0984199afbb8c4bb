#include "cli/request_read.h"
#include "cli/sweep_ranks.h"
#include "cli/sweep_sketch.h"
#include "cli/sweep_summary.h"
#include "cli/sweep_table.h"

#include <sys/stat.h>
#include <unistd.h>

static const Option OPTION_SAVE = {"--save", "FILE",
                                   "save the points in FILE as they come, and keep it;\n"
                                   "go on from those that it holds",
                                   false};
static const Option OPTION_RESTART = {"--restart", NULL, "discard the points that are saved",
                                      false};
static const Option OPTION_NOTES = {"--notes", NULL, "add a column with each point's notes", false};
static const Option OPTION_NO_MPI = {"--no-mpi", NULL, "work alone, even under mpirun or srun",
                                     false};

typedef struct {
    const Request *request;
    SweepPlan plan;
    FigureChoice choice;
    Journal *journal;
} Sweep;

/* The file of --save; or else one beside the table or the figure; or else NULL. */
static const char *save_path(Arena *arena, const Request *request) {
    const Option *const options[] = {&OPTION_OUTPUT, &OPTION_PLOT};
    const char *path = request_value(request, &OPTION_SAVE);
    for (int i = 0; i < LENGTH(options) && !path && request->writer; i++) {
        const char *output = request_value(request, options[i]);
        struct stat file;
        if (output && !text_equal(output, "/dev/stdout") &&
            (stat(output, &file) != 0 || S_ISREG(file.st_mode)))
            path = text_format(arena, "%s.sweep", output);
    }
    return path;
}

static bool open_journal(Context *context, Arena *arena, Sweep *sweep) {
    const Request *request = sweep->request;
    const char *path = save_path(context->arena, request);
    if (path && !request_check_further_file(context, request, &OPTION_SAVE, path))
        return false;
    const JournalPlace place = {.path = path,
                                .resumable = request->writer != NULL,
                                .restart = request_value(request, &OPTION_RESTART) != NULL};
    sweep->journal = journal_open(context, arena, place, &sweep->plan);
    if (sweep->journal && sweep->journal->saved_count > 0)
        context_note(context, "%s held %d of the %d points", sweep->journal->path,
                     sweep->journal->saved_count, sweep->plan.point_count);
    return sweep->journal != NULL;
}

/* False on all ranks but 0, which have nothing to show. */
static bool compute(Context *context, Arena *arena, Sweep *sweep) {
    const Request *request = sweep->request;
    Ranks ranks = {0};
    if (request->writer && !request_value(request, &OPTION_NO_MPI) && !ranks_join(context, &ranks))
        return false;
    const bool ready = sweep_plan_read(context, request, &sweep->plan) &&
                       figure_choice_read(context, request, &sweep->plan, &sweep->choice);
    if (ranks.world.rank > 0) {
        ranks_follow(context, &ranks, &sweep->plan, &sweep->choice.inspector);
        return false;
    }
    if (ready)
        open_journal(context, arena, sweep);
    JournalDesk desk = journal_desk_new(sweep->journal, progress_start(request, "sweep"));
    ranks_lead(context, &ranks, &desk, &sweep->plan, &sweep->choice.inspector);
    return journal_desk_finish(context, &desk) && !context->error &&
           journal_complete(context, arena, sweep->journal);
}

/* A mistake such as a missing option makes every point fail alike. It is an error and no result,
   and must leave no file behind that would refuse the corrected command. */
static bool check_command_line(Context *context, Arena *arena, const Sweep *sweep) {
    Journal *journal = sweep->journal;
    const char *first = NULL;
    bool alike = journal->heading_count == 0;
    for (int point = 0; alike && point < sweep->plan.point_count; point++) {
        Arena *scratch = arena_open(arena);
        Record record;
        if (!journal_read(context, scratch, journal, point, &record, &(int){0}))
            return false;
        first = first ? first : text_copy(arena, record.reason);
        alike = text_equal(record.reason, first);
        arena_close(scratch);
    }
    if (!alike || !sweep_plan_is_refused(arena, &sweep->plan, first))
        return true;
    if (!journal->nameless)
        unlink(journal->path);
    return context_fail(context, STATUS_BAD_INPUT, "%s", first);
}

static bool measure(Context *context, const SweepTable *table, TableWriter *writer) {
    for (int point = 0; point < table->journal->plan->point_count; point++) {
        Arena *scratch = arena_open(context->arena);
        const Table *rows = sweep_table_rows(context, scratch, table, point, &(Record){0});
        if (!rows)
            return false;
        table_write_expect(writer, rows);
        arena_close(scratch);
    }
    return true;
}

/* The rows go to the request's writer if it has one, and else into the result's table. */
static bool present(Context *context, const Sweep *sweep, Result *result) {
    const Request *request = sweep->request;
    TableWriter *writer = request->writer;
    const SweepTable table = sweep_table_new(context->arena, sweep->journal,
                                             request_value(request, &OPTION_NOTES) != NULL);
    result->table = COPY(context->arena, Table, table.header, 1);
    if (writer)
        table_write_expect(writer, table.header);
    if (writer && table_write_is_aligned(writer) && !measure(context, &table, writer))
        return false;
    Summary summary = {.arena = context->arena, .plan = &sweep->plan};
    Sketch *sketch = request->wants_figure ? sketch_new(context, &sweep->choice, &table) : NULL;
    for (int point = 0; point < sweep->plan.point_count && !context->error; point++) {
        Arena *scratch = arena_open(context->arena);
        Record record;
        Table *rows = sweep_table_rows(context, scratch, &table, point, &record);
        if (!rows)
            return false;
        summary_add(&summary, &record);
        if (sketch)
            sketch_add(sketch, &record, rows);
        if (writer)
            table_write_piece(writer, rows);
        else
            table_add_copies(result->table, rows);
        arena_close(scratch);
    }
    if (context->error)
        return false;
    summary_tell(context, &summary, table.with_notes);
    if (sketch)
        result->figure = sketch_figure(sketch, request->title);
    return true;
}

static bool run(Context *context, const Request *request, Result *result) {
    Arena *arena = arena_open(context->arena);
    Sweep sweep = {.request = request};
    const bool done = compute(context, arena, &sweep) &&
                      check_command_line(context, arena, &sweep) &&
                      present(context, &sweep, result);
    /* A file that nobody asked for stays, and stays locked, until the output is written. */
    if (done && !sweep.journal->nameless && !request_value(request, &OPTION_SAVE))
        result->spent_file = sweep.journal->path;
    else
        arena_close(arena);
    return done;
}

const Command COMMAND_SWEEP = {
    .name = "sweep",
    .summary = "another command over a grid of parameters, on all cores",
    .usage = "COMMAND MODEL --vary NAME=FROM:TO:COUNT",
    .description =
        "Runs a command, with its own options, at every point of a grid. The table has\n"
        "the axes, the command's columns, and each point's status: ok, empty, against,\n"
        "undecided or failed, with the reason. The figure is a heat map, or a graph if\n"
        "there is one axis.\n"
        "\n"
        "Points are saved as they come, and the same command resumes a sweep that was\n"
        "stopped. Until the end they lie in FILE.sweep with --output FILE or --plot FILE,\n"
        "and else in TMPDIR. Under mpirun or srun, the processes share the points.\n",
    .example = "sweep hopf fear --vary K=0.5:2:4 --vary tau=0:11",
    .operand = OPERAND_WORD,
    .runs_others = true,
    .sweeps = true,
    .options = (const Option *const[]){&OPTION_AXIS, &OPTION_SET, &OPTION_SAVE, &OPTION_RESTART,
                                       &OPTION_NOTES, &OPTION_NO_MPI, PLOT_OPTIONS, &OPTION_COLUMN,
                                       &OPTION_WHERE, &OPTION_PICK, NULL},
    .run = run,
};
