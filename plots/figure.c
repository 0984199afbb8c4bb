#include "plots/figure.h"

#include "core/output_file.h"
#include "plots/gnuplot.h"
#include "plots/script.h"

#include <string.h>
#include <strings.h>

static const char *const FORMATS[] = {"png", "svg", "pdf"};

/* What follows the last dot of the file's name, or NULL. */
static const char *extension_of(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot && !strchr(dot, '/') ? dot + 1 : NULL;
}

static const char *format_of(const char *path) {
    const char *extension = extension_of(path);
    for (int i = 0; extension && i < LENGTH(FORMATS); i++)
        if (strcasecmp(extension, FORMATS[i]) == 0)
            return FORMATS[i];
    return NULL;
}

bool figure_check_path(Context *context, const char *path) {
    return format_of(path) ||
           context_fail(context, STATUS_BAD_INPUT,
                        "%s: the name of a figure must end in .png, .svg or .pdf", path);
}

static bool save(Context *context, const char *path, const char *bytes, size_t length) {
    OutputFile file;
    if (!output_file_open(context, &file, path))
        return false;
    fwrite(bytes, 1, length, file.stream);
    return output_file_commit(context, &file);
}

/* Where a script draws when no figure was named: fig.gp into fig.pdf, and never over itself. */
static const char *path_beside(Arena *arena, const char *script_path) {
    const char *extension = format_of(script_path) ? NULL : extension_of(script_path);
    const size_t length = extension ? (size_t)(extension - 1 - script_path) : strlen(script_path);
    return text_format(arena, "%s.pdf", text_slice(arena, script_path, length));
}

static bool keep_script(Context *context, const Figure *figure, const char *path,
                        const char *script_path) {
    if (!path)
        path = path_beside(context->arena, script_path);
    const char *script = script_for_file(context->arena, figure, path);
    return save(context, script_path, script, strlen(script));
}

static bool draw(Context *context, const Figure *figure, const char *format, Bytes *picture) {
    return gnuplot_run(context, script_for_pipe(context->arena, figure, format), format, picture);
}

bool figure_write(Context *context, const Figure *figure, const char *path,
                  const char *script_path) {
    if (path && !figure_check_path(context, path))
        return false;
    if (path && script_path && text_equal(path, script_path))
        return context_fail(context, STATUS_BAD_INPUT,
                            "%s: the figure and its script need a name each", path);
    if (script_path && !keep_script(context, figure, path, script_path))
        return false;
    Bytes picture = {0};
    return !path || (draw(context, figure, format_of(path), &picture) &&
                     save(context, path, picture.start, picture.length));
}

const char *figure_svg(Context *context, const Figure *figure) {
    Bytes picture = {0};
    if (!draw(context, figure, "svg", &picture))
        return NULL;
    const char *element = strstr(picture.start, "<svg");
    if (!element)
        context_fail(context, STATUS_UNDECIDED, "gnuplot's answer is no SVG picture");
    return element;
}

bool figure_picture(Context *context, const Figure *figure, Picture *picture) {
    enum { LARGEST_SVG = 400000 };
    const char *element = figure_svg(context, figure);
    if (!element)
        return false;
    *picture = (Picture){"svg", element, strlen(element)};
    Bytes png = {0};
    if (picture->length > LARGEST_SVG && !draw(context, figure, "png", &png))
        return false;
    if (png.length > 0 && png.length < picture->length)
        *picture = (Picture){"png", png.start, png.length};
    return true;
}
