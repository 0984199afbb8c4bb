#include "analysis/proof_lyapunov.h"

#include "analysis/normal_form_columns.h"

typedef struct {
    Arena *arena;
    const System *system;
    const NonlinearTerms *terms;
    slong bits;
    int size;
    arb_ptr entries; /* of the pencil */
    arb_ptr inputs;  /* of the forms, starting with the point */
    BallEvaluator quadratic, cubic;
    acb_ptr p, q;
    acb_ptr wave, mirror; /* by channel: q exp(i omega t) in its mode, and the conjugate */
} Form;

static arb_srcptr delay_of(const Form *form, int j) {
    return form->entries + pencil_delay_at(form->system->shape, j);
}

/* exp(-lambda tau_j), which is 1 for j = 0 */
static acb_ptr lag(const Form *form, int j, acb_srcptr lambda) {
    acb_ptr factor = ball_complexes(form->arena, 1);
    if (j > 0)
        acb_submul_arb(factor, lambda, delay_of(form, j), form->bits);
    acb_exp(factor, factor, form->bits);
    return factor;
}

/* Delta(lambda) of a mode, or its derivative. */
static acb_ptr assemble(const Form *form, int mode, acb_srcptr lambda, bool derivative) {
    const PencilShape shape = form->system->shape;
    const int n = form->size;
    acb_ptr matrix = ball_complexes(form->arena, n * n);
    for (int k = 0; k < n * n; k++) {
        if (k % (n + 1) == 0 && derivative)
            acb_one(matrix + k);
        else if (k % (n + 1) == 0)
            acb_set(matrix + k, lambda);
        arb_addmul_si(acb_realref(matrix + k), form->entries + pencil_diffusion_at(shape) + k,
                      derivative ? 0 : (slong)mode * mode, form->bits);
    }
    for (int j = derivative; j <= shape.delay_count; j++) {
        acb_ptr factor = lag(form, j, lambda);
        if (derivative)
            acb_mul_arb(factor, factor, delay_of(form, j), form->bits);
        else
            acb_neg(factor, factor);
        for (int k = 0; k < n * n; k++)
            acb_addmul_arb(matrix + k, factor, form->entries + pencil_matrix_at(shape, j) + k,
                           form->bits);
    }
    return matrix;
}

/* NULL if the matrix may be singular. */
static acb_ptr inverse_of(const Form *form, acb_srcptr matrix) {
    const int n = form->size;
    acb_ptr inverse = ball_complexes(form->arena, n * n);
    acb_mat_t a;
    acb_mat_init(a, n, n);
    for (int k = 0; k < n * n; k++)
        acb_set(acb_mat_entry(a, k / n, k % n), matrix + k);
    const bool regular = acb_mat_inv(a, a, form->bits);
    for (int k = 0; k < n * n; k++)
        acb_set(inverse + k, acb_mat_entry(a, k / n, k % n));
    acb_mat_clear(a);
    return regular ? inverse : NULL;
}

static acb_ptr product(const Form *form, acb_srcptr matrix, int rows, acb_srcptr vector) {
    acb_ptr result = ball_complexes(form->arena, rows);
    for (int i = 0; i < rows; i++)
        acb_dot(result + i, NULL, 0, matrix + i * form->size, 1, vector, 1, form->size, form->bits);
    return result;
}

/* The channels of vector exp(lambda t) in a mode. */
static acb_ptr spread(const Form *form, int mode, acb_srcptr lambda, acb_srcptr vector) {
    acb_ptr values = ball_complexes(form->arena, form->terms->channel_count);
    for (int k = 0; k < form->terms->channel_count; k++) {
        const Channel channel = form->terms->channels[k];
        acb_mul(values + k, vector + channel.row, lag(form, channel.delay, lambda), form->bits);
        if (channel.laplacian)
            acb_mul_si(values + k, values + k, -(slong)mode * mode, form->bits);
    }
    return values;
}

/* B(a, b), or C(a, a, conj a) with the cubic program. */
static acb_ptr apply(const Form *form, const BallEvaluator *program, acb_srcptr a, acb_srcptr b) {
    const int count = form->terms->channel_count;
    arb_ptr input = form->inputs + form->system->input_count;
    for (int k = 0; k < 2 * count; k++) {
        acb_srcptr value = k < count ? a + k : b + k - count;
        acb_get_real(input + 2 * k, value);
        acb_get_imag(input + 2 * k + 1, value);
    }
    arb_ptr outputs = ball_reals(form->arena, 2 * form->size);
    acb_ptr result = ball_complexes(form->arena, form->size);
    ball_evaluator_run(program, form->inputs, outputs, form->bits);
    for (int i = 0; i < form->size; i++)
        acb_set_arb_arb(result + i, outputs + 2 * i, outputs + 2 * i + 1);
    return result;
}

/* Delta is singular. If adding 1 to its entry (i, j) makes it regular, then column i and row j of
   that inverse are its null vectors. */
static bool find_null_vectors(const Form *form, acb_srcptr delta) {
    const int n = form->size;
    acb_ptr changed = ball_complexes(form->arena, n * n);
    double best = INFINITY;
    for (int k = 0; k < n * n; k++) {
        _acb_vec_set(changed, delta, n * n);
        acb_add_ui(changed + k, changed + k, 1, form->bits);
        acb_srcptr inverse = inverse_of(form, changed);
        const double error =
            inverse ? (double)acb_rel_error_bits(inverse + k % n * n + k / n) : INFINITY;
        for (int i = 0; error < best && i < n; i++) {
            acb_set(form->q + i, inverse + i * n + k / n);
            acb_set(form->p + i, inverse + k % n * n + i);
        }
        best = lesser(best, error);
        if (best < (double)(32 - form->bits))
            break;
    }
    return best < INFINITY;
}

static void normalise(Form *form, int mode, acb_srcptr lambda) {
    arb_ptr norm = ball_reals(form->arena, 2), size = norm + 1;
    for (int i = 0; i < form->system->unbound->variable_count; i++) {
        acb_abs(size, form->q + i, form->bits);
        arb_hypot(norm, norm, size, form->bits);
    }
    _acb_vec_scalar_div_arb(form->q, form->q, form->size, norm, form->bits);
    acb_srcptr scale = product(
        form, form->p, 1, product(form, assemble(form, mode, lambda, true), form->size, form->q));
    _acb_vec_scalar_div(form->p, form->p, form->size, scale, form->bits);
    form->wave = spread(form, mode, lambda, form->q);
    form->mirror = ball_complexes(form->arena, form->terms->channel_count);
    for (int k = 0; k < form->terms->channel_count; k++)
        acb_conj(form->mirror + k, form->wave + k);
}

/* A state that sums a mortality over a stretch of the past has a row of Delta(0), and a mean
   forcing, that are both 0. Its own equation is their derivative by lambda. */
static void mend_exposures(const Form *form, acb_srcptr zero, acb_ptr delta, acb_ptr forcing) {
    const int n = form->size;
    acb_ptr earlier = ball_complexes(form->arena, form->terms->channel_count);
    for (int k = 0; k < form->terms->channel_count; k++)
        if (form->terms->channels[k].delay > 0)
            acb_submul_arb(earlier + k, form->wave + k,
                           delay_of(form, form->terms->channels[k].delay), form->bits);
    acb_srcptr slope = assemble(form, 0, zero, true);
    acb_srcptr change = apply(form, &form->quadratic, earlier, form->mirror);
    for (int i = form->system->variable_count; i < n; i++)
        if (form->system->dynamics->states[i].kind == STATE_EXPOSURE) {
            _acb_vec_set(delta + i * n, slope + i * n, n);
            acb_set_arb(forcing + i, acb_realref(change + i));
        }
}

/* c1 += quarters/4 p . vector */
static void add_projection(const Form *form, int quarters, acb_srcptr vector, acb_ptr c1) {
    acb_ptr share = product(form, form->p, 1, vector);
    acb_mul_2exp_si(share, share, -2);
    acb_addmul_si(c1, share, quarters, form->bits);
}

/* Adds the share of B(conj q, h20) + 2 B(q, h11) from the mode that is fed. */
static bool add_second_order(const Form *form, int fed, acb_srcptr lambda, acb_ptr c1) {
    acb_ptr twice = ball_complexes(form->arena, 2), zero = twice + 1;
    acb_mul_2exp_si(twice, lambda, 1);
    acb_ptr at_rest = assemble(form, fed, zero, false);
    acb_ptr mean = apply(form, &form->quadratic, form->wave, form->mirror);
    acb_srcptr square = apply(form, &form->quadratic, form->wave, form->wave);
    if (form->size > form->system->variable_count)
        mend_exposures(form, zero, at_rest, mean);
    acb_srcptr steady = inverse_of(form, at_rest);
    acb_srcptr harmonic = inverse_of(form, assemble(form, fed, twice, false));
    if (!steady || !harmonic)
        return false;
    acb_srcptr h11 = spread(form, fed, zero, product(form, steady, form->size, mean));
    acb_srcptr h20 = spread(form, fed, twice, product(form, harmonic, form->size, square));
    add_projection(form, fed ? 1 : 2, apply(form, &form->quadratic, form->mirror, h20), c1);
    add_projection(form, fed ? 2 : 4, apply(form, &form->quadratic, form->wave, h11), c1);
    return true;
}

static bool enclose_c1(Proof *proof, Form *form, const ProvedCrossing *crossing, acb_ptr c1) {
    const int mode = crossing->mode, length = pencil_length(form->system->shape);
    acb_ptr lambda = ball_complexes(form->arena, 1);
    arb_set(acb_imagref(lambda), crossing->omega);
    _arb_vec_set(form->inputs, crossing->point, form->system->input_count);
    if (!proof_evaluate(proof, form->system->entries, length, crossing->point, form->entries,
                        form->bits) ||
        !find_null_vectors(form, assemble(form, mode, lambda, false)))
        return proof_fail(proof, "its eigenvectors cannot be enclosed");
    normalise(form, mode, lambda);
    add_projection(form, mode ? 3 : 2, apply(form, &form->cubic, form->wave, form->wave), c1);
    if (!add_second_order(form, 0, lambda, c1) ||
        (mode && !add_second_order(form, 2 * mode, lambda, c1)))
        return proof_fail(proof, "0 or 2 i omega may be a root of a mode that it feeds");
    if (!acb_is_finite(c1))
        return proof_fail(proof, "the equations may have no third derivative there");
    return ball_sign(acb_realref(c1)) || proof_fail(proof, "it cannot be told from 0");
}

/* In the order of FormNumber. */
static arb_ptr enclose_numbers(const Form *form, const ProvedCrossing *crossing, acb_srcptr c1) {
    const int n = form->system->variable_count;
    const slong bits = form->bits;
    arb_ptr x = ball_reals(form->arena, FORM_AMPLITUDES + n + 1), spare = x + FORM_AMPLITUDES + n;
    arb_div(x + FORM_L1, acb_realref(c1), crossing->omega, bits);
    acb_get_real(x + FORM_C1_RE, c1);
    acb_get_imag(x + FORM_C1_IM, c1);
    acb_get_real(x + FORM_SPEED_RE, crossing->speed);
    acb_get_imag(x + FORM_SPEED_IM, crossing->speed);
    arb_div(x + FORM_MU2, x + FORM_C1_RE, x + FORM_SPEED_RE, bits);
    arb_neg(x + FORM_MU2, x + FORM_MU2);
    arb_mul_2exp_si(x + FORM_BETA2, x + FORM_C1_RE, 1);
    arb_neg(x + FORM_T2, x + FORM_C1_IM);
    arb_submul(x + FORM_T2, x + FORM_MU2, x + FORM_SPEED_IM, bits);
    arb_div(x + FORM_T2, x + FORM_T2, crossing->omega, bits);
    arb_const_pi(spare, bits);
    arb_mul_2exp_si(spare, spare, 1);
    arb_div(spare, spare, crossing->omega, bits);
    arb_mul(spare, spare, x + FORM_T2, bits);
    arb_div(x + FORM_PERIOD_SLOPE, spare, x + FORM_MU2, bits);
    arb_abs(spare, x + FORM_MU2);
    arb_mul_2exp_si(spare, spare, crossing->mode ? -3 : -2);
    arb_rsqrt(spare, spare, bits);
    for (int i = 0; i < n; i++) {
        acb_abs(x + FORM_AMPLITUDES + i, form->q + i, bits);
        arb_mul(x + FORM_AMPLITUDES + i, x + FORM_AMPLITUDES + i, spare, bits);
    }
    return x;
}

/* The columns are l1, criticality and, if detailed, side and the other numbers. */
static bool cells_match(Proof *proof, int row, arb_srcptr numbers) {
    const Table *table = proof->claim->table;
    const int first = table_find_column(table, "l1");
    const int count = table_find_column(table, "side") > first
                          ? FORM_AMPLITUDES + proof->system->variable_count
                          : 1;
    for (int k = 0; k < count; k++) {
        const int column = first + (k ? k + 2 : 0);
        if (!proof_digits_match(proof, numbers + k, table_row(table, row)[column]))
            return proof_fail(proof, "the digits of %s do not cover its enclosure, about %s",
                              table->columns[column].name, proof_show(proof, numbers + k));
    }
    return (
        proof_word_matches(proof, row, "criticality",
                           ball_sign(numbers) < 0 ? "supercritical" : "subcritical") &&
        (count == 1 || proof_word_matches(proof, row, "side",
                                          ball_sign(numbers + FORM_MU2) > 0 ? "above" : "below")));
}

bool proof_check_lyapunov(Proof *proof, const NonlinearTerms *terms, const ProvedCrossing *crossing,
                          int row) {
    const System *system = proof->system;
    Arena *scratch = arena_open(proof->arena);
    const slong bits = proof->fine_bits;
    Form form = {.arena = scratch,
                 .system = system,
                 .terms = terms,
                 .bits = bits,
                 .size = system->shape.size,
                 .entries = ball_reals(scratch, pencil_length(system->shape)),
                 .inputs = ball_reals(scratch, terms->quadratic->input_count),
                 .quadratic = ball_evaluator_new(scratch, terms->quadratic, bits),
                 .cubic = ball_evaluator_new(scratch, terms->cubic, bits),
                 .p = ball_complexes(scratch, system->shape.size),
                 .q = ball_complexes(scratch, system->shape.size)};
    acb_ptr c1 = ball_complexes(scratch, 1);
    const bool proved = enclose_c1(proof, &form, crossing, c1) &&
                        cells_match(proof, row, enclose_numbers(&form, crossing, c1));
    arena_close(scratch);
    return proved;
}
