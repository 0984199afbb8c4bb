/* Floquet multipliers: the eigenvalues of one march over the period, acting on the past. */
#include "core/dense.h"
#include "curves/orbit_krylov.h"
#include "curves/orbit_march.h"
#include "curves/orbit_spectrum.h"

typedef struct {
    EigenProblem problem;
    const March *march;
    const Orbit *motion; /* the orbit's derivative where it is in the class, else NULL */
    double *trivial;     /* its past */
    int power;           /* odd, so that real multipliers keep their sign */
    double finest, rival;
    double defect; /* how far a march strays from the derivative */
} Monodromy;

static void remove_component(int size, const double *direction, double *x) {
    vector_add(size, -vector_dot(size, direction, x) / vector_dot(size, direction, direction),
               direction, x);
}

/* The trivial multiplier 1 becomes 0 in the quotient by its eigenvector. With no past, the quotient
   is taken after every interval, which keeps tiny multipliers and those of canards accurate. */
static void march_once(const Monodromy *monodromy, const double *x, double *y) {
    const LinearMap *map = &monodromy->problem.map;
    const March *march = monodromy->march;
    const OrbitShape shape = march->sample->orbit->shape;
    double *past = march->values - march->past * march->width;
    vector_copy(map->size, x, past);
    if (monodromy->trivial)
        remove_component(map->size, monodromy->trivial, past);
    for (int interval = 0; interval < march->intervals; interval++) {
        const int end = (interval + 1) * shape.rule->degree;
        march_interval(march, interval, NULL);
        if (monodromy->trivial && march->past == 0)
            remove_component(map->size, orbit_node(monodromy->motion, end),
                             march->values + end * march->width);
    }
    vector_copy(map->size, past + march->nodes * march->width, y);
    march_mirror(march, map->size, y);
    if (monodromy->trivial)
        remove_component(map->size, monodromy->trivial, y);
}

static void apply(LinearMap *map, const double *x, double *y) {
    const Monodromy *monodromy = (const Monodromy *)map;
    for (int k = 0; k < monodromy->power * (monodromy->march->mirror ? 2 : 1); k++)
        march_once(monodromy, k == 0 ? x : y, y);
}

static double allowance(const EigenProblem *problem, double complex value, int rank) {
    const Monodromy *monodromy = (const Monodromy *)problem;
    const double size = modulus(value), scale = greater(1, size);
    const double for_side =
        scale * krylov_side_allowance(fabs(size - 1) / scale, monodromy->finest);
    if (isinf(monodromy->rival))
        return for_side;
    if (rank < 2 && size > 0.7 * monodromy->rival)
        return monodromy->finest * greater(size, 0.01);
    /* A smaller one must not turn out to be the largest. */
    const double lead = greater(monodromy->rival, 0.01) - size;
    return rank < 4 && lead > 0 ? lesser(for_side, greater(monodromy->finest, 0.1 * lead))
                                : for_side;
}

static double distance(int size, const double *x, const double *y) {
    return sqrt(dense_squared_distance(x, y, size));
}

/* The derivative solves the linearised equation, so a march that starts on it measures the error.
 */
static void prepare_quotient(Arena *arena, Monodromy *monodromy) {
    const March *march = monodromy->march;
    const Orbit *orbit = march->sample->orbit;
    const int size = monodromy->problem.map.size;
    OrbitShape shape = orbit->shape;
    shape.cosines = march->class.count;
    const Orbit *motion = orbit_resample(arena, orbit_derivative(arena, orbit), shape);
    double *past = march->values - march->past * march->width;
    for (int node = -march->past; node <= 0; node++)
        vector_copy(march->width,
                    orbit_node(motion, (node % orbit->last + orbit->last) % orbit->last),
                    march->values + node * march->width);
    double *exact = NEW(arena, double, size);
    monodromy->motion = motion;
    monodromy->trivial = COPY(arena, double, past, size);
    for (int interval = 0; interval < march->intervals; interval++) {
        const int end = (interval + 1) * shape.rule->degree;
        march_interval(march, interval, NULL);
        if (march->past > 0 && interval + 1 < march->intervals)
            continue;
        vector_copy(size, march->past > 0 ? monodromy->trivial : orbit_node(motion, end), exact);
        march_mirror(march, march->past > 0 ? size : 0, exact);
        double *reached = past + end * march->width;
        monodromy->defect +=
            (march->mirror ? 2 : 1) * distance(size, reached, exact) / vector_norm(size, exact);
        vector_copy(size, exact, reached);
    }
}

/* Each spurious rate of the reduction of ages gives the multiplier exp(its integral). */
static int remove_spurious(Arena *arena, const OrbitSample *sample, int power, double error,
                           double complex *multipliers, int count) {
    const Kinetics *kinetics = sample->grid->kinetics;
    const Orbit *orbit = sample->orbit;
    const int n = kinetics->spurious_count;
    double *profiles = NEW(arena, double, (kinetics->delay_count + 1) * orbit->width);
    double *rates = NEW(arena, double, n), *means = NEW(arena, double, n);
    double *arguments = NEW(arena, double, kinetics_argument_count(kinetics));
    for (int point = 0; n > 0 && point < sample->count; point++) {
        sample_profiles(sample, point, profiles);
        cosine_arguments(sample->grid, &sample->class.operators, profiles, sample->parameter);
        for (int k = 0; k < kinetics_argument_count(kinetics); k++)
            arguments[k] = sample->grid->arguments[k * sample->grid->points];
        evaluator_run(&kinetics->spurious, arguments, rates);
        vector_add(n, orbit_node_weight(orbit, point + 1), rates, means);
    }
    for (int i = 0; i < n && count > 0; i++) {
        const double spurious = exp(power * sample->period * means[i]);
        const int nearest = nearest_value(multipliers, count, spurious);
        if (modulus(multipliers[nearest] - spurious) < (1e-3 + 100 * error) * spurious)
            multipliers[nearest] = multipliers[--count];
    }
    return count;
}

/* A long delay crowds the multipliers near the unit circle. A power of the operator parts them,
   and takes as many marches but a far smaller Arnoldi matrix. */
static void plan_next(double largest, ArnoldiPlan *plan) {
    const int marches = plan->dimension * plan->power;
    plan->power = largest < 0.5 || largest > 50 || marches < 60 ? 1
                  : largest > 10 || marches < 200               ? 3
                                                                : 5;
    plan->dimension = marches / plan->power;
}

/* NULL on failure, as where `march` is. */
static double complex *find_multipliers(Arena *arena, const OrbitFamily *family, const March *march,
                                        double rival, ArnoldiPlan *plan, Monodromy *monodromy) {
    if (!march)
        return NULL;
    plan->power = plan->power > 0 ? plan->power : 1;
    *monodromy = (Monodromy){
        .problem = {.map = {apply, (march->past + 1) * march->width}, .allowance = allowance},
        .march = march,
        .finest = greater(0.01 * family->tolerance, 1e-14),
        .power = plan->power,
        .rival = pow(rival, plan->power)};
    if (march->class.modes[0] == 0)
        prepare_quotient(arena, monodromy);
    return krylov_eigenvalues(arena, &monodromy->problem, &plan->dimension);
}

/* Of a uniform cycle: the mode with the largest share of this multiplier's eigenvector. */
static int dominant_mode(Arena *arena, const Monodromy *monodromy, double complex multiplier) {
    const ModeClass *class = &monodromy->march->class;
    if (class->count == 1 || !class->uniform)
        return class->modes[0];
    const double *vector = krylov_eigenvector(arena, &monodromy->problem, multiplier);
    double *shares = NEW(arena, double, class->count);
    for (int i = 0; i < 2 * monodromy->problem.map.size; i++)
        shares[i % class->count] += vector[i] * vector[i];
    int best = 0;
    for (int k = 1; k < class->count; k++)
        best = shares[k] > shares[best] ? k : best;
    return class->modes[best];
}

static void name_modes(Arena *arena, const Monodromy *monodromy, const double complex *values,
                       ClassSpectrum *spectrum) {
    int largest = 0, neutral = 0;
    for (int k = 1; k < spectrum->count; k++) {
        largest = modulus(values[k]) > modulus(values[largest]) ? k : largest;
        neutral = fabs(modulus(values[k]) - 1) < fabs(modulus(values[neutral]) - 1) ? k : neutral;
    }
    spectrum->leading_mode = dominant_mode(arena, monodromy, values[largest]);
    spectrum->neutral_mode = dominant_mode(arena, monodromy, values[neutral]);
}

/* In the quotient, a march returns to sign times its start plus some multiple of the motion. That
   is shared out: evenly over time for a change of period, and half to each end for a doubling. */
Orbit *floquet_solution(Arena *arena, const OrbitFamily *family, const OrbitSample *sample,
                        ModeClass class, int sign) {
    ArnoldiPlan plan = {0};
    Monodromy monodromy;
    const double complex *values = find_multipliers(
        arena, family, march_new(arena, family, sample, class, false), INFINITY, &plan, &monodromy);
    if (!values)
        return NULL;
    const March *march = monodromy.march;
    const int size = monodromy.problem.map.size;
    const double *start = krylov_eigenvector(
        arena, &monodromy.problem, creal(values[nearest_value(values, plan.dimension, sign)]));
    double *past = march->values - march->past * march->width;
    OrbitShape shape = sample->orbit->shape;
    shape.cosines = class.count;
    Orbit *solution = orbit_new(arena, shape);
    vector_copy(size, start, past);
    for (int interval = 0; interval < march->intervals; interval++)
        march_interval(march, interval, NULL);
    vector_copy(orbit_length(solution) - 2, march->values, solution->values);
    if (!monodromy.trivial)
        return solution;
    double *end = past + sample->count * march->width;
    vector_add(size, -sign, start, end);
    const double drift = vector_dot(size, monodromy.trivial, end) /
                         vector_dot(size, monodromy.trivial, monodromy.trivial);
    for (int node = 0; node <= solution->last; node++)
        vector_add(solution->width, -drift * (sign < 0 ? 0.5 : orbit_node_time(solution, node)),
                   orbit_node(monodromy.motion, node), orbit_node(solution, node));
    *solution->log_period = sign < 0 ? 0 : -drift;
    return solution;
}

bool floquet_exponents(Arena *arena, const OrbitFamily *family, const OrbitSample *sample,
                       ModeClass class, double rival, ArnoldiPlan *plan, ClassSpectrum *spectrum) {
    Monodromy monodromy;
    double complex *values = find_multipliers(
        arena, family, march_new(arena, family, sample, class, true), rival, plan, &monodromy);
    if (!values)
        return false;
    const int power = plan->power;
    /* An unstable direction magnifies the defect, and the rounding of the small multipliers. */
    const double radius = modulus(values[0]), largest = pow(greater(1, radius), 1.0 / power);
    const double magnification = monodromy.march->past == 0 ? 1
                                 : monodromy.march->mirror  ? sqrt(largest)
                                                            : largest;
    spectrum->leading_error = greater(monodromy.defect / magnification, family->tolerance);
    spectrum->error = greater(spectrum->leading_error, lesser(1e-14 * radius, 0.5));
    spectrum->count =
        remove_spurious(arena, sample, power, spectrum->error, values, plan->dimension);
    name_modes(arena, &monodromy, values, spectrum);
    plan_next(pow(radius, 1.0 / power), plan);
    for (int k = 0; k < spectrum->count; k++)
        values[k] = log(modulus(values[k])) / power + I * carg(values[k]);
    spectrum->exponents = values;
    spectrum->power = power;
    return true;
}
