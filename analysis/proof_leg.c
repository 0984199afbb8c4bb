#include "analysis/proof_leg.h"

#include "models/derivative.h"
#include "roots/ball_newton.h"

enum {
    MOST_STRETCHES = 5000,
    MOST_IDLE_STEPS = 60, /* in a row, that fail or hardly move the parameter */
    MOST_INFLATIONS = 4,
};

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
    stretch_extend(stretch, reached, stretch->anchor, stretch->tangent, s, s + 1, bits);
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
        stretch_extend(stretch, reached, stretch->anchor, stretch->tangent, s, s + 1, bits);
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
    return far && stretch_solve(stretch, far_s, next, s + 2, bits);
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
