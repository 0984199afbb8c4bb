/* With K delayed terms, a root at i omega needs
       M(x, w) = |p_0|^2 - K (|p_1|^2 + ... + |p_K|^2) <= 0,   x = omega^2, w the weight,
   by Cauchy and Schwarz. So there is none for w >= W if M(x, W + t) has a positive constant term
   and no negative coefficient. */
#include "roots/ball_modes.h"

enum { MOST_MULTIPLIERS = 64 };

/* entries[power of x * width + power of w] */
typedef struct {
    int height, width;
    arb_ptr entries;
    slong bits;
} Margin;

bool quasi_has_modes(const QuasiShape *shape) {
    for (int k = 0; k < shape->monomial_count; k++)
        if (shape->monomials[k].weight_power > 0)
            return true;
    return false;
}

static Margin margin_new(Arena *arena, const QuasiShape *shape, arb_srcptr numbers, slong bits) {
    Margin margin = {shape->degree + 1, 2 * shape->degree + 1, NULL, bits};
    margin.entries = ball_reals(arena, margin.height * margin.width);
    arb_ptr product = ball_reals(arena, 1);
    for (int j = 0; j < shape->monomial_count; j++)
        for (int k = 0; k < shape->monomial_count; k++) {
            const Monomial a = shape->monomials[j], b = shape->monomials[k];
            const int excess = a.lambda_power - b.lambda_power;
            if (a.term != b.term || excess % 2 != 0)
                continue;
            arb_mul(product, numbers + j, numbers + k, bits);
            arb_addmul_si(margin.entries + (a.lambda_power + b.lambda_power) / 2 * margin.width +
                              a.weight_power + b.weight_power,
                          product, (excess % 4 ? -1 : 1) * (a.term ? 1 - shape->term_count : 1),
                          bits);
        }
    return margin;
}

static bool is_positive_from(Arena *arena, const Margin *margin, int mode) {
    Arena *scratch = arena_open(arena);
    arb_ptr row = ball_reals(scratch, margin->width);
    bool positive = true;
    for (int j = 0; positive && j < margin->height; j++) {
        _arb_vec_set(row, margin->entries + j * margin->width, margin->width);
        for (int l = 0; positive && l < margin->width; l++) {
            for (int k = margin->width - 2; k >= l; k--)
                arb_addmul_si(row + k, row + k + 1, (slong)mode * mode, margin->bits);
            positive = j + l == 0 ? arb_is_positive(row) : arb_is_nonnegative(row + l);
        }
    }
    arena_close(scratch);
    return positive;
}

/* Where cross-diffusion has complex eigenvalues, M is positive but its coefficients are not; those
   of (x + kappa w^2)^N M are, for some N (Polya). */
static Margin multiplied(Arena *arena, const Margin *margin, arb_srcptr kappa) {
    Margin wider = {margin->height + 1, margin->width + 2, NULL, margin->bits};
    wider.entries = ball_reals(arena, wider.height * wider.width);
    for (int j = 0; j < margin->height; j++) {
        arb_srcptr row = margin->entries + j * margin->width;
        _arb_vec_scalar_addmul(wider.entries + j * wider.width + 2, row, margin->width, kappa,
                               margin->bits);
        _arb_vec_set(wider.entries + (j + 1) * wider.width, row, margin->width);
    }
    return wider;
}

static bool leading_part_is_positive(const Margin *margin) {
    bool positive = true;
    for (int j = 0; positive && j < margin->height; j++)
        positive =
            arb_is_nonnegative(margin->entries + j * margin->width + margin->width - 1 - 2 * j);
    return positive;
}

int ball_first_quiet_mode(Arena *arena, const QuasiShape *shape, arb_srcptr numbers, int highest,
                          slong bits) {
    Arena *scratch = arena_open(arena);
    Margin margin = margin_new(scratch, shape, numbers, bits);
    arb_ptr kappa = ball_reals(scratch, 1);
    arb_root_ui(kappa, margin.entries + margin.width - 1, (ulong)shape->degree, bits);
    arb_get_mid_arb(kappa, kappa);
    for (int n = 0;
         n < MOST_MULTIPLIERS && ball_sign(kappa) > 0 && !leading_part_is_positive(&margin); n++)
        margin = multiplied(scratch, &margin, kappa);
    int low = 0, high = 1;
    while (high > 0 && !is_positive_from(scratch, &margin, high)) {
        low = high;
        high = high >= highest ? -1 : 2 * high < highest ? 2 * high : highest;
    }
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        *(is_positive_from(scratch, &margin, middle) ? &high : &low) = middle;
    }
    arena_close(scratch);
    return high;
}
