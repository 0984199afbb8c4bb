#include "analysis/slips.h"

#include "analysis/arc_modes.h"
#include "analysis/frequencies.h"
#include "analysis/sfunctions.h"
#include "roots/zeros.h"

/* A slip that is missed only leaves a wrong value unexplained, so sampling is enough. */
enum { SAMPLES = 400, MOST_WINDINGS = 50, SLIP_DIGITS = 12 };

typedef enum { RULE_ARCCOS, RULE_ARCSIN, RULE_ARCTAN, RULE_COUNT } Rule;
static const char *const RULE_NAMES[RULE_COUNT] = {"arccos", "arcsin", "arctan"};

typedef struct {
    Function1 function; /* omega tau - theta_taken - 2 pi winding */
    const ModeEquation *equation;
    int branch, winding;
    Rule rule;
    double theta, taken; /* at the last reading */
} Phase;

static bool read_phase(Function1 *function, double s, Reading *reading) {
    Phase *phase = (Phase *)function;
    Frequency frequencies[LIMIT_VARIABLES];
    if (frequencies_at(phase->equation, s, frequencies) <= phase->branch)
        return false;
    const Frequency f = frequencies[phase->branch];
    phase->theta = f.theta;
    phase->taken = phase->rule == RULE_ARCCOS   ? acos(cos(f.theta))
                   : phase->rule == RULE_ARCSIN ? asin(sin(f.theta))
                                                : atan(tan(f.theta));
    *reading = (Reading){f.omega * f.tau - phase->taken - 2 * M_PI * phase->winding, 0};
    return true;
}

/* A jump of arctan is no zero, and neither is a true Hopf value a slip. */
static void add_zero(Phase phase, Interval bracket, Table *table) {
    double s, point[MOST_INPUTS];
    Reading rest;
    if (!bracket_zero(&phase.function, bracket, &s) || !read_phase(&phase.function, s, &rest) ||
        fabs(rest.value) > 1e-6 || fabs(remainder(phase.theta - phase.taken, 2 * M_PI)) < 1e-6 ||
        !arc_point(phase.equation->arc, s, point, NULL))
        return;
    const System *system = phase.equation->arc->track->face->system;
    Cell *row = table_add_row(table);
    row[0] = cell_double(point[system->variable_count], SLIP_DIGITS);
    row[1] = cell_text(RULE_NAMES[phase.rule]);
    row[2] = cell_integer(phase.equation->mode);
    row[3] = cell_integer(phase.winding);
    row[4] = cell_double(phase.theta, SLIP_DIGITS);
    row[5] = cell_double(phase.taken, SLIP_DIGITS);
}

/* The samples crowd towards the ends, where omega goes like a square root. */
static void scan_stretch(Phase phase, Interval stretch, Table *table) {
    double last_s = NAN, last_turns = NAN;
    for (int i = 0; i <= SAMPLES; i++) {
        const double angle = M_PI * (i + 0.01) / (SAMPLES + 0.02);
        const double s = interval_middle(stretch) - 0.5 * interval_width(stretch) * cos(angle);
        Reading reading;
        if (!read_phase(&phase.function, s, &reading))
            continue;
        const double turns = reading.value / (2 * M_PI);
        Phase wound = phase;
        for (; wound.winding < MOST_WINDINGS && !isnan(last_s); wound.winding++)
            if ((turns < wound.winding) != (last_turns < wound.winding))
                add_zero(wound, (Interval){last_s, s}, table);
        last_s = s;
        last_turns = turns;
    }
}

static void scan_arc(const Query *query, const Arc *arc, Rule rule, Table *table) {
    const int last_mode = arc_last_mode(query, arc);
    for (int mode = 0; mode <= last_mode; mode++) {
        const ModeEquation equation = mode_equation_new(arc, mode);
        int count;
        const Stretch *stretches = frequencies_stretches(&equation, &count);
        for (int k = 0; stretches && k < count; k++)
            for (int branch = 0; branch < stretches[k].branches; branch++)
                scan_stretch((Phase){{read_phase}, &equation, branch, .rule = rule}, stretches[k].s,
                             table);
    }
}

Table *slips_of_quadrant(const Query *query, ArcList arcs) {
    Table *table = table_new(query->system->arena);
    table_add_columns(table, "value rule mode winding theta theta_taken");
    for (Rule rule = RULE_ARCCOS; rule < RULE_COUNT; rule++)
        for (int k = 0; k < arcs.count; k++)
            if (sfunctions_exist(query, (ArcList){&arcs.arcs[k], 1}))
                scan_arc(query, &arcs.arcs[k], rule, table);
    return table;
}
