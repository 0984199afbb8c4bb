#include "cli/progress.h"

#include <math.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 24, LONGEST_STEP = 60 };
static const double FIRST_WAIT = 0.5, WAIT = 0.1;

double progress_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

Progress progress_start(const Request *request, const char *label) {
    return (Progress){label, request->writer && isatty(STDERR_FILENO), false, progress_clock(), 0,
                      0};
}

static void write_time_left(double left) {
    if (left < 100)
        fprintf(stderr, "%.0f s left", ceil(left));
    else if (left < 6000)
        fprintf(stderr, "%.0f min left", left / 60);
    else if (left < 3.6e6)
        fprintf(stderr, "%.1f h left", left / 3600);
}

void progress_update(Progress *progress, double done) {
    if (!progress->enabled)
        return;
    const double now = progress_clock(), spent = now - progress->started;
    if (spent < FIRST_WAIT || now - progress->last_drawn < WAIT)
        return;
    char bar[BAR_WIDTH + 1] = {0};
    for (int i = 0; i < BAR_WIDTH; i++)
        bar[i] = i + 1 <= done * BAR_WIDTH ? '#' : '.';
    fprintf(stderr, "\r%s [%s] %2.0f%%  ", progress->label, bar, floor(100 * done));
    if (done > progress->done_before)
        write_time_left(spent * (1 - done) / (done - progress->done_before));
    fputs("\033[K", stderr);
    progress->shown = true;
    progress->last_drawn = now;
}

void progress_name_step(Progress *progress, const char *step) {
    if (!progress->enabled)
        return;
    fprintf(stderr, "\r%s: %.*s\033[K", progress->label, LONGEST_STEP, step);
    progress->shown = true;
}

void progress_erase(Progress *progress) {
    if (progress->shown)
        fputs("\r\033[K", stderr);
    progress->shown = false;
}
