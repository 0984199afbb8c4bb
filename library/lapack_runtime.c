/* What the private copies of LAPACK and BLAS in the libraries and plug-ins call. No other copy sees
   these. Their own handlers answer a bad argument by printing and exiting; with empty ones, LAPACK
   returns an error code. */
#include <stddef.h>

void xerbla_(const char *routine, const int *argument, size_t length);
void cblas_xerbla(int argument, const char *routine, const char *format, ...);
void LAPACKE_xerbla(const char *routine, int argument);

#define PRIVATE __attribute__((visibility("hidden")))
#define IGNORED __attribute__((unused))

PRIVATE void xerbla_(const char *routine IGNORED, const int *argument IGNORED,
                     size_t length IGNORED) {
}

PRIVATE void cblas_xerbla(int argument IGNORED, const char *routine IGNORED,
                          const char *format IGNORED, ...) {
}

PRIVATE void LAPACKE_xerbla(const char *routine IGNORED, int argument IGNORED) {
}

/* Fortran's //, which pads with spaces. For its sake alone Fortran's runtime would be linked, which
   takes hold of the standard streams, and crashes at the exit of a static program with threads. */
// NOLINTBEGIN(bugprone-reserved-identifier): gfortran's name
void _gfortran_concat_string(size_t length, char *joined, size_t first_length, const char *first,
                             size_t second_length, const char *second);

PRIVATE void _gfortran_concat_string(size_t length, char *joined, size_t first_length,
                                     const char *first, size_t second_length, const char *second) {
    for (size_t i = 0; i < length; i++)
        joined[i] = i < first_length                   ? first[i]
                    : i < first_length + second_length ? second[i - first_length]
                                                       : ' ';
}
// NOLINTEND(bugprone-reserved-identifier)
