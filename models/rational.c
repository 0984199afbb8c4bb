#include "models/rational.h"

#include <string.h>

static void copy_integer(mpz_ptr copy, mp_limb_t *limbs, mpz_srcptr value) {
    memcpy(limbs, mpz_limbs_read(value), mpz_size(value) * sizeof *limbs);
    limbs[mpz_size(value)] = 0;
    mpz_roinit_n(copy, limbs, mpz_sgn(value) * (mp_size_t)mpz_size(value));
}

/* The reader and the folding of constants both limit a number to a few thousand bytes. */
Node rational_hand_over(Tape *tape, mpq_ptr value) {
    mp_limb_t above[mpz_size(mpq_numref(value)) + 1], below[mpz_size(mpq_denref(value)) + 1];
    mpq_t copy;
    copy_integer(mpq_numref(copy), above, mpq_numref(value));
    copy_integer(mpq_denref(copy), below, mpq_denref(value));
    mpq_clear(value);
    return tape_rational(tape, copy);
}
