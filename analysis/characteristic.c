#include "analysis/characteristic.h"

#include "analysis/expansion.h"

static const long MOST_PRODUCTS = 300000;

/* Which of the expressions are 0 at the point, as far as rounding lets one tell. */
static bool *find_zeros(const Face *face, const double *point, const Node *nodes, int count) {
    const System *system = face->system;
    const IntervalEvaluator evaluator =
        interval_evaluator_new(system->arena, face_compile(face, nodes, count));
    Interval box[MOST_INPUTS], *values = NEW(system->arena, Interval, count);
    bool *zeros = NEW(system->arena, bool, count);
    for (int i = 0; i < system->input_count; i++)
        box[i] = (Interval){point[i] - 1e-14 * fabs(point[i]), point[i] + 1e-14 * fabs(point[i])};
    const bool defined = interval_evaluator_run(&evaluator, box, values) == DEFINED_THROUGHOUT;
    for (int k = 0; defined && k < count; k++)
        zeros[k] = interval_contains(values[k], 0);
    return zeros;
}

static void collapse(const Face *face, const double *point, int mode, Characteristic *result) {
    const System *system = face->system;
    const Expansion *expansion = system->expansion;
    const QuasiShape *shape = &expansion->shape;
    Tape *tape = system->tape;
    const int width = shape->degree + 1;
    const bool *vanishes = find_zeros(face, point, expansion->numbers, shape->monomial_count);
    *result =
        (Characteristic){0, shape->degree, NEW(system->arena, Node, shape->term_count * width),
                         NEW(system->arena, Node, shape->term_count),
                         NEW(system->arena, const int *, shape->term_count)};
    for (int term = 0; term < shape->term_count; term++) {
        Node *p = result->coefficients + result->term_count * width;
        bool present = false;
        for (int k = 0; k < shape->monomial_count; k++) {
            const Monomial monomial = shape->monomials[k];
            if (monomial.term != term)
                continue;
            const Node weight = tape_binary(tape, OP_POWER, tape_integer(tape, mode),
                                            tape_integer(tape, 2L * monomial.weight_power));
            p[monomial.lambda_power] = tape_add(tape, p[monomial.lambda_power],
                                                tape_multiply(tape, weight, expansion->numbers[k]));
            present = present || !vanishes[k];
        }
        result->delays[result->term_count] = expansion->numbers[shape->monomial_count + term];
        result->powers[result->term_count] = expansion->powers + term * system->shape.delay_count;
        result->term_count += present;
        for (int power = 0; !present && power < width; power++)
            p[power] = NODE_ZERO;
    }
}

/* Horner's scheme gives the quotients by lambda - root, and the remainders. */
static void divide_out(const Face *face, const double *point, Node root, Characteristic *result) {
    const System *system = face->system;
    const int degree = result->degree, terms = result->term_count;
    Node *quotients = NEW(system->arena, Node, terms * degree);
    Node *remainders = NEW(system->arena, Node, terms);
    for (int term = 0; term < terms; term++)
        for (int power = degree; power >= 0; power--) {
            remainders[term] =
                tape_add(system->tape, tape_multiply(system->tape, remainders[term], root),
                         result->coefficients[term * (degree + 1) + power]);
            if (power > 0)
                quotients[term * degree + power - 1] = remainders[term];
        }
    const bool *vanishes = find_zeros(face, point, remainders, terms);
    for (int term = 0; term < terms; term++)
        if (!vanishes[term])
            return;
    result->coefficients = quotients;
    result->degree--;
}

static bool require_expansion(System *system) {
    return system_expand(system, MOST_PRODUCTS) ||
           context_fail(system->context, STATUS_UNDECIDED,
                        "%s: the characteristic equation has too many terms to be multiplied "
                        "out; 'roots', 'hopf' and 'stability' do not need that",
                        system->model->file);
}

/* With z spurious roots at 0 it is the coefficient of lambda^z in the Taylor series, to which
   c lambda^k exp(-lambda T) gives c (-T)^(z - k)/(z - k)!. */
int characteristic_at_zero(Face *face, const double *point, Node *coefficients) {
    System *system = face->system;
    Tape *tape = system->tape;
    if (!require_expansion(system))
        return -1;
    const QuasiShape *shape = &system->expansion->shape;
    const Node *numbers = system->expansion->numbers;
    int order = 0, degree = 0;
    for (int k = 0; k < system->shape.spurious_count; k++)
        order += system->entries[pencil_spurious_at(system->shape) + k] == NODE_ZERO;
    for (int power = 0; power <= shape->degree; power++)
        coefficients[power] = NODE_ZERO;
    for (int k = 0; k < shape->monomial_count; k++) {
        const Monomial monomial = shape->monomials[k];
        Node term = monomial.lambda_power > order ? NODE_ZERO : numbers[k];
        for (int j = 1; j <= order - monomial.lambda_power; j++)
            term = tape_divide(
                tape, tape_multiply(tape, term, numbers[shape->monomial_count + monomial.term]),
                tape_integer(tape, -j));
        for (int j = 0; j < monomial.weight_power; j++)
            term = tape_divide(tape, term, system->unit_sigma);
        coefficients[monomial.weight_power] =
            tape_add(tape, coefficients[monomial.weight_power], term);
    }
    const bool *vanishes = find_zeros(face, point, coefficients, shape->degree + 1);
    for (int power = 0; power <= shape->degree; power++) {
        coefficients[power] = vanishes[power] ? NODE_ZERO : coefficients[power];
        degree = vanishes[power] ? degree : power;
    }
    return degree;
}

bool characteristic_new(Face *face, const double *point, int mode, Characteristic *characteristic) {
    System *system = face->system;
    if (!require_expansion(system))
        return false;
    collapse(face, point, mode, characteristic);
    for (int k = 0; k < system->shape.spurious_count; k++)
        divide_out(face, point, system->entries[pencil_spurious_at(system->shape) + k],
                   characteristic);
    return true;
}

/* p(i omega) p(-i omega) = sum of p_j p_k i^j (-i)^k omega^(j + k) */
void characteristic_squared_modulus(Tape *tape, const Node *p, int degree, Node *square) {
    for (int power = 0; power <= degree; power++) {
        square[power] = tape_multiply(tape, p[power], p[power]);
        for (int gap = 1; gap <= power && power + gap <= degree; gap++)
            square[power] =
                tape_add(tape, square[power],
                         tape_multiply(tape, tape_integer(tape, gap % 2 ? -2 : 2),
                                       tape_multiply(tape, p[power - gap], p[power + gap])));
    }
}
