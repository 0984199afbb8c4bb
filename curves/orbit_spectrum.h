/* The stability of a cycle or a pattern against disturbances in all spatial modes. These fall into
   classes that do not mix: single modes for a uniform cycle, and for a solution born in mode n the
   modes that are +-r modulo n. Kernels may join a uniform cycle's modes from 1 on into one class,
   or into the odd and the even ones. Class 0 holds the solution's own symmetry. */
#ifndef CURVES_ORBIT_SPECTRUM_H
#define CURVES_ORBIT_SPECTRUM_H

#include "curves/orbit_family.h"

/* An *exponent* is the logarithm of a Floquet multiplier, or a pattern's characteristic root. */
typedef struct {
    double complex *exponents; /* in falling real part; both of a pair; none trivial or spurious */
    int count;
    int unstable;
    int power;            /* of the multipliers whose angles are the imaginary parts; odd */
    double error;         /* of a multiplier of modulus about 1, or of a root near 0 */
    double leading_error; /* of the largest multiplier, relative if that exceeds 1 */
    /* Of a uniform cycle: the mode of the largest multiplier, and of the one nearest to modulus 1.
     */
    int leading_mode, neutral_mode;
} ClassSpectrum;

typedef struct {
    ClassSpectrum *classes;
    int count;    /* 0 if the spectrum could not be computed */
    int unstable; /* over all classes */
    int leader;   /* the class with the largest real part */
} OrbitSpectrum;

OrbitSpectrum orbit_spectrum(Arena *arena, OrbitFamily *family, const OrbitSample *sample);

/* One class alone. False if it cannot be computed. */
bool orbit_class_spectrum(Arena *arena, OrbitFamily *family, const OrbitSample *sample, int residue,
                          ClassSpectrum *spectrum);

/* The disturbance that neither grows nor decays at a period doubling (`sign` -1) or a branch point
   (1), over one period, in the functions of *class. NULL if it cannot be computed. */
Orbit *orbit_neutral_disturbance(Arena *arena, OrbitFamily *family, const OrbitSample *sample,
                                 int residue, int sign, ModeClass *class);

/* The real part of an exponent; far below 0 where there is none. */
double spectrum_growth(const ClassSpectrum *spectrum, int rank);

/* Whether a class's multipliers near 1 are accurate enough to be counted. */
bool spectrum_is_sharp(const ClassSpectrum *spectrum);

/* "stable", "unstable", "critical" (within the error of neutral) or "undecided" */
const char *spectrum_verdict(const OrbitSpectrum *spectrum);

/* These fill the exponents, in any order, and the error. They update the plan, or its dimension,
   for the next solution. The largest multiplier gets all its digits only if it may exceed `rival`.
 */
bool floquet_exponents(Arena *arena, const OrbitFamily *family, const OrbitSample *sample,
                       ModeClass class, double rival, ArnoldiPlan *plan, ClassSpectrum *spectrum);
bool pattern_roots(Arena *arena, const OrbitFamily *family, const OrbitSample *sample,
                   ModeClass class, double fastest_rate, int *dimension, ClassSpectrum *spectrum);

/* The two halves of orbit_neutral_disturbance. */
Orbit *floquet_solution(Arena *arena, const OrbitFamily *family, const OrbitSample *sample,
                        ModeClass class, int sign);
Orbit *pattern_null_vector(Arena *arena, const OrbitSample *sample, ModeClass class);

#endif
