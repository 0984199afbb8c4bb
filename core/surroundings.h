/* The settings of a thread that would change results: its locale, its floating-point environment,
   and MPFR's. A program that calls the library may have any, on its threads and on OpenMP's. */
#ifndef CORE_SURROUNDINGS_H
#define CORE_SURROUNDINGS_H

#include <fenv.h>
#include <locale.h>
#include <stdio.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

#include <mpfr.h>

typedef struct {
    locale_t locale, c_locale;
    fenv_t floating_point;
    mpfr_exp_t least_exponent, greatest_exponent;
    mpfr_prec_t precision;
    mpfr_rnd_t rounding;
    mpfr_flags_t flags;
} Surroundings;

/* Gives this thread the settings that a C program starts with, and keeps those that it had. */
void surroundings_enter(Surroundings *earlier);

/* Puts them back, flags included. */
void surroundings_leave(const Surroundings *earlier);

#endif
