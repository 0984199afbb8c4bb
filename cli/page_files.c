#include "cli/page_files.h"

#include "cli/request_read.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

const Option OPTION_PAGE = {"--output", "DIR",
                            "the folder for the page, its figures and tables;\n"
                            "a name ending in .html writes the page alone",
                            false};

const char *page_file_stem(Arena *arena, const char *kind, int number, const char *label) {
    enum { LONGEST = 40 };
    char words[LONGEST + 2] = "-";
    int length = 1;
    for (; *label && length <= LONGEST; label++) {
        if ((unsigned char)*label < 0x80 && isalnum((unsigned char)*label))
            words[length++] = (char)tolower((unsigned char)*label);
        else if (words[length - 1] != '-')
            words[length++] = '-';
    }
    return text_format(arena, "%s-%02d%.*s", kind, number, length - (words[length - 1] == '-'),
                       words);
}

/* The folder may have come with the claims file, so a link in it is replaced and never followed. */
static bool open_in_folder(const PageFiles *files, const char *name, OutputFile *file) {
    const char *path = text_format(files->context->arena, "%s/%s", files->folder, name);
    struct stat old;
    if (lstat(path, &old) == 0 && !S_ISREG(old.st_mode) && unlink(path) != 0)
        return context_fail(files->context, STATUS_BAD_INPUT, "%s: cannot be replaced: %s", path,
                            strerror(errno));
    return output_file_open(files->context, file, path);
}

static bool make_folders(Context *context, const char *folder) {
    for (size_t end = 1; folder[end - 1]; end++) {
        if (folder[end] && folder[end] != '/')
            continue;
        const char *path = text_slice(context->arena, folder, end);
        struct stat old;
        if ((stat(path, &old) != 0 || !S_ISDIR(old.st_mode)) && mkdir(path, 0777) != 0 &&
            (errno != EEXIST || stat(path, &old) != 0 || !S_ISDIR(old.st_mode)))
            return context_fail(context, STATUS_BAD_INPUT, "%s: the folder cannot be made: %s",
                                path, strerror(errno));
    }
    return true;
}

static const char *usual_folder(Context *context, const char *operand, const char *ending) {
    const char *slash = strrchr(operand, '/'), *name = slash ? slash + 1 : operand;
    const char *dot = strrchr(name, '.');
    const char *folder =
        text_format(context->arena, "%.*s%s",
                    (int)(dot && dot > name ? (size_t)(dot - name) : strlen(name)), name, ending);
    struct stat old;
    if (lstat(folder, &old) == 0 && S_ISLNK(old.st_mode))
        context_fail(context, STATUS_BAD_INPUT, "%s is a link; name the folder with --output",
                     folder);
    return folder;
}

bool page_files_open(Context *context, const Request *request, const char *ending,
                     PageFiles *files) {
    *files = (PageFiles){.context = context};
    const char *given = request_value(request, &OPTION_PAGE);
    const char *path = given ? given : usual_folder(context, request->operand, ending);
    const char *dot = strrchr(path, '.');
    if (context->error || !*path)
        return context_fail(context, STATUS_BAD_INPUT, "--output needs a name");
    if (dot && strcasecmp(dot, ".html") == 0)
        return request_is_input(request, path)
                   ? context_fail(context, STATUS_BAD_INPUT,
                                  "--output %s would overwrite the input", path)
                   : output_file_open(context, &files->page, path);
    size_t length = strlen(path);
    while (length > 1 && path[length - 1] == '/')
        length--;
    files->folder = text_slice(context->arena, path, length);
    return make_folders(context, files->folder) &&
           open_in_folder(files, "index.html", &files->page);
}

static bool open_beside(const PageFiles *files, const char *stem, const char *format,
                        OutputFile *file) {
    return files->folder && !files->context->error &&
           open_in_folder(files, text_format(files->context->arena, "%s.%s", stem, format), file);
}

const char *page_save_picture(const PageFiles *files, const char *stem, Picture picture) {
    OutputFile file = {0};
    if (!open_beside(files, stem, picture.format, &file))
        return NULL;
    fwrite(picture.bytes, 1, picture.length, file.stream);
    return output_file_commit(files->context, &file) ? file.path : NULL;
}

const char *page_save_table(const PageFiles *files, const char *stem, const Table *table) {
    OutputFile file = {0};
    if (!open_beside(files, stem, "csv", &file))
        return NULL;
    table_write(file.stream, FORMAT_CSV, table);
    return output_file_commit(files->context, &file) ? file.path : NULL;
}
