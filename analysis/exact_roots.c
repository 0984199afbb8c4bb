#include "analysis/exact_roots.h"

#include "core/digits.h"

enum { GUARD_BITS = 64, PARTING_BITS = 200 /* beyond the digits asked for */ };

typedef struct {
    Computation computation;
    const Equilibrium *equilibrium;
    int mode;
    int cluster; /* how many roots lie about as near as doubles can tell */
    double scale;
    mpc_srcptr start;
} RootPolish;

static bool load_pencil(Arena *arena, const RootPolish *polish, mpfr_prec_t bits,
                        MpPencil *pencil) {
    const mpfr_prec_t working = polish->cluster * (bits + GUARD_BITS);
    Precise *precise = equilibrium_precise(arena, polish->equilibrium, working);
    *pencil = mp_pencil_new(arena, polish->equilibrium->face->system->shape, polish->mode, working);
    return precise && precise_pencil(precise, pencil, false);
}

static bool polish_root(Computation *computation, Arena *scratch, mpfr_prec_t bits,
                        mpfr_ptr results) {
    const RootPolish *polish = (const RootPolish *)computation;
    MpPencil pencil;
    if (!load_pencil(scratch, polish, bits, &pencil))
        return false;
    mpc_ptr lambda = mp_complexes(scratch, 1, mpfr_get_prec(pencil.weight));
    mpc_set(lambda, polish->start, MPC_RNDNN);
    if (!mp_pencil_refine_root(scratch, &pencil, NULL, lambda, polish->scale, bits))
        return false;
    mpfr_set(results, mpc_realref(lambda), MPFR_RNDN);
    mpfr_abs(results + 1, mpc_imagref(lambda), MPFR_RNDN);
    digits_drop_noise(results, polish->scale);
    digits_drop_noise(results + 1, polish->scale);
    return true;
}

/* Finds the members one after another, dividing out those found. In a cluster on the real axis
   a member is real, or comes with its conjugate. */
static bool part_cluster(Arena *arena, const RootPolish *polish, Root root, int digits,
                         KnownRoots *known) {
    const long bits = 4L * digits + PARTING_BITS;
    MpPencil pencil;
    if (!load_pencil(arena, polish, bits, &pencil))
        return false;
    known->values = mp_complexes(arena, polish->cluster + 1, mpfr_get_prec(pencil.weight));
    known->multiplicities = NEW(arena, int, polish->cluster + 1);
    const double offset = greater(root.error, 1e-12 * polish->scale);
    int total = 0;
    while (total < polish->cluster) {
        mpc_ptr lambda = known->values + known->count;
        const double complex start = root.value + (0.61 + 0.73 * I) * offset;
        mpc_set_d_d(lambda, creal(start), cimag(start), MPC_RNDNN);
        const int multiplicity =
            mp_pencil_refine_root(arena, &pencil, known, lambda, polish->scale, bits);
        if (!multiplicity || cabs(mp_double_complex(lambda) - root.value) > 1e3 * offset)
            return false;
        known->multiplicities[known->count++] = multiplicity;
        total += multiplicity;
        if (mp_magnitude(mpc_imagref(lambda)) < ilogb(polish->scale) - bits + GUARD_BITS) {
            mpfr_set_zero(mpc_imagref(lambda), 1);
        } else if (cimag(root.value) == 0) {
            mpc_conj(lambda + 1, lambda, MPC_RNDNN);
            known->multiplicities[known->count++] = multiplicity;
            total += multiplicity;
        }
    }
    return total == polish->cluster;
}

void exact_roots_resolve(const Query *query, const Equilibrium *equilibrium, const Pencil *pencil,
                         int mode, Root root, ExactRootList *list) {
    Arena *arena = query->system->arena, *scratch = arena_open(arena);
    RootPolish polish = {{polish_root, 2},
                         equilibrium,
                         mode,
                         root.multiplicity,
                         cabs(root.value) + 1e3 * root.error + 1e-9 * bounds_typical_rate(pencil),
                         NULL};
    KnownRoots members = {mp_complexes(scratch, 1, DBL_MANT_DIG), &root.multiplicity, 0};
    mpc_set_d_d(members.values, creal(root.value), cimag(root.value), MPC_RNDNN);
    bool confirmed = true;
    if (root.multiplicity > 1)
        confirmed = part_cluster(scratch, &polish, root, query->digits, &members);
    else
        members.count = 1;
    const int known = list->count;
    Cell cells[2];
    for (int k = 0; confirmed && k < members.count; k++) {
        polish.start = members.values + k;
        if (mp_double(mpc_imagref(polish.start)) < 0)
            continue;
        confirmed = digits_confirm(arena, &polish.computation, query->digits, cells);
        *APPEND(arena, list->roots, list->count) =
            (ExactRoot){mode, members.multiplicities[k], cells[0], cells[1]};
    }
    arena_close(scratch);
    if (confirmed)
        return;
    list->count = known;
    query_unconfirmed(query, text_format(arena, "a root of mode %d", mode),
                      (double[]){creal(root.value), cimag(root.value)}, 2, cells);
    *APPEND(arena, list->roots, list->count) =
        (ExactRoot){mode, root.multiplicity, cells[0], cells[1]};
}
