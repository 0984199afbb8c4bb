#include "plots/gnuplot.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ; // NOLINT(readability-redundant-declaration): not every unistd.h has it

#define HOW_TO_INSTALL                                                                             \
    "'sudo apt-get install gnuplot-nox fonts-liberation' on Debian and Ubuntu, 'sudo dnf install " \
    "gnuplot' on Fedora, 'brew install gnuplot' on macOS"

/* Fed through a pipe, gnuplot goes on after an error and may still exit with 0. So it is asked. */
#define FAULT "error in the script: "
static const char LAST_COMMAND[] = "if (GPVAL_ERRNO) { print \"" FAULT "\" . GPVAL_ERRMSG }\n";

/* With it, a child that another thread starts at that moment cannot hold the pipes open. */
#ifndef SOCK_CLOEXEC
#define SOCK_CLOEXEC 0
#endif

/* Standard input, output and error, each at the index of its descriptor. */
enum { CHANNELS = 3, CHUNK = 1 << 14 };

static void close_channel(struct pollfd *channel) {
    if (channel->fd >= 0)
        close(channel->fd);
    channel->fd = -1;
}

/* It lives in an arena, so that running out of memory leaves no process and no descriptor. */
typedef struct {
    pid_t id; /* 0 unless it runs */
    struct pollfd channels[CHANNELS];
    int status;
} Child;

static void end_child(void *items, size_t count) {
    (void)count;
    Child *child = items;
    if (child->id == 0)
        return;
    for (int i = 0; i < CHANNELS; i++)
        close_channel(&child->channels[i]);
    while (waitpid(child->id, &child->status, 0) < 0 && errno == EINTR)
        continue;
    child->id = 0;
}

/* Returns 0 or an errno. The pipes are sockets, to which one can write without risking SIGPIPE. */
static int start(pid_t *child, struct pollfd ours[CHANNELS]) {
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    struct pollfd theirs[CHANNELS];
    for (int i = 0; i < CHANNELS; i++) {
        int ends[2] = {-1, -1};
        if (!error && socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
            error = errno;
        ours[i] = (struct pollfd){.fd = ends[0], .events = i == STDIN_FILENO ? POLLOUT : POLLIN};
        theirs[i].fd = ends[1];
        if (error)
            continue;
        fcntl(ends[0], F_SETFD, FD_CLOEXEC);
        fcntl(ends[0], F_SETFL, O_NONBLOCK);
        fcntl(ends[1], F_SETFD, FD_CLOEXEC);
        error = posix_spawn_file_actions_adddup2(&actions, ends[1], i);
    }
    /* gnuplot reads its own standard input a byte at a time: seconds, for a heat map. */
    char *const words[] = {"gnuplot", "--default-settings", "-e", "load '< command -p cat'", NULL};
    if (!error)
        error = posix_spawnp(child, words[0], &actions, NULL, words, environ);
    posix_spawn_file_actions_destroy(&actions);
    for (int i = 0; i < CHANNELS; i++) {
        close_channel(&theirs[i]);
        if (error)
            close_channel(&ours[i]);
    }
    return error;
}

static bool may_retry(ssize_t result) {
    return result < 0 && (errno == EINTR || errno == EAGAIN);
}

static void receive(Arena *arena, struct pollfd *channel, Bytes *bytes) {
    if (!channel->revents)
        return;
    char chunk[CHUNK];
    const ssize_t length = read(channel->fd, chunk, sizeof chunk);
    if (length > 0)
        bytes_append(arena, bytes, chunk, (size_t)length);
    else if (!may_retry(length))
        close_channel(channel);
}

/* Writes and reads by turns, so that neither side can wait on a full pipe. */
static void converse(Arena *arena, struct pollfd channels[CHANNELS], const char *script,
                     Bytes *picture, Bytes *complaints) {
    const char *end = script + strlen(script);
    while (channels[STDOUT_FILENO].fd >= 0 || channels[STDERR_FILENO].fd >= 0) {
        if (poll(channels, CHANNELS, -1) < 0) {
            if (may_retry(-1))
                continue;
            break;
        }
        if (channels[STDIN_FILENO].revents) {
            const ssize_t sent =
                send(channels[STDIN_FILENO].fd, script, (size_t)(end - script), MSG_NOSIGNAL);
            script += sent > 0 ? sent : 0;
            if (script == end || (sent < 0 && !may_retry(sent)))
                close_channel(&channels[STDIN_FILENO]);
        }
        receive(arena, &channels[STDOUT_FILENO], picture);
        receive(arena, &channels[STDERR_FILENO], complaints);
    }
}

/* gnuplot echoes the faulty command, and gives the cause last. */
static const char *last_line(Bytes complaints) {
    while (complaints.length > 0 && isspace((unsigned char)complaints.start[complaints.length - 1]))
        complaints.start[--complaints.length] = '\0';
    const char *line = strrchr(complaints.start, '\n');
    line = line ? line + 1 : complaints.start;
    return *line ? line + strspn(line, " \t") : "it gave no reason";
}

static bool check_exit(Context *context, int status, const char *format, Bytes picture,
                       Bytes complaints) {
    if (strstr(complaints.start, "ambiguous terminal"))
        return context_fail(context, STATUS_UNDECIDED,
                            "no figure: this gnuplot cannot write %s files. Try another format, or "
                            "install one built with cairo: " HOW_TO_INSTALL,
                            format);
    if (WIFSIGNALED(status))
        return context_fail(context, STATUS_UNDECIDED, "no figure: gnuplot was stopped: %s",
                            strsignal(WTERMSIG(status)));
    if (WEXITSTATUS(status) != 0 || picture.length == 0 || strstr(complaints.start, FAULT))
        return context_fail(context, STATUS_UNDECIDED,
                            "no figure: gnuplot failed (version 5.2 or later is needed): %s",
                            last_line(complaints));
    return true;
}

bool gnuplot_run(Context *context, const char *script, const char *format, Bytes *picture) {
    Child *child = arena_allocate_owning(context->arena, 1, sizeof *child, end_child);
    pid_t id = 0;
    const int error = start(&id, child->channels);
    if (error == ENOENT)
        return context_fail(context, STATUS_UNDECIDED,
                            "no figure: gnuplot was not found. Install it with " HOW_TO_INSTALL);
    if (error)
        return context_fail(context, STATUS_UNDECIDED, "no figure: gnuplot cannot be started: %s",
                            strerror(error));
    child->id = id;
    Bytes complaints = {0};
    bytes_append(context->arena, &complaints, "", 0);
    converse(context->arena, child->channels,
             text_format(context->arena, "%s%s", script, LAST_COMMAND), picture, &complaints);
    end_child(child, 1);
    return check_exit(context, child->status, format, *picture, complaints);
}
