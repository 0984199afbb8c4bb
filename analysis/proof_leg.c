#include "analysis/proof_leg.h"

#include "models/derivative.h"
#include "roots/ball_newton.h"

enum {
    MOST_STRETCHES = 5000,
    MOST_IDLE_STEPS = 60, /* in a row, that fail or hardly move the parameter */
    MOST_INFLATIONS = 4,
};

/* result = base + tangent * offset */
static void move_along(const LegStretch *stretch, arb_ptr result, arb_srcptr base,
                       arb_srcptr tangent, arb_srcptr s, arb_ptr offset, slong bits) {
    arb_sub(offset, s, base + stretch->held, bits);
    for (int j = 0; j < stretch->leg->locus->size; j++) {
        arb_set(result + j, base + j);
        arb_addmul(result + j, tangent + j, offset, bits);
    }
    arb_set(result + stretch->held, s);
}

/* The coordinates at the middle of s. */
static bool solve_at(const LegStretch *stretch, arb_srcptr s, arb_ptr point, arb_ptr spare,
                     slong bits) {
    const BallLocus *locus = stretch->leg->locus;
    arb_get_mid_arb(spare, s);
    move_along(stretch, point, stretch->anchor, stretch->tangent, spare, spare + 1, bits);
    return arb_contains(stretch->region + stretch->held, s) &&
           ball_locus_solve(locus, stretch->held, point, bits) &&
           balls_contain(stretch->region, point, locus->size);
}

/* By the mean value theorem, each enclosure of the tangent gives one of the coordinates, and that a
   better one of the tangent. */
arb_ptr stretch_read(Arena *arena, const LegStretch *stretch, arb_srcptr s, slong bits) {
    const Leg *leg = stretch->leg;
    const int size = leg->locus->size, count = leg->reading_count;
    arb_ptr box = ball_reals(arena, 5 * size + 2), tangent = box + size, point = box + 2 * size;
    arb_ptr better = box + 4 * size, spare = box + 5 * size;
    arb_ptr readings = ball_reals(arena, count + leg->readings.program->output_count);
    if (!solve_at(stretch, s, point, spare, bits))
        return NULL;
    _arb_vec_set(tangent, stretch->tangent, size);
    move_along(stretch, box, point, tangent, s, spare, bits);
    for (int round = arb_is_exact(s); round < 2; round++) {
        const bool regular = ball_locus_tangent(leg->locus, stretch->held, box, better, bits);
        for (int j = 0; regular && j < size; j++)
            ball_tighten(tangent + j, better + j);
        move_along(stretch, box, point, tangent, s, spare, bits);
    }
    if ((!arb_is_exact(s) && !ball_evaluator_run(&leg->readings, point, readings, bits)) ||
        !ball_evaluator_run(&leg->readings, box, readings + count, bits))
        return NULL;
    if (arb_is_exact(s))
        _arb_vec_set(readings, readings + count, count);
    ball_offsets(spare, s);
    for (int k = 0; k < count; k++) {
        arb_set(spare + 1, readings + k);
        arb_addmul(spare + 1, readings + 2 * count + k, spare, bits);
        ball_tighten(readings + count + k, spare + 1);
    }
    return readings;
}

static bool enclose_path(BallPath *path, arb_srcptr s, arb_ptr numbers, slong bits) {
    const LegStretch *stretch = (const LegStretch *)path;
    const Leg *leg = stretch->leg;
    const int length = quasi_length(path->shape);
    Arena *scratch = arena_open(leg->spectrum->proof->arena);
    arb_srcptr readings = stretch_read(scratch, stretch, s, bits);
    for (int part = 0; readings && part < 3; part++)
        _arb_vec_set(numbers + part * length,
                     readings + part * leg->reading_count + leg->numbers_at, length);
    arena_close(scratch);
    return readings != NULL;
}

int stretch_side(const LegStretch *stretch, arb_srcptr s) {
    if (!stretch->end)
        return -1;
    return stretch->direction * (arb_gt(s, stretch->end) - arb_lt(s, stretch->end));
}

/* Adds the margins of the range, of the bounds, and of a fold. A scaled variable is positive while
   its coordinate and the leading variable are. */
static void add_margins(Leg *leg, arb_srcptr seed, NodeList *list) {
    const BallLocus *locus = leg->locus;
    const Proof *proof = locus->proof;
    const System *system = proof->system;
    Tape *tape = system->tape;
    const int n = system->variable_count;
    for (int k = 0; k < 2 * (n + 1); k++) {
        const int i = k / 2;
        const Node low = i < n ? system->model->variables[i].low : system->ranges->from_exactly;
        const Node high = i < n ? system->model->variables[i].high : system->ranges->to_exactly;
        const Node bound = k % 2 ? high : low;
        const bool scaled = i < n && bound == NODE_ZERO && (locus->scaled & variable_bit(i));
        const Node value = scaled ? system->inputs[i] : locus->values[i];
        if (bound != NODE_NONE && bound != value)
            *APPEND(proof->arena, list->nodes, list->count) =
                k % 2 ? tape_subtract(tape, bound, value) : tape_subtract(tape, value, bound);
    }
    const Node determinant = leg->may_fold ? ball_locus_determinant(locus) : NODE_NONE;
    leg->may_fold = determinant != NODE_NONE;
    if (!leg->may_fold)
        return;
    arb_ptr value = ball_reals(proof->arena, 1);
    const BallEvaluator evaluator = ball_evaluator_new(
        proof->arena,
        program_compile(proof->arena, tape, locus->symbols, locus->size, &determinant, 1),
        proof->bits);
    ball_evaluator_run(&evaluator, seed, value, proof->bits);
    *APPEND(proof->arena, list->nodes, list->count) =
        ball_sign(value) < 0 ? tape_negate(tape, determinant) : determinant;
}

static void append_nodes(Arena *arena, NodeList *list, const Node *nodes, int count) {
    for (int k = 0; k < count; k++)
        *APPEND(arena, list->nodes, list->count) = nodes[k];
}

static void compile_readings(Leg *leg, arb_srcptr seed) {
    const BallLocus *locus = leg->locus;
    const Spectrum *spectrum = leg->spectrum;
    const System *system = locus->proof->system;
    Arena *arena = locus->proof->arena;
    NodeList list = {0};
    append_nodes(arena, &list, system->inputs, system->input_count);
    leg->numbers_at = list.count;
    append_nodes(arena, &list, spectrum->numbers, spectrum->number_count);
    face_restrict(locus->face, list.nodes, list.count);
    ball_locus_rewrite(locus, list.nodes, list.count, KEEP_VALUES);
    leg->margins_at = list.count;
    add_margins(leg, seed, &list);
    leg->delays_at = list.count;
    append_nodes(arena, &list, system->dynamics->delays.nodes, system->dynamics->delays.count);
    const int count = leg->reading_count = list.count;
    append_nodes(arena, &list, NEW(arena, Node, count), count);
    Node inputs[2 * MOST_INPUTS];
    for (int j = 0; j < locus->size; j++) {
        inputs[j] = locus->symbols[j];
        inputs[locus->size + j] = tape_placeholder(system->tape);
    }
    tape_derive_along(system->tape, list.nodes, count, inputs, inputs + locus->size, locus->size,
                      list.nodes + count);
    append_nodes(arena, &list, spectrum->guards.nodes, spectrum->guards.count);
    ball_locus_rewrite(locus, list.nodes + 2 * count, spectrum->guards.count, KEEP_DOMAIN);
    leg->readings = ball_evaluator_new(
        arena,
        program_compile(arena, system->tape, inputs, 2 * locus->size, list.nodes, list.count),
        locus->proof->fine_bits);
}

/* If anchor + tangent (s - anchor) stays inside the region on which the tangent is enclosed, the
   zero through the anchor exists for all its s, and is the only one there. */
static bool find_region(Arena *scratch, const LegStretch *stretch) {
    const BallLocus *locus = stretch->leg->locus;
    const slong bits = locus->proof->bits;
    arb_ptr reached = ball_reals(scratch, locus->size + 2), s = reached + locus->size;
    const double slack = 1e-3 * interval_width(stretch->core);
    ball_set_interval(s, (Interval){stretch->core.low - slack, stretch->core.high + slack});
    move_along(stretch, reached, stretch->anchor, stretch->tangent, s, s + 1, bits);
    for (int round = 0; round < MOST_INFLATIONS; round++) {
        for (int j = 0; j < locus->size; j++) {
            const Interval side = ball_interval(reached + j);
            const double room = 0.15 * interval_width(side) + 1e-12 * interval_magnitude(side);
            ball_set_interval(stretch->region + j,
                              (Interval){side.low - room - 1e-60, side.high + room + 1e-60});
        }
        arb_set(stretch->region + stretch->held, s);
        if (!ball_locus_tangent(locus, stretch->held, stretch->region, stretch->tangent, bits))
            return false;
        move_along(stretch, reached, stretch->anchor, stretch->tangent, s, s + 1, bits);
        bool inside = arb_contains(s, stretch->anchor + stretch->held);
        for (int j = 0; j < locus->size; j++)
            inside = inside && (j == stretch->held ||
                                arb_contains_interior(stretch->region + j, reached + j));
        if (inside)
            return true;
    }
    return false;
}

typedef struct {
    BallSystem system;
    const LegStretch *stretch;
    int reading;
} Margin;

static bool enclose_margin(BallSystem *system, arb_srcptr s, arb_ptr value, arb_ptr rate,
                           slong bits) {
    const Margin *margin = (const Margin *)system;
    const Leg *leg = margin->stretch->leg;
    Arena *scratch = arena_open(leg->locus->proof->arena);
    arb_srcptr readings = stretch_read(scratch, margin->stretch, s, bits);
    if (readings) {
        arb_set(value, readings + leg->reading_count + margin->reading);
        arb_set(rate, readings + 2 * leg->reading_count + margin->reading);
    }
    arena_close(scratch);
    return readings != NULL;
}

static double far_end(const LegStretch *stretch) {
    return stretch->direction > 0 ? stretch->core.high : stretch->core.low;
}

/* A margin is positive at the anchor. It stays so, or falls strictly and ends the leg at its zero;
   zeros that cannot be told apart are one end. A delay may reach 0 only at an end. */
static bool follow_margin(Arena *scratch, LegStretch *stretch, int k, arb_srcptr over,
                          arb_srcptr far) {
    const Leg *leg = stretch->leg;
    const slong bits = leg->locus->proof->fine_bits;
    const int trend = stretch->direction * ball_sign(over + leg->reading_count + k);
    if (ball_sign(over + k) > 0 || trend > 0 || (trend < 0 && ball_sign(far + k) > 0) ||
        (k >= leg->delays_at && arb_is_zero(over + k)))
        return true;
    Margin margin = {{1, enclose_margin}, stretch, k};
    arb_ptr zero = ball_reals(leg->locus->proof->arena, 2), core = zero + 1;
    ball_set_interval(core, stretch->core);
    arb_set(zero, core);
    if (trend == 0 || !ball_prove_zero(scratch, &margin.system, zero, bits) ||
        !arb_contains(core, zero))
        return false;
    const int side = stretch_side(stretch, zero);
    if (side == 0)
        arb_union(stretch->end, stretch->end, zero, bits);
    else if (side < 0)
        stretch->end = zero;
    return side >= 0 || k < leg->delays_at;
}

/* On success, `next` holds the coordinates at the far end. */
static bool prove_stretch(Arena *scratch, LegStretch *stretch, arb_ptr next) {
    const Leg *leg = stretch->leg;
    const slong bits = leg->locus->proof->bits;
    arb_ptr s = ball_reals(scratch, 4), far_s = s + 1;
    ball_around(s, stretch->core);
    arb_set_d(far_s, far_end(stretch));
    if (!find_region(scratch, stretch) ||
        (!leg->may_fold && !ball_sign(stretch->tangent + leg->locus->size - 1)))
        return false;
    arb_srcptr whole = stretch_read(scratch, stretch, s, bits);
    arb_srcptr far = whole ? stretch_read(scratch, stretch, far_s, bits) : NULL;
    for (int k = leg->margins_at; far && k < leg->reading_count; k++)
        if (!follow_margin(scratch, stretch, k, whole + leg->reading_count, far))
            return false;
    return far && solve_at(stretch, far_s, next, s + 2, bits);
}

/* The parameter is held unless a variable changes much faster. Sets the tangent at the anchor. */
static bool choose_held(LegStretch *stretch, arb_srcptr seed, double *scale) {
    const Leg *leg = stretch->leg;
    const BallLocus *locus = leg->locus;
    const System *system = locus->proof->system;
    const int last = locus->size - 1;
    if (!ball_locus_tangent(locus, stretch->held, stretch->anchor, stretch->tangent,
                            locus->proof->bits))
        return false;
    double fastest = -1;
    for (int j = 0; j <= last; j++) {
        const double size = j == last
                                ? system->ranges->to - system->ranges->from
                                : ball_size(stretch->anchor + j) + ball_size(seed + j) + 1e-30;
        const double pace = fabs(ball_middle(stretch->tangent + j)) / size * (j == last ? 8 : 1);
        if (pace > fastest) {
            fastest = pace;
            stretch->held = j;
            *scale = size;
        }
    }
    if (!ball_locus_tangent(locus, stretch->held, stretch->anchor, stretch->tangent,
                            locus->proof->bits))
        return false;
    stretch->direction = leg->sense * ball_sign(stretch->tangent + last);
    return stretch->direction != 0;
}

static void finish(Leg *leg, LegStretch *stretch) {
    const Proof *proof = leg->locus->proof;
    const Interval end = ball_interval(stretch->end);
    *(stretch->direction > 0 ? &stretch->core.high : &stretch->core.low) =
        stretch->direction > 0 ? end.high : end.low;
    arb_srcptr readings = stretch_read(proof->arena, stretch, stretch->end, proof->fine_bits);
    leg->finished = readings != NULL;
    if (readings)
        arb_set(leg->last, readings + leg->reading_count + proof->system->variable_count);
}

/* Appends a stretch that spans this share of its coordinate's scale. */
static bool advance(Leg *leg, arb_srcptr seed, arb_ptr anchor, double share) {
    const Spectrum *spectrum = leg->spectrum;
    Arena *arena = spectrum->proof->arena;
    const int size = leg->locus->size;
    LegStretch stretch = {.path = {spectrum->shape, spectrum->zero_roots, enclose_path},
                          .leg = leg,
                          .held = leg->stretch_count ? leg->stretches[leg->stretch_count - 1].held
                                                     : size - 1,
                          .anchor = ball_copies(arena, anchor, size),
                          .region = ball_reals(arena, size),
                          .tangent = ball_reals(arena, size)};
    double scale = 0;
    if (!choose_held(&stretch, seed, &scale))
        return false;
    stretch.core = ball_interval(anchor + stretch.held);
    *(stretch.direction > 0 ? &stretch.core.high : &stretch.core.low) +=
        stretch.direction * share * scale;
    Arena *scratch = arena_open(arena);
    arb_ptr next = ball_reals(scratch, size);
    const bool proved = prove_stretch(scratch, &stretch, next);
    if (proved) {
        _arb_vec_set(anchor, next, size);
        if (stretch.end)
            finish(leg, &stretch);
        else
            arb_set(leg->last, anchor + size - 1);
        *APPEND(arena, leg->stretches, leg->stretch_count) = stretch;
    }
    arena_close(scratch);
    return proved;
}

static bool starts_inside(const Leg *leg, arb_srcptr seed) {
    const Proof *proof = leg->locus->proof;
    arb_ptr inputs = ball_reals(proof->arena, 2 * leg->locus->size);
    arb_ptr readings = ball_reals(proof->arena, leg->readings.program->output_count);
    _arb_vec_set(inputs, seed, leg->locus->size);
    bool inside = ball_evaluator_run(&leg->readings, inputs, readings, proof->bits);
    for (int k = leg->margins_at; k < leg->reading_count; k++)
        inside =
            inside && (k < leg->delays_at ? arb_is_positive : arb_is_nonnegative)(readings + k);
    return inside;
}

Leg *leg_follow(const Spectrum *spectrum, const BallLocus *locus, arb_srcptr seed, int sense,
                bool may_fold) {
    Arena *arena = spectrum->proof->arena;
    const Range *range = spectrum->proof->system->ranges;
    Leg *leg = NEW(arena, Leg, 1);
    *leg = (Leg){.spectrum = spectrum,
                 .locus = locus,
                 .sense = sense,
                 .may_fold = may_fold,
                 .last = ball_copies(arena, seed + locus->size - 1, 1)};
    compile_readings(leg, seed);
    arb_ptr anchor = ball_copies(arena, seed, locus->size);
    double share = 0.0313;
    for (int idle = starts_inside(leg, seed) ? 0 : MOST_IDLE_STEPS;
         idle < MOST_IDLE_STEPS && leg->stretch_count < MOST_STRETCHES; idle++) {
        const double before = ball_middle(leg->last);
        const bool advanced = advance(leg, seed, anchor, share);
        if (advanced && leg->stretches[leg->stretch_count - 1].end)
            break;
        share = advanced ? lesser(1.37 * share, 0.2531) : 0.5 * share;
        if (fabs(ball_middle(leg->last) - before) >
            1e-9 * (fabs(before) + 1e-6 * (range->to - range->from)))
            idle = -1;
    }
    return leg;
}

/* Bisection; the parameter is monotonic up to the end. */
static arb_ptr stretch_read_within(Arena *arena, const LegStretch *stretch, Interval parameters) {
    const Proof *proof = stretch->leg->locus->proof;
    arb_ptr s = ball_reals(arena, 1);
    for (Interval open = stretch->core;;) {
        const double middle = interval_middle(open);
        arb_set_d(s, middle);
        arb_ptr readings = open.low < middle && middle < open.high && stretch_side(stretch, s) < 0
                               ? stretch_read(arena, stretch, s, proof->bits)
                               : NULL;
        if (!readings)
            return NULL;
        const Interval found = ball_interval(readings + proof->system->variable_count);
        if (parameters.low < found.low && found.high < parameters.high)
            return readings;
        const bool short_of_it = found.low <= parameters.low;
        *(short_of_it == (stretch->direction == stretch->leg->sense) ? &open.low : &open.high) =
            middle;
    }
}

arb_ptr leg_read_within(Arena *arena, const Leg *leg, Interval parameters) {
    const int last = leg->locus->size - 1;
    for (int k = 0; k < leg->stretch_count; k++) {
        const double from = ball_middle(leg->stretches[k].anchor + last);
        const double to = ball_middle(
            k + 1 < leg->stretch_count ? leg->stretches[k + 1].anchor + last : leg->last);
        if (interval_contains((Interval){lesser(from, to), greater(from, to)},
                              interval_middle(parameters)))
            return stretch_read_within(arena, &leg->stretches[k], parameters);
    }
    return NULL;
}
