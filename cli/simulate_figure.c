#include "cli/simulate_figure.h"

#include "plots/run_figures.h"

enum { MAP_TIMES = 900, MAP_POINTS = 201, SURFACE_TIMES = 300, SURFACE_POINTS = 121 };

const Option OPTION_VIEW = {"--view", "VIEW", "of the figure: map, surface, series or phase",
                            false};

static const char *const VIEW_NAMES[] = {[VIEW_MAP] = "map",
                                         [VIEW_SURFACE] = "surface",
                                         [VIEW_SERIES] = "series",
                                         [VIEW_PHASE] = "phase"};

bool simulate_read_view(Context *context, const Request *request, const Model *model, View *view) {
    const char *name = request_value(request, &OPTION_VIEW);
    const bool has_field = sample_default_axis(model) != FIELD_NONE;
    const bool has_plane =
        model->variable_count > 1 || problem_new(context->arena, model, true)->longest_delay > 0;
    *view = has_field ? VIEW_MAP : has_plane ? VIEW_SERIES_AND_PHASE : VIEW_SERIES;
    if (!name)
        return true;
    const int index = text_find(name, VIEW_NAMES, LENGTH(VIEW_NAMES));
    *view = (View)(index < 0 ? 0 : index);
    const char *fault = index < 0                ? "the views are map, surface, series and phase"
                        : !request->wants_figure ? "it needs --plot FILE"
                        : *view <= VIEW_SURFACE && !has_field
                            ? "the model has no 'domain' or 'ages'"
                        : *view == VIEW_PHASE && !has_plane ? "it needs two variables, or a delay"
                                                            : NULL;
    return !fault || context_fail(context, STATUS_BAD_INPUT, "--view %s: %s", name, fault);
}

Recording simulate_recording(Arena *arena, Integrator *run, View view, FieldAxis axis, double from,
                             double to) {
    const Schedule schedule = {from, to, view == VIEW_MAP ? MAP_TIMES : SURFACE_TIMES, 0};
    const FieldPoints points = {view <= VIEW_SURFACE ? axis : FIELD_NONE,
                                view == VIEW_MAP ? MAP_POINTS : SURFACE_POINTS};
    return recording_new(arena, run, schedule, points);
}

Figure *simulate_figure(Arena *arena, const char *title, View view, const Recording *recording) {
    const Problem *problem = integrator_problem(recording->run);
    const Model *model = problem->model;
    bool *aged = NEW(arena, bool, model->variable_count);
    for (int i = 0; i < model->variable_count; i++)
        aged[i] = problem_is_total(problem, i);
    const RunTables tables = {recording->series,
                              recording->orbit,
                              recording->field,
                              problem->longest_delay,
                              sample_default_axis(model) == FIELD_SPACE,
                              aged};
    switch (view) {
    case VIEW_MAP:
        return figure_run_map(arena, title, tables);
    case VIEW_SURFACE:
        return figure_run_surface(arena, title, tables);
    case VIEW_PHASE:
        return figure_run_portrait(arena, title, tables);
    default:
        return figure_run_series(arena, title, tables, view == VIEW_SERIES_AND_PHASE);
    }
}
