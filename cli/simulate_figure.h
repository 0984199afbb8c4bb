/* The figure of `simulate`: which view, and what must be recorded for it. */
#ifndef CLI_SIMULATE_FIGURE_H
#define CLI_SIMULATE_FIGURE_H

#include "cli/request.h"
#include "pde/recording.h"
#include "plots/figure.h"

extern const Option OPTION_VIEW;

typedef enum { VIEW_MAP, VIEW_SURFACE, VIEW_SERIES, VIEW_PHASE, VIEW_SERIES_AND_PHASE } View;

/* The view that was asked for, or the one that suits the model. */
bool simulate_read_view(Context *context, const Request *request, const Model *model, View *view);

Recording simulate_recording(Arena *arena, Integrator *run, View view, FieldAxis axis, double from,
                             double to);
Figure *simulate_figure(Arena *arena, const char *title, View view, const Recording *recording);

#endif
