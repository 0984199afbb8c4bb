#include "analysis/proof_boxes.h"

#include "models/evaluate_ball_hull.h"
#include "roots/ball_newton.h"

#include <string.h>

enum { MOST_SWEEPS = 12, MOST_DEPTH = 2000, SHARE_OF_WORK = 20 };

static const double FARTHEST_CUT = 1e120;

typedef struct {
    Face *face;
    HullEvaluator hulls;
    BallEvaluator jacobian;
} FaceTests;

typedef struct {
    Proof *proof;
    const ProvedEquilibrium *known;
    int known_count;
    bool interior_only;
    FaceTests whole; /* the equations as they are written */
    Interval outer[MOST_INPUTS];
    double smallest[MOST_INPUTS]; /* of the positive values covered */
    long work;
    Interval stuck[MOST_INPUTS];
} Search;

static FaceTests face_tests(Arena *arena, const Proof *proof, Face *face) {
    return (FaceTests){
        face, hull_evaluator_new(arena, face_evaluator(face, FACE_EQUATIONS)->program),
        ball_evaluator_new(arena, face_evaluator(face, FACE_JACOBIAN)->program, proof->bits)};
}

/* A measure that is relative for narrow intervals, and finite for all. */
static double spread_of(double x, bool positive) {
    x = greater(-FARTHEST_CUT, lesser(x, FARTHEST_CUT));
    return asinh((positive ? log(greater(x, 1 / FARTHEST_CUT)) : asinh(x)) / 4);
}

static double extent_of(Interval x) {
    if (x.high <= 0)
        x = interval_negate(x);
    if (x.low > 0 && x.high < 1.001 * x.low)
        return (x.high - x.low) / x.high / hypot(4, log(x.high));
    return spread_of(x.high, x.low >= 0) - spread_of(x.low, x.low >= 0);
}

/* Off centre, so that no round value falls on a cut. */
static double cut_of(Interval x) {
    const double share = 0.4871;
    if (x.high <= 0)
        return -cut_of(interval_negate(x));
    if (isfinite(interval_width(x)) && (x.low < 0 ? interval_width(x) < 8 : x.high < 4 * x.low))
        return x.low + share * interval_width(x);
    const double y = 4 * sinh((1 - share) * spread_of(x.low, x.low >= 0) +
                              share * spread_of(x.high, x.low >= 0));
    return x.low >= 0 ? exp(y) : sinh(y);
}

static double total_extent(const Face *face, const Interval *box) {
    double total = 0;
    for (int j = 0; j < face->column_count; j++)
        total += log(extent_of(box[face->columns[j]]) + 1e-17);
    return total;
}

static bool is_finite_box(const System *system, const Interval *box) {
    for (int i = 0; i < system->input_count; i++)
        if (!isfinite(interval_width(box[i])))
            return false;
    return true;
}

/* A zero has Y f(centre) + Y J(box) (x - centre) = 0 for any Y; row i bounds unknown i. */
static bool solve_rows(Arena *scratch, const Face *face, arb_srcptr rows, arb_srcptr balls,
                       Interval *box, slong bits) {
    const int width = face->column_count + 1;
    arb_ptr sum = ball_reals(scratch, 2), offset = sum + 1;
    for (int i = 0; i < face->unknown_count; i++) {
        arb_set(sum, rows + i * width);
        for (int j = 0; j < face->column_count; j++) {
            ball_offsets(offset, balls + face->columns[j]);
            if (j != i)
                arb_addmul(sum, rows + i * width + 1 + j, offset, bits);
        }
        const int input = face->columns[i];
        ball_offsets(offset, balls + input);
        arb_mul(offset, offset, rows + i * width + 1 + i, bits);
        arb_add(offset, offset, sum, bits);
        if (ball_sign(offset))
            return false;
        arb_div(sum, sum, rows + i * width + 1 + i, bits);
        arb_get_mid_arb(offset, balls + input);
        arb_sub(sum, offset, sum, bits);
        box[input] = interval_meet(box[input], ball_interval(sum));
        if (interval_is_empty(box[input]))
            return false;
    }
    return true;
}

/* False if the box holds no zero. */
static bool newton_step(const Proof *proof, const FaceTests *tests, Interval *box) {
    const Face *face = tests->face;
    const int n = face->unknown_count, width = face->column_count,
              inputs = proof->system->input_count;
    if (face->equation_count != n || !is_finite_box(proof->system, box))
        return true;
    Arena *scratch = arena_open(proof->arena);
    arb_ptr balls = ball_reals(scratch, 2 * inputs), centre = balls + inputs;
    arb_ptr over = ball_reals(scratch, n * (width + 1)), at = ball_reals(scratch, n * (width + 1));
    arb_ptr rows = ball_reals(scratch, n * (width + 1)), middle = ball_reals(scratch, n * n);
    for (int i = 0; i < inputs; i++) {
        ball_set_interval(balls + i, box[i]);
        arb_get_mid_arb(centre + i, balls + i);
    }
    bool usable = ball_evaluator_run(&tests->jacobian, balls, over, proof->bits) &&
                  ball_evaluator_run(&tests->jacobian, centre, at, proof->bits);
    for (int i = 0; usable && i < n; i++) {
        arb_set(rows + i * (width + 1), at + i);
        _arb_vec_set(rows + i * (width + 1) + 1, over + n + i * width, width);
        _arb_vec_set(middle + i * n, at + n + i * width, n);
    }
    usable = usable && ball_solve(n, middle, width + 1, rows, proof->bits);
    const bool possible = !usable || solve_rows(scratch, face, rows, balls, box, proof->bits);
    arena_close(scratch);
    return possible;
}

/* If the Jacobian is regular on a convex set, the equations have at most one zero in it. */
static bool is_one_to_one(const Proof *proof, const FaceTests *tests, const Interval *box,
                          arb_srcptr point) {
    const int n = tests->face->unknown_count, inputs = proof->system->input_count;
    if (tests->face->equation_count != n)
        return false;
    Arena *scratch = arena_open(proof->arena);
    arb_ptr balls = ball_reals(scratch, inputs), outputs = ball_reals(scratch, n + n * n);
    for (int i = 0; i < inputs; i++)
        ball_set_interval(balls + i, interval_hull(box[i], ball_interval(point + i)));
    const bool regular = ball_evaluator_run(&tests->jacobian, balls, outputs, proof->bits) &&
                         ball_solve(n, outputs + n, 1, outputs, proof->bits);
    arena_close(scratch);
    return regular;
}

static bool is_beside(const System *system, const Interval *box, arb_srcptr point) {
    for (int i = 0; i < system->input_count; i++)
        if (!(interval_width(interval_hull(box[i], ball_interval(point + i))) <=
              2 * interval_width(box[i]) + 1e-3 * ball_size(point + i)) ||
            isinf(interval_width(box[i])))
            return false;
    return true;
}

/* Whether a known equilibrium solves the face's own equations. */
static bool lies_in_face(const Face *face, arb_srcptr point) {
    for (int i = 0; i < face->system->variable_count; i++)
        if (((face->zero & variable_bit(i)) && !arb_is_zero(point + i)) ||
            ((face->positive & variable_bit(i)) && !ball_sign(point + i)))
            return false;
    return true;
}

static bool holds_only_known(const Search *search, const FaceTests *tests, const Interval *box) {
    for (int k = 0; k < search->known_count; k++) {
        arb_srcptr point = search->known[k].point;
        if (is_beside(search->proof->system, box, point) &&
            ((lies_in_face(tests->face, point) &&
              is_one_to_one(search->proof, tests, box, point)) ||
             is_one_to_one(search->proof, &search->whole, box, point)))
            return true;
    }
    return false;
}

static bool may_hold_zero(const Search *search, const FaceTests *tests, Interval *box) {
    const Face *face = tests->face;
    if (!hull_evaluator_narrow(&tests->hulls, box))
        return false;
    for (int i = 0; i < face->system->variable_count; i++)
        if ((face->positive & variable_bit(i)) && box[i].high <= 0)
            return false;
    return !hull_evaluator_excludes(&tests->hulls, box, face->positive) &&
           (!face->zero || hull_evaluator_run(&search->whole.hulls, box, NULL));
}

/* Shrinks the box; true if nothing new can lie in it. */
static bool is_settled(const Search *search, const FaceTests *tests, Interval *box) {
    double extent = total_extent(tests->face, box);
    for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
        if (!may_hold_zero(search, tests, box))
            return true;
        if (total_extent(tests->face, box) > extent - 0.3 || sweep == MOST_SWEEPS - 1) {
            if (holds_only_known(search, tests, box) || !newton_step(search->proof, tests, box))
                return true;
            if (total_extent(tests->face, box) > extent - 0.3)
                break;
        }
        extent = total_extent(tests->face, box);
    }
    return holds_only_known(search, tests, box);
}

static bool cover_box(Search *search, const FaceTests *tests, const Interval *outer, int depth) {
    const Face *face = tests->face;
    const size_t size = (size_t)face->system->input_count * sizeof *outer;
    Interval box[MOST_INPUTS];
    memcpy(box, outer, size);
    if (is_settled(search, tests, box))
        return true;
    memcpy(search->stuck, box, size);
    int widest = face->column_count ? face->columns[0] : 0;
    for (int j = 1; j < face->column_count; j++)
        if (extent_of(box[face->columns[j]]) > extent_of(box[widest]))
            widest = face->columns[j];
    const Interval whole = box[widest];
    const double cut = extent_of(whole) > 1e-16 ? cut_of(whole) : NAN;
    if (--search->work < 0 || depth > MOST_DEPTH || !(whole.low < cut && cut < whole.high))
        return false;
    box[widest] = (Interval){whole.low, cut};
    if (!cover_box(search, tests, box, depth + 1))
        return false;
    box[widest] = (Interval){cut, whole.high};
    return cover_box(search, tests, box, depth + 1);
}

/* Variables before `next` are decided: 0, positive, or of either sign. */
static bool cover_faces(Search *search, int next, VariableSet zero, VariableSet positive,
                        const Interval *outer) {
    System *system = search->proof->system;
    Interval box[MOST_INPUTS];
    memcpy(box, outer, (size_t)system->input_count * sizeof *box);
    Arena *scratch = arena_open(search->proof->arena);
    const FaceTests tests = face_tests(scratch, search->proof, face_get(system, zero, positive));
    const bool last = next == system->variable_count;
    const bool covered =
        last ? cover_box(search, &tests, box, 0) : !may_hold_zero(search, &tests, box);
    arena_close(scratch);
    search->work -= 10;
    if (last || covered || search->work < 0)
        return covered;
    if (system->model->variables[next].low != NODE_ZERO)
        return cover_faces(search, next + 1, zero,
                           positive | (search->outer[next].low > 0 ? variable_bit(next) : 0), box);
    const bool may_vanish = box[next].low <= 0 && !search->interior_only;
    box[next].low = greater(box[next].low, search->smallest[next]);
    if (!interval_is_empty(box[next]) &&
        !cover_faces(search, next + 1, zero, positive | variable_bit(next), box))
        return false;
    box[next] = interval_point(0);
    return !may_vanish || cover_faces(search, next + 1, zero | variable_bit(next), positive, box);
}

static Interval enclose_bound(const Search *search, Node bound) {
    const System *system = search->proof->system;
    const int n = system->variable_count;
    Interval value = INTERVAL_ALL;
    if (bound != NODE_NONE) {
        Arena *arena = search->proof->arena;
        const HullEvaluator evaluator =
            hull_evaluator_new(arena, program_compile(arena, system->tape, system->inputs + n,
                                                      system->input_count - n, &bound, 1));
        hull_evaluator_run(&evaluator, search->outer + n, &value);
    }
    return value;
}

/* The bounds, with open ends cut off at sizes 1/reach and reach. */
static void lay_out(Search *search, double reach) {
    const System *system = search->proof->system;
    const int n = system->variable_count;
    for (int i = n; i < system->input_count; i++)
        search->outer[i] = (Interval){enclose_bound(search, system->ranges[i - n].from_exactly).low,
                                      enclose_bound(search, system->ranges[i - n].to_exactly).high};
    for (int i = 0; i < n; i++) {
        const Variable *variable = &system->model->variables[i];
        const Interval bounds = {enclose_bound(search, variable->low).low,
                                 enclose_bound(search, variable->high).high};
        const double beyond = nextafter(reach, INFINITY);
        search->outer[i] = (Interval){isinf(bounds.low) ? -beyond : bounds.low,
                                      isinf(bounds.high) ? beyond : bounds.high};
        search->smallest[i] = nextafter(1 / beyond, 0);
    }
}

static const char *describe_box(const Proof *proof, const Interval *box) {
    const System *system = proof->system;
    const char *sides[MOST_INPUTS];
    for (int i = 0; i < system->input_count; i++)
        sides[i] = proof_show_interval(proof, i, box[i]);
    return text_join(system->arena, sides, system->input_count);
}

/* Whether the search stuck at an equilibrium that the list lacks. */
static bool is_refuted(Search *search) {
    Proof *proof = search->proof;
    const int n = proof->system->variable_count;
    double guess[MOST_INPUTS];
    ProvedEquilibrium other;
    for (int i = 0; i < n; i++)
        guess[i] = interval_middle(search->stuck[i]);
    if (proof->system->input_count > n || !is_finite_box(proof->system, search->stuck) ||
        !proof_enclose_equilibrium(proof, guess, proof->bits, &other))
        return false;
    for (int k = 0; k < search->known_count; k++)
        if (balls_overlap(other.point, search->known[k].point, n))
            return false;
    proof_fail(proof, "it is refuted: %s is an equilibrium too",
               proof_show_point(proof, other.point));
    return true;
}

const char *proof_no_other_equilibria(Proof *proof, const ProvedEquilibrium *known, int count,
                                      bool interior_only) {
    static const double REACHES[] = {INFINITY, 1e40, 1e12};
    Search search = {.proof = proof,
                     .known = known,
                     .known_count = count,
                     .interior_only = interior_only,
                     .whole = face_tests(proof->arena, proof, face_get(proof->system, 0, 0))};
    for (int k = 0; k < LENGTH(REACHES); k++) {
        lay_out(&search, REACHES[k]);
        memcpy(search.stuck, search.outer, sizeof search.stuck);
        search.work = proof->claim->work / SHARE_OF_WORK / (k + 1 < LENGTH(REACHES) ? 4 : 1);
        if (cover_faces(&search, 0, 0, 0, search.outer))
            return k == 0
                       ? "within the bounds, of whatever size"
                       : text_format(proof->arena,
                                     "within the bounds whose variables are at most %g in size "
                                     "and, where their lower bound is 0, either 0 or at least %g",
                                     REACHES[k], 1 / REACHES[k]);
        if (is_refuted(&search))
            return NULL;
    }
    proof_fail(proof, "%s %s",
               search.work < 0 ? "the work limit was reached at" : "nothing could be decided for",
               describe_box(proof, search.stuck));
    return NULL;
}
