# The flags for compiling and linking, and the libraries that this machine has.

CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
LANGUAGE := -std=c11 -D_GNU_SOURCE -iquote .
IF_ACCEPTED = $(shell $(CC) -Werror $1 -E - </dev/null >/dev/null 2>&1 && echo $1; true)
# No code reads errno after a formula, or needs infinite complex products told from NaN.
ARITHMETIC := -fno-math-errno $(call IF_ACCEPTED,-fcx-limited-range)
# The same objects serve the program, the libraries and the plug-ins. Nothing replaces their
# functions at run time, so the compiler may inline them as it would in a program.
RELOCATABLE := -fPIC $(call IF_ACCEPTED,-fno-semantic-interposition)
SANITIZERS := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all
# Loading LAPACK and Fortran's runtime would add milliseconds to every command, and far more with a
# threaded BLAS. So the few routines that are used are linked in, where Debian's archives exist.
ARCHIVES = $(foreach name,$1,$(filter /%,$(shell $(CC) -print-file-name=$(name))))
LAPACK_ARCHIVES := $(call ARCHIVES,liblapacke.a lapack/liblapack.a blas/libblas.a libgfortran.a)
LAPACK_LIBS ?= $(if $(word 4,$(LAPACK_ARCHIVES)),$(LAPACK_ARCHIVES) $(call ARCHIVES,libquadmath.a),-llapacke)
# Threads, if the compiler has OpenMP; "make OPENMP=" builds without. Only core/parallel.c uses it.
# GCC's runtime is linked in too, for the same reason. A shared library needs $(OPENMP) in its place.
ifeq ($(origin OPENMP),undefined)
OPENMP := $(shell echo 'int main(void) { return !omp_get_max_threads(); }' | \
    $(CC) $(CPPFLAGS) $(LDFLAGS) -fopenmp -include omp.h -xc - -o /dev/null 2>/dev/null && echo -fopenmp)
endif
OPENMP_LIBS ?= $(if $(OPENMP),$(or $(if $(findstring clang,$(shell $(CC) --version)),,$(call ARCHIVES,libgomp.a)),$(OPENMP))) -pthread
LDLIBS += $(LAPACK_LIBS) $(OPENMP_LIBS) -lfftw3 -lgsl -lgslcblas -lmpc -lmpfr -lgmp -lyaml -ldl -lm
# Loading the other libraries takes a fifth of a Hopf table's time, so the program links them in too
# if all have archives and no flag points elsewhere. "make LINK_IN=" leaves them shared.
LINK_IN ?= $(if $(LDFLAGS)$(CPPFLAGS),,fftw3 gsl gslcblas mpc mpfr gmp yaml)
LINKED_IN := $(call ARCHIVES,$(LINK_IN:%=lib%.a))
QUICK_LDLIBS = $(if $(filter-out $(words $(LINK_IN)),$(words $(LINKED_IN))),$(LDLIBS),\
    $(filter-out $(LINK_IN:%=-l%),$(LDLIBS)) $(LINKED_IN) -lm $(if $(LINKED_IN),-static-libgcc))
# FLINT 3 holds Arb. Before that it was a library of its own, which Debian calls flint-arb.
ARB_LIBS ?= $(shell echo | $(CC) $(CPPFLAGS) -E -include flint/arb.h - >/dev/null 2>&1 || \
    { echo | $(CC) $(LDFLAGS) -shared -xc - -larb -o /dev/null 2>/dev/null && echo -larb; } || \
    echo -lflint-arb) -lflint
# MPI is optional, and "make MPICC=" builds without. Its compiler wrapper only tells the flags.
MPICC ?= mpicc
MPI_WORDS := $(if $(MPICC),$(shell $(MPICC) -show 2>/dev/null))
MPI_CFLAGS := $(patsubst -I%,-isystem %,$(filter -I%,$(MPI_WORDS)))
MPI_LIBS := $(filter-out -I% -f%,$(wordlist 2,$(words $(MPI_WORDS)),$(MPI_WORDS)))
HAS_MPI := $(if $(MPI_WORDS),$(shell $(CC) $(MPI_CFLAGS) -E -include mpi.h - </dev/null >/dev/null 2>&1 && echo yes))
# The archives of GCC's runtimes cannot go into a shared object.
SHARED_LDLIBS = $(patsubst %/libgfortran.a,-lgfortran,$(patsubst %/libgomp.a,-fopenmp,$(filter-out %/libquadmath.a,$(LDLIBS))))
ifeq ($(shell uname),Darwin)
PLUGIN_FLAGS := -bundle
else
# Debian wants every shared object to name libc, even one that calls nothing in it.
PLUGIN_FLAGS := -shared -Wl,-Bsymbolic,--exclude-libs,ALL,--no-as-needed,-lc,--as-needed
endif
