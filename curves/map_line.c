#include "curves/map_line.h"

#include "analysis/linearisation.h"

#include <string.h>

Node map_exact_value(const Map *map, int axis, double numerator, double denominator) {
    Tape *tape = map->system->tape;
    const Range *range = &map->system->ranges[axis];
    const Node share =
        tape_divide(tape, tape_double(tape, numerator), tape_double(tape, denominator));
    return tape_add(
        tape, range->from_exactly,
        tape_multiply(tape, share, tape_subtract(tape, range->to_exactly, range->from_exactly)));
}

void map_line_point(const MapLine *line, const double *own, double *point) {
    const int n = line->system->variable_count;
    const double varied = own[n];
    for (int i = 0; i < n; i++)
        point[i] = own[i];
    point[n + line->held] = line->value;
    point[n + !line->held] = varied;
}

Face *map_line_face(const MapLine *line, const Arc *arc) {
    return face_get(line->map->system, arc->track->face->zero, arc->track->face->positive);
}

MapLine *map_line_new(Map *map, int held, Node value) {
    const System *whole = map->system;
    Arena *arena = arena_open(whole->arena);
    MapLine *line = NEW(arena, MapLine, 1);
    *line = (MapLine){map, {.arena = arena}, .held = held, .value = tape_value(whole->tape, value)};
    Model *model = COPY(arena, Model, whole->unbound, 1);
    model->parameters = COPY(arena, Parameter, model->parameters, model->parameter_count);
    model->parameters[whole->ranges[held].parameter].value = value;
    line->system = system_new(&line->context, model, &whole->ranges[!held], 1);
    return line;
}

/* A doubt is passed on with its place, and only the first few: lines side by side share them. */
void map_line_close(MapLine *line, bool report) {
    enum { MOST_NOTES = 6 };
    static const char DOUBT[] = "undecided: ";
    const System *whole = line->map->system;
    for (int k = 0; report && k < line->context.note_count; k++) {
        const char *note = line->context.notes[k];
        if (strncmp(note, DOUBT, strlen(DOUBT)) != 0)
            context_note(whole->context, "%s", note);
        else if (whole->context->note_count < MOST_NOTES || whole->context->status == STATUS_OK)
            context_undecided(whole->context, "at %s = %.8g: %s", whole->ranges[line->held].name,
                              line->value, note + strlen(DOUBT));
    }
    arena_close(line->context.arena);
}

int map_last_mode(Map *map, const Pencil *pencil) {
    const ModeBound bound = bounds_modes(map->system->arena, pencil, 0);
    if (bound.kind == MODES_UNBOUNDED && map->query.highest_mode == MODES_AS_NEEDED)
        map->query.highest_mode = bound.last;
    if (bound.kind == MODES_UNBOUNDED && map->modes_are_cut)
        return map->query.highest_mode;
    map->modes_are_cut = map->modes_are_cut || bound.kind == MODES_UNBOUNDED;
    return linearisation_last_mode(&map->query, bound);
}
