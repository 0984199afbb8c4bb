#include "curves/orbit_report.h"

/* A solution at a given value is computed again, this many times more accurately. */
static const double REFINEMENT = 100, FINEST_TOLERANCE = 1e-12;

static OrbitPoint *add_point(const OrbitReport *report, OrbitPoint point) {
    OrbitBranches *branches = report->branches;
    point.curve = branches->curve_count;
    OrbitPoint *slot =
        APPEND(report->family->query->system->arena, branches->points, branches->point_count);
    *slot = point;
    return slot;
}

static OrbitPoint *last_point(const OrbitReport *report) {
    const OrbitBranches *branches = report->branches;
    OrbitPoint *last = branches->point_count ? &branches->points[branches->point_count - 1] : NULL;
    return last && last->curve == branches->curve_count ? last : NULL;
}

static OrbitPoint point_of(const OrbitFamily *family, const OrbitStation *station) {
    const System *system = family->query->system;
    OrbitPoint point =
        orbit_point(system->arena, family, station->solution.orbit, family->tolerance);
    orbit_point_set_spectrum(family, &station->spectrum, &point);
    return point;
}

bool report_needs_spectra(const OrbitReport *report) {
    return report->branches && isnan(report->options->at);
}

void report_limit(const OrbitReport *report, const Orbit *orbit, double error, const char *event) {
    if (!report_needs_spectra(report))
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
    OrbitPoint *last = report_needs_spectra(report) ? last_point(report) : NULL;
    if (last && !*last->event)
        last->event = event;
}

/* An event's stability is that of the stretch which follows it. */
static void report_events(Arena *arena, const OrbitReport *report, const OrbitStation *from,
                          const OrbitStation *to) {
    OrbitFamily *family = report->family;
    const OrbitEventList list = events_locate(arena, family, from, to);
    const System *system = family->query->system;
    if (list.incomplete)
        context_undecided(
            system->context,
            "on curve %d, a bifurcation between %s = %.7g and %.7g could not be located",
            report->branches->curve_count, system->ranges->name, from->solution.sample->parameter,
            to->solution.sample->parameter);
    if (list.skipped)
        context_note(system->context,
                     "on unstable parts of curve %d, a large multiplier runs through both 1 and -1 "
                     "within one step; those events are not listed",
                     report->branches->curve_count);
    int unstable = from->spectrum.unstable;
    for (const OrbitEvent *event = list.events; event < list.events + list.count; event++) {
        const bool is_critical = unstable == 0 || unstable + event->jump == 0;
        OrbitStation station = {.solution = event->solution};
        if (!is_critical && family->base == 0)
            station.spectrum = orbit_spectrum(arena, family, event->solution.sample);
        OrbitPoint *point = add_point(report, point_of(family, &station));
        unstable += event->jump;
        point->event = event->name;
        point->unstable = unstable;
        point->stability = unstable > 0 ? "unstable" : "stable";
        point->critical_mode = family->base == 0 ? event->residue : -1;
        point->parameter.error = greater(point->parameter.error, event->parameter_error);
        orbit_point_loosen(family, event->doubt / family->tolerance, point);
        if (is_critical)
            point->multiplier = (Estimate){1, family->tolerance};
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
    OrbitBranches *branches = report->branches;
    *APPEND(system->arena, branches->specimens, branches->specimen_count) =
        (OrbitSpecimen){add_point(report, point)->curve, point.stability, report->family,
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
        context_undecided(system->context,
                          "curve %d passes %s = %.10g, but its solution there could not be "
                          "computed; it may be too close to a bifurcation",
                          report->branches->curve_count, system->ranges->name, report->options->at);
}

void report_step(Arena *arena, const OrbitReport *report, const OrbitStation *from,
                 const OrbitStation *to) {
    if (!report->branches)
        return;
    if (!isnan(report->options->at)) {
        const OrbitSolution *start = &from->solution, *end = &to->solution;
        OrbitSolution turn;
        if (*start->tangent->coordinate * *end->tangent->coordinate < 0 &&
            events_locate_turn(arena, report->family, start, end, &turn)) {
            report_passage(arena, report, start, &turn);
            start = &turn;
        }
        report_passage(arena, report, start, end);
    } else if (to->solution.sample) {
        report_events(arena, report, from, to);
        const OrbitPoint point = point_of(report->family, to);
        if (!from->solution.sample) {
            last_point(report)->stability = point.stability;
            last_point(report)->unstable = point.unstable;
        }
        add_point(report, point);
    }
}
