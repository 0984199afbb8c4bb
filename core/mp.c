#include "core/mp.h"

#include <limits.h>

static void place_zero(mpfr_ptr x, mpfr_prec_t bits, char *limbs) {
    mpfr_custom_init(limbs, bits);
    (mpfr_custom_init_set)(x, MPFR_ZERO_KIND, 0, bits, limbs);
}

mpfr_ptr mp_reals(Arena *arena, int count, mpfr_prec_t bits) {
    const size_t size = (mpfr_custom_get_size)(bits);
    mpfr_ptr numbers = arena_allocate(arena, (size_t)count, sizeof(mpfr_t) + size);
    char *limbs = (char *)(numbers + count);
    for (int i = 0; i < count; i++, limbs += size)
        place_zero(numbers + i, bits, limbs);
    return numbers;
}

mpc_ptr mp_complexes(Arena *arena, int count, mpfr_prec_t bits) {
    const size_t size = (mpfr_custom_get_size)(bits);
    mpc_ptr numbers = arena_allocate(arena, (size_t)count, sizeof(mpc_t) + 2 * size);
    char *limbs = (char *)(numbers + count);
    for (int i = 0; i < count; i++, limbs += 2 * size) {
        place_zero(mpc_realref(numbers + i), bits, limbs);
        place_zero(mpc_imagref(numbers + i), bits, limbs + size);
    }
    return numbers;
}

double mp_double(mpfr_srcptr x) {
    return mpfr_get_d(x, MPFR_RNDN);
}

double complex mp_double_complex(mpc_srcptr z) {
    return mp_double(mpc_realref(z)) + I * mp_double(mpc_imagref(z));
}

long mp_magnitude(mpfr_srcptr x) {
    if (mpfr_regular_p(x))
        return mpfr_get_exp(x);
    return mpfr_zero_p(x) ? LONG_MIN / 8 : LONG_MAX / 8;
}

long mp_complex_magnitude(mpc_srcptr z) {
    const long real = mp_magnitude(mpc_realref(z)), imaginary = mp_magnitude(mpc_imagref(z));
    return real > imaginary ? real : imaginary;
}

void mp_reciprocal(mpc_ptr result, mpc_srcptr z, mpfr_ptr spare) {
    mpfr_fmma(spare, mpc_realref(z), mpc_realref(z), mpc_imagref(z), mpc_imagref(z), MPFR_RNDN);
    mpc_conj(result, z, MPC_RNDNN);
    mpc_div_fr(result, result, spare, MPC_RNDNN);
}

void mp_exponential(mpc_ptr result, mpc_srcptr z, mpfr_ptr spare) {
    mpfr_sin_cos(mpc_imagref(result), mpc_realref(result), mpc_imagref(z), MPFR_RNDN);
    mpfr_exp(spare, mpc_realref(z), MPFR_RNDN);
    mpc_mul_fr(result, result, spare, MPC_RNDNN);
}

static void add_real_product(mpfr_ptr sum, int sign, mpfr_srcptr a, mpfr_srcptr b, mpfr_ptr spare) {
    if (mpfr_zero_p(a) || mpfr_zero_p(b))
        return;
    mpfr_mul(spare, a, b, MPFR_RNDN);
    (sign > 0 ? mpfr_add : mpfr_sub)(sum, sum, spare, MPFR_RNDN);
}

void mp_add_product(mpc_ptr sum, int sign, mpc_srcptr a, mpc_srcptr b, mpfr_ptr spare) {
    add_real_product(mpc_realref(sum), sign, mpc_realref(a), mpc_realref(b), spare);
    add_real_product(mpc_realref(sum), -sign, mpc_imagref(a), mpc_imagref(b), spare);
    add_real_product(mpc_imagref(sum), sign, mpc_realref(a), mpc_imagref(b), spare);
    add_real_product(mpc_imagref(sum), sign, mpc_imagref(a), mpc_realref(b), spare);
}

void mp_multiply(mpc_ptr result, mpc_srcptr a, mpc_srcptr b, mpc_ptr spare) {
    mpfr_ptr cross = mpc_realref(spare), other = mpc_imagref(spare);
    mpfr_mul(cross, mpc_realref(a), mpc_imagref(b), MPFR_RNDN);
    mpfr_mul(other, mpc_imagref(a), mpc_realref(b), MPFR_RNDN);
    mpfr_add(cross, cross, other, MPFR_RNDN);
    mpfr_mul(other, mpc_imagref(a), mpc_imagref(b), MPFR_RNDN);
    mpfr_mul(mpc_realref(result), mpc_realref(a), mpc_realref(b), MPFR_RNDN);
    mpfr_sub(mpc_realref(result), mpc_realref(result), other, MPFR_RNDN);
    mpfr_set(mpc_imagref(result), cross, MPFR_RNDN);
}
