#include "plots/figure.h"

bool figure_check_path(Context *context, const char *path) {
    return context_fail(context, STATUS_UNDECIDED, "%s: this build draws no figures", path);
}

bool figure_write(Context *context, const Figure *figure, const char *path,
                  const char *script_path) {
    (void)figure;
    return figure_check_path(context, path ? path : script_path);
}
