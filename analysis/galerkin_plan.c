#include "analysis/galerkin_plan.h"

#include "analysis/linearisation.h"
#include "roots/eigenvalues.h"

enum { KERNEL_SAMPLES = 7, MOST_MODES = 115, MOST_UNKNOWNS = 120, COVERED_MODES = 20 };

static const double NORM_MARGIN = 1.05, NO_LINK = 1e-10;

/* The square of what may be left out of a kernel's action; roots move by about this share. */
static const double LEFT_OUT = 1e-6, LEFT_OUT_IF_EXACTING = 1e-13;

bool coupling_sample(Arena *arena, Face *face, const double *point, CouplingSample *sample) {
    const System *system = face->system;
    const int length = system->coupling->length;
    double *numbers = NEW(arena, double, 2 * length);
    *sample = (CouplingSample){
        numbers, numbers + length,
        system->input_count > system->variable_count ? point[system->variable_count] : 0};
    face_errors(face, FACE_COUPLING, point, sample->errors);
    return evaluator_run(face_evaluator(face, FACE_COUPLING), point, numbers);
}

typedef struct {
    Arena *arena;
    const System *system;
    GalerkinNeed need;
    Projection seen[KERNEL_SAMPLES]; /* one level, along the parameter */
    int seen_count, level;
} Survey;

static int level_for(int last) {
    int level = 0;
    while (projection_degree(level) < 2 * last + 18)
        level++;
    return level;
}

static bool look_at_level(Survey *survey, int level) {
    if (survey->seen_count > 0 && survey->level == level)
        return true;
    const GalerkinNeed need = survey->need;
    survey->level = level;
    survey->seen_count = survey->system->coupling->varies ? KERNEL_SAMPLES : 1;
    for (int k = 0; k < survey->seen_count; k++)
        if (!projection_of_level(
                survey->arena, survey->system, level,
                need.samples[k * (need.count - 1) / (KERNEL_SAMPLES - 1)].parameter,
                &survey->seen[k]))
            return false;
    return true;
}

/* The largest 2-norm of a kernel on the functions from `first` on, by the power method. */
static double kernel_norm(const Survey *survey, int first) {
    enum { STEPS = 24 };
    const int count = survey->seen->count;
    double *x = NEW(survey->arena, double, 2 * count), *y = x + count, largest = 0;
    for (int k = 0; k < survey->seen_count * survey->seen->kernel_count; k++) {
        const double *a =
            survey->seen[k % survey->seen_count].kernels + k / survey->seen_count * count * count;
        double norm = 1;
        for (int m = first; m < count; m++)
            x[m] = 1.5 + sin(m);
        for (int step = 0; step < STEPS && norm > 0; step++) {
            double square = 0;
            for (int m = first; m < count; m++) {
                y[m] = 0;
                for (int n = first; n < count; n++)
                    y[m] += (step % 2 ? a[n * count + m] : a[m * count + n]) * x[n];
                square += y[m] * y[m];
            }
            norm = sqrt(square);
            for (int m = first; m < count && norm > 0; m++)
                x[m] = y[m] / norm;
        }
        largest = greater(largest, norm);
    }
    return NORM_MARGIN * largest;
}

/* The averages count as errors of the local pencil. With no diffusion at all, one mode is like
   another only if it is dominated. */
static ModeBound bound_sample(const Survey *survey, const CouplingSample *sample, double norm,
                              double *errors, PencilWork *work) {
    const PencilShape shape = survey->system->shape;
    const int area = pencil_diffusion_at(shape), length = pencil_length(shape);
    bool diffuses = false;
    for (int k = 0; k < length; k++) {
        errors[k] = sample->errors[k];
        diffuses |= k >= area && k < pencil_delay_at(shape, 1) && sample->numbers[k] != 0;
    }
    for (int k = length; k < survey->system->coupling->length; k++)
        errors[(k - length) % area] += norm * fabs(sample->numbers[k]);
    const Pencil pencil = {shape, sample->numbers, errors, 0, work};
    if (!diffuses && bounds_frequency(&pencil, survey->need.gamma) > 0)
        return (ModeBound){MODES_UNBOUNDED, COVERED_MODES};
    return bounds_modes(survey->arena, &pencil, survey->need.gamma);
}

static ModeBound bound_all(const Survey *survey, double norm) {
    const PencilShape shape = survey->system->shape;
    double *errors = NEW(survey->arena, double, pencil_length(shape));
    PencilWork *work = pencil_work_new(survey->arena, shape);
    ModeBound all = {MODES_BOUNDED, 0};
    for (int k = 0; k < survey->need.count; k++) {
        const ModeBound part = bound_sample(survey, &survey->need.samples[k], norm, errors, work);
        all = bounds_wider(all, part);
    }
    return all;
}

/* A kernel damps high modes, so the bound is the least m beyond which its norm there leaves them
   dominated. That norm is read on a level that resolves whatever the whole norm leaves open. */
static bool find_bound(Survey *survey, ModeBound *bound) {
    if (!look_at_level(survey, 0))
        return false;
    *bound = bound_all(survey, greater(NORM_MARGIN, kernel_norm(survey, 1)));
    if (bound->kind == MODES_ILL_POSED)
        return true;
    int low = -1, high = (int)lesser(bound->last, MOST_MODES);
    if (!look_at_level(survey, level_for(high)))
        return false;
    const int resolved = high + 1;
    for (high = resolved; high - low > 1;) {
        const int middle = (low + high) / 2;
        const ModeBound beyond = bound_all(survey, kernel_norm(survey, middle + 1));
        *(beyond.kind == MODES_BOUNDED && beyond.last <= middle ? &high : &low) = middle;
    }
    if (high < resolved)
        *bound = (ModeBound){MODES_BOUNDED, high};
    return true;
}

static int find_stride(const Survey *survey, int last) {
    const int count = survey->seen->count;
    int stride = 0;
    for (int k = 0; k < survey->seen_count; k++)
        for (int m = 1; m <= last; m++)
            for (int n = m + 1; n < count; n++)
                if (stride != 1 && projection_link(&survey->seen[k], m, n) > NO_LINK)
                    stride = (n - m) % 2 ? 1 : 2;
    return stride;
}

static double *add_function(Arena *arena, GalerkinPlan *plan, int mode, double weight) {
    const int width = projection_degree(plan->level) + 1, at = plan->small.count++;
    if (at == 0) {
        plan->small.modes = NEW(arena, int, width);
        plan->small.weights = NEW(arena, double, width);
        plan->mixing = NEW(arena, double, width *width);
    }
    plan->small.modes[at] = mode;
    plan->small.weights[at] = weight;
    return plan->mixing + at * width;
}

/* The functions first, first + stride ... of a level, beyond the cosines that are kept. */
typedef struct {
    int first, stride, count;
    double *gains; /* how strongly each answers a forcing, beside the first */
} Tail;

/* Adds v v^T for the tail's answer to mode m through one kernel, in the norm of energy, and for
   its change with lambda. `step` and `origin` pick a row or a column. */
static void add_answer(Tail tail, const double *origin, int step, double *gram) {
    for (int a = 0; a < tail.count; a++)
        for (int b = 0; b < tail.count; b++) {
            const double gain = tail.gains[a] * tail.gains[b];
            gram[a * tail.count + b] += origin[(tail.first + a * tail.stride) * step] *
                                        origin[(tail.first + b * tail.stride) * step] * sqrt(gain) *
                                        (1 + 0.1 * gain);
        }
}

/* Leaves orthonormal rows in `vectors`, and returns how many; -1 on failure. */
static int compress_tail(const Survey *survey, Tail tail, double *vectors) {
    const int count = survey->seen->count;
    double *values = NEW(survey->arena, double, tail.count);
    for (int k = 0; k < survey->seen_count * survey->seen->kernel_count; k++) {
        const double *a =
            survey->seen[k % survey->seen_count].kernels + k / survey->seen_count * count * count;
        for (int m = tail.first - tail.stride; m > 0; m -= tail.stride) {
            add_answer(tail, a + m, count, vectors);
            add_answer(tail, a + m * count, 1, vectors);
        }
    }
    if (!eigenvalues_symmetric(survey->arena, tail.count, vectors, values))
        return -1;
    const double least = survey->need.exacting ? LEFT_OUT_IF_EXACTING : LEFT_OUT;
    int kept = 0;
    for (; kept < tail.count && values[kept] > least; kept++) {
        double *v = vectors + kept * tail.count;
        for (int t = 0; t < tail.count; t++)
            v[t] *= sqrt(tail.gains[t]);
        for (int other = 0; other <= kept; other++) {
            const double *w = vectors + other * tail.count;
            double product = 0;
            for (int t = 0; t < tail.count; t++)
                product += v[t] * w[t];
            for (int t = 0; t < tail.count; t++)
                v[t] = other < kept ? v[t] - product * w[t] : v[t] / sqrt(product);
        }
    }
    return kept;
}

/* The combinations are turned so that the Laplacian is diagonal on them too. */
static bool add_tail(Arena *arena, const Survey *survey, int first, GalerkinPlan *plan) {
    const double *weights = survey->seen->weights + first;
    const int count = (survey->seen->count - 1 - first) / plan->stride + 1;
    const Tail tail = {first, plan->stride, count, NEW(survey->arena, double, count)};
    for (int t = 0; t < count; t++)
        tail.gains[t] = plan->unbounded ? 1 : weights[0] / weights[t * tail.stride];
    double *vectors = NEW(survey->arena, double, count *count);
    const int kept = compress_tail(survey, tail, vectors);
    if (kept <= 0)
        return kept == 0;
    double *turn = NEW(survey->arena, double, kept *(kept + 1)), *values = turn + kept * kept;
    for (int k = 0; k < kept * kept; k++)
        for (int t = 0; t < count; t++)
            turn[k] += vectors[k / kept * count + t] * vectors[k % kept * count + t] *
                       weights[t * tail.stride];
    if (!eigenvalues_symmetric(survey->arena, kept, turn, values))
        return false;
    for (int a = kept - 1, mode = first; a >= 0; a--, mode += tail.stride) {
        double *row = add_function(arena, plan, mode, values[a]) + first;
        for (int b = 0; b < kept; b++)
            for (int t = 0; t < count; t++)
                row[t * tail.stride] += turn[a * kept + b] * vectors[b * count + t];
    }
    return true;
}

static bool refuse(const System *system, int last) {
    context_undecided(system->context,
                      "modes up to %d may matter, and the kernels couple them into more than "
                      "hopflab can search; only mode 0 is covered",
                      last);
    return false;
}

static bool choose_functions(Arena *arena, Survey *survey, GalerkinPlan *plan) {
    if (plan->last > MOST_MODES)
        return refuse(survey->system, plan->last);
    plan->level = level_for(plan->last) + survey->need.exacting;
    if (!look_at_level(survey, plan->level))
        return false;
    plan->stride = find_stride(survey, plan->last);
    plan->family_count = plan->stride == 0 || plan->last < plan->stride ? plan->last : plan->stride;
    plan->small.kernel_count = survey->seen->kernel_count;
    for (int m = 1; m <= plan->last; m++)
        add_function(arena, plan, m, survey->seen->weights[m])[m] = 1;
    for (int first = plan->last + 1; first <= plan->last + plan->stride; first++)
        if (first > plan->stride && !add_tail(arena, survey, first, plan))
            return refuse(survey->system, plan->last);
    return plan->stride == 0 ||
           plan->small.count / plan->stride * survey->system->shape.size <= MOST_UNKNOWNS ||
           refuse(survey->system, plan->last);
}

bool galerkin_plan(Arena *arena, const Query *query, GalerkinNeed need, GalerkinPlan *plan) {
    Survey survey = {.arena = arena_open(arena), .system = query->system, .need = need};
    ModeBound bound;
    if (query->system->coupling->obstacle)
        context_undecided(query->system->context,
                          "hopflab does not compute the roots of a model with %s",
                          query->system->coupling->obstacle);
    bool found = !query->system->coupling->obstacle && !query->system->context->error &&
                 find_bound(&survey, &bound);
    if (found) {
        const bool unbounded = bound.kind == MODES_UNBOUNDED;
        if (unbounded)
            bound.last = COVERED_MODES;
        const int last =
            bound.kind == MODES_BOUNDED ? bound.last : linearisation_last_mode(query, bound);
        *plan = (GalerkinPlan){.last = (int)greater(lesser(last, need.most), need.fewest),

                               .unbounded = unbounded};
        found = last >= 0 && choose_functions(arena, &survey, plan);
    }
    arena_close(survey.arena);
    return found;
}

bool galerkin_project(Arena *arena, const System *system, const GalerkinPlan *plan,
                      double parameter, Projection *projection) {
    const int count = plan->small.count;
    *projection = plan->small;
    projection->kernels = NEW(arena, double, plan->small.kernel_count *count *count);
    Arena *scratch = arena_open(arena);
    Projection whole;
    const bool found = projection_of_level(scratch, system, plan->level, parameter, &whole);
    for (int row = 0; found && row < whole.kernel_count * count; row++) {
        const double *a = whole.kernels + row / count * whole.count * whole.count;
        const double *left = plan->mixing + row % count * whole.count;
        double *half = NEW(scratch, double, whole.count);
        for (int m = 0; m < whole.count; m++)
            for (int n = 0; left[m] != 0 && n < whole.count; n++)
                half[n] += left[m] * a[m * whole.count + n];
        for (int column = 0; column < count; column++)
            for (int n = 0; n < whole.count; n++)
                projection->kernels[row * count + column] +=
                    half[n] * plan->mixing[column * whole.count + n];
    }
    arena_close(scratch);
    return found;
}
