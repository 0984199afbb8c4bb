/* The processor's vector instructions, for the innermost loops. */
#ifndef CORE_VECTORISED_H
#define CORE_VECTORISED_H

#include <stdint.h> /* defines __GLIBC__ */

/* A function marked VECTORISED is compiled for each instruction set, and the loader picks one.
   Every version rounds alike. On ARM the base instruction set has vectors already. Clang 14 gives
   such a function another name, under which other files do not find it. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORISED
#endif

/* Four doubles, which + - * / treat at once. It may overlay any array of doubles. */
typedef double Quad __attribute__((vector_size(32), aligned(8), may_alias));

#endif
