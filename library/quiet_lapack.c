/* LAPACK and BLAS answer a bad argument by printing and exiting, unless these are defined. They
   replace the handlers of the private copies in the libraries and plug-ins, and of no other. LAPACK
   then returns an error code. */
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
