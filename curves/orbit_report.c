#include "curves/orbit_report.h"

#include "curves/orbit_offshoots.h"

/* A solution at a given value is computed again, this many times more accurately. */
static const double REFINEMENT = 100, FINEST_TOLERANCE = 1e-12;

static OrbitPoint *add_point(const OrbitReport *report, OrbitPoint point) {
    OrbitCurve *curve = report->curve;
    OrbitPoint *slot =
        APPEND(report->family->query->system->arena, curve->points, curve->point_count);
    *slot = point;
    return slot;
}

static void add_gap(const OrbitReport *report, const char *text) {
    *APPEND(report->family->query->system->arena, report->curve->gaps, report->curve->gap_count) =
        text;
}

static bool lists_stations(const OrbitReport *report) {
    return report->curve && isnan(report->options->at);
}

static OrbitPoint *last_point(const OrbitReport *report) {
    return lists_stations(report) && report->curve->point_count > 0
               ? &report->curve->points[report->curve->point_count - 1]
               : NULL;
}

static OrbitPoint point_of(const OrbitFamily *family, const OrbitStation *station) {
    const System *system = family->query->system;
    OrbitPoint point =
        orbit_point(system->arena, family, station->solution.orbit, family->tolerance);
    orbit_point_set_spectrum(family, &station->spectrum, &point);
    return point;
}

bool report_needs_spectra(const OrbitReport *report) {
    return lists_stations(report) || (report->curve && report->options->depth > 0);
}

void report_limit(const OrbitReport *report, const Orbit *orbit, double error, const char *event) {
    if (!lists_stations(report))
        return;
    OrbitPoint point =
        orbit_point(report->family->query->system->arena, report->family, orbit, error);
    const OrbitPoint *before = last_point(report);
    point.event = event;
    if (before) {
        point.stability = before->stability;
        point.unstable = before->unstable;
    }
    add_point(report, point);
}

void report_ending(const OrbitReport *report, const char *event) {
    OrbitPoint *last = last_point(report);
    if (last && !*last->event)
        last->event = event;
}

/* An event's stability is that of the stretch which follows it. */
static void report_event(Arena *arena, const OrbitReport *report, const OrbitEvent *event,
                         int unstable_before, const OrbitStation *next) {
    OrbitFamily *family = report->family;
    const int unstable = unstable_before + event->jump;
    const bool is_critical = event->jump != 0 && (unstable_before == 0 || unstable == 0);
    OrbitStation station = {.solution = event->solution};
    if (!is_critical && family->base == 0)
        station.spectrum = orbit_spectrum(arena, family, event->solution.sample);
    OrbitPoint *point = add_point(report, point_of(family, &station));
    point->event = event->name;
    point->crossing = true;
    point->unstable = event->jump != 0 ? unstable : -1;
    point->stability = event->jump == 0 ? spectrum_verdict(&next->spectrum)
                       : unstable > 0   ? "unstable"
                                        : "stable";
    point->critical_mode = family->base == 0 ? event->mode : -1;
    point->parameter.error = greater(point->parameter.error, event->parameter_error);
    orbit_point_loosen(family, event->doubt / family->tolerance, point);
    if (is_critical)
        point->multiplier = (Estimate){1, family->tolerance};
}

static void report_events(Arena *arena, const OrbitReport *report, const OrbitStation *from,
                          const OrbitStation *to, OrbitEventList list) {
    const System *system = report->family->query->system;
    OrbitOriginList *offshoots = &report->curve->offshoots;
    if (list.incomplete)
        add_gap(report, text_format(system->arena,
                                    "a bifurcation between %s = %.7g and %.7g could not be located",
                                    system->ranges->name, from->solution.sample->parameter,
                                    to->solution.sample->parameter));
    report->curve->skipped |= list.skipped;
    for (int k = 0, unstable = from->spectrum.unstable; k < list.count;
         unstable += list.events[k++].jump) {
        const OrbitEvent *event = &list.events[k];
        if (lists_stations(report))
            report_event(arena, report, event, unstable, to);
        if (report->options->depth > 0 && offshoot_is_born_at(event)) {
            const OrbitOrigin origin = offshoot_origin(
                arena, report->family, event, orbit_chord(arena, &from->solution, &to->solution));
            *APPEND(system->arena, offshoots->origins, offshoots->count) = origin;
        }
    }
}

/* Where the branch is steep, a small error in the parameter is a large one at a given value. */
static OrbitPoint point_at_value(const OrbitFamily *family, const OrbitStation *station) {
    const double value = station->solution.sample->parameter,
                 stretch = chart_slope(family->chart, value);
    const double slope =
        fabs(*station->solution.tangent->coordinate) * stretch / greater(fabs(value), stretch);
    OrbitPoint point = point_of(family, station);
    orbit_point_loosen(family, 0.5 / greater(slope, family->tolerance), &point);
    return point;
}

static void report_specimen(Arena *arena, const OrbitReport *report,
                            const OrbitSolution *solution) {
    const System *system = report->family->query->system;
    OrbitFamily finer = *report->family;
    const OrbitStation coarse = {*solution, orbit_spectrum(arena, &finer, solution->sample)};
    OrbitPoint point = point_at_value(&finer, &coarse);
    finer.tolerance = greater(finer.tolerance / REFINEMENT, FINEST_TOLERANCE);
    finer.unchecked = 0;
    OrbitStation fine;
    if (orbit_solve(arena, &finer, solution->orbit, solution->tangent, true, &fine.solution)) {
        const OrbitPoint rough = point;
        fine.spectrum = orbit_spectrum(arena, &finer, fine.solution.sample);
        solution = &fine.solution;
        point = point_at_value(&finer, &fine);
        orbit_point_compare(&finer, &rough, report->family->tolerance / finer.tolerance, &point);
        point = text_equal(point.stability, "undecided") ? rough : point;
    }
    point.parameter = (Estimate){report->options->at, 0};
    add_point(report, point);
    *APPEND(system->arena, report->curve->specimens, report->curve->specimen_count) =
        (OrbitSpecimen){report->family,
                        orbit_resample(system->arena, solution->orbit, solution->orbit->shape)};
}

/* The stretch holds its end, and not its start. */
static void report_passage(Arena *arena, const OrbitReport *report, const OrbitSolution *from,
                           const OrbitSolution *to) {
    const System *system = report->family->query->system;
    const double target = chart_coordinate(report->family->chart, report->options->at);
    const double before = *from->orbit->coordinate - target,
                 after = *to->orbit->coordinate - target;
    OrbitSolution found;
    if (!(before * after < 0 || (after == 0 && to->sample)))
        return;
    if (events_locate_parameter(arena, report->family, from, to, target, &found))
        report_specimen(arena, report, &found);
    else
        add_gap(report, text_format(system->arena,
                                    "the solution at %s = %.10g could not be computed; it may be "
                                    "too close to a bifurcation",
                                    system->ranges->name, report->options->at));
}

static void report_passages(Arena *arena, const OrbitReport *report, const OrbitSolution *from,
                            const OrbitSolution *to) {
    OrbitSolution turn;
    if (*from->tangent->coordinate * *to->tangent->coordinate < 0 &&
        events_locate_turn(arena, report->family, from, to, &turn)) {
        report_passage(arena, report, from, &turn);
        from = &turn;
    }
    report_passage(arena, report, from, to);
}

void report_start(Arena *arena, const OrbitReport *report, const OrbitStation *station,
                  const char *event) {
    if (lists_stations(report))
        add_point(report, point_of(report->family, station))->event = event;
    else if (report->curve && chart_coordinate(report->family->chart, report->options->at) ==
                                  *station->solution.orbit->coordinate)
        report_specimen(arena, report, &station->solution);
}

void report_step(Arena *arena, const OrbitReport *report, const OrbitStation *from,
                 const OrbitStation *to, OrbitEventList events) {
    if (!report->curve)
        return;
    if (!lists_stations(report))
        report_passages(arena, report, &from->solution, &to->solution);
    if (report_needs_spectra(report) && to->solution.sample)
        report_events(arena, report, from, to, events);
    if (!lists_stations(report) || !to->solution.sample)
        return;
    const OrbitPoint point = point_of(report->family, to);
    if (!from->solution.sample) {
        last_point(report)->stability = point.stability;
        last_point(report)->unstable = point.unstable;
    }
    add_point(report, point);
}

void report_reverse(const OrbitReport *report) {
    const OrbitCurve *curve = report->curve;
    for (int k = curve ? curve->point_count - 1 : 0; k > 0; k--)
        if (curve->points[k].crossing) {
            curve->points[k].stability = curve->points[k - 1].stability;
            curve->points[k].unstable = curve->points[k - 1].unstable;
        }
    for (int low = 0, high = curve ? curve->point_count - 1 : 0; low < high; low++, high--) {
        const OrbitPoint point = curve->points[low];
        curve->points[low] = curve->points[high];
        curve->points[high] = point;
        if (curve->specimen_count > 0) {
            const OrbitSpecimen specimen = curve->specimens[low];
            curve->specimens[low] = curve->specimens[high];
            curve->specimens[high] = specimen;
        }
    }
}
