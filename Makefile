# make          builds build/hopflab and the libraries
# make install  installs them into PREFIX; also uninstall, dist and deb (docs/install.md)
# make demo     installs what is missing, then prints a Hopf table and draws its figure
# make papers   writes a page for each of the five papers, with its verdicts and figures
# make test     installs what is missing, then runs the tests, plain and under the sanitizers
# make bench    times hopflab beside its peers, with BIFTOOL=FOLDER and KNUT=PROGRAM; ONLY=growth picks one part
# make lint     clang-format, clang-tidy and the compiler's warnings, as errors
# make fuzz     runs libFuzzer on the readers of formulas, models and claims, FUZZ_RUNS times each
# make format   rewrites the sources in the project's layout

VERSION := $(shell sed -n 's/.*define HL_VERSION "\(.*\)"/\1/p' include/hopflab.h)

PREFIX ?= /usr/local
prefix = $(PREFIX)
exec_prefix = $(prefix)
bindir = $(exec_prefix)/bin
libdir = $(exec_prefix)/lib
export bindir libdir

BUILD ?= build
include scripts/toolchain.mk
JOBS := $(shell getconf _NPROCESSORS_ONLN)
PARALLEL = --no-print-directory $(if $(findstring -j,$(MAKEFLAGS)),,-j$(JOBS))

FOLDERS := core models roots analysis curves pde plots cli
SOURCES := $(wildcard $(FOLDERS:=/*.c))
RESOURCES := $(sort $(wildcard models/catalog/*.yaml models/papers/*.yaml core/*.css plots/*.gp))
PROVER_SOURCES := $(wildcard $(FOLDERS:=/ball*.c) models/evaluate_ball*.c analysis/proof*.c)
PROVER_OBJECTS := $(PROVER_SOURCES:%.c=$(BUILD)/%.o)
OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(filter-out cli/main.c cli/sweep_mpi.c $(PROVER_SOURCES),$(SOURCES))) \
           $(BUILD)/resources.o $(BUILD)/installation.o
LIBRARY_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(filter-out %/lapack_runtime.c,$(wildcard library/*.c)))
TEST_SOURCES := $(wildcard tests/*.c)
TESTS := $(patsubst %.c,$(BUILD)/%,$(filter tests/test_%,$(TEST_SOURCES)))
TEST_SUPPORT := $(patsubst %.c,$(BUILD)/%.o,$(filter-out tests/test_%,$(TEST_SOURCES)))
ALL_CODE := $(SOURCES) $(TEST_SOURCES) $(wildcard library/*.c packaging/*.c examples/*.c tests/fuzz/*.c bench/*.c)
HEADERS := $(wildcard $(FOLDERS:=/*.h) include/*.h library/*.h packaging/*.h tests/*.h tests/fuzz/*.h bench/*.h)
COMPILE = $(CC) $(LANGUAGE) $(ARITHMETIC) $(RELOCATABLE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP

.PHONY: all setup demo papers test bench run-tests test-install fuzz lint format clean FORCE
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/hopflab $(BUILD)/hopflab-prover.so

include library/library.mk packaging/packaging.mk

# Not every system's archives can go into a position-independent program.
$(BUILD)/hopflab: $(BUILD)/cli/main.o $(OBJECTS) $(BUILD)/linked-in.list | $(BUILD)/hopflab-prover.so
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.o,$^) $(QUICK_LDLIBS) 2>/dev/null || \
	    $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.o,$^) $(LDLIBS)

$(BUILD)/linked-in.list: FORCE
	@$(call UPDATE,echo $(LINKED_IN))

# A plug-in (core/plugin.h) lists its own objects, and takes whatever else it calls from the archive.
$(BUILD)/hopflab-%.so: $(BUILD)/installation.o $(BUILD)/library/lapack_runtime.o $(BUILD)/objects.a
	$(CC) $(CFLAGS) $(PLUGIN_FLAGS) $(LDFLAGS) -o $@ $(filter %.o,$^) $(BUILD)/objects.a \
	    $(PLUGIN_LIBS) $(SHARED_LDLIBS)

$(BUILD)/objects.a: $(OBJECTS)
	@rm -f $@
	$(AR) qcs $@ $^

# Loading Arb takes longer than most commands do, so only --certify loads it, with this file.
$(BUILD)/hopflab-prover.so: $(PROVER_OBJECTS)
$(BUILD)/hopflab-prover.so: PLUGIN_LIBS = $(ARB_LIBS)

# Likewise MPI, which only a sweep under mpirun or srun loads.
all: $(if $(HAS_MPI),$(BUILD)/hopflab-mpi.so)
$(BUILD)/hopflab: | $(if $(HAS_MPI),$(BUILD)/hopflab-mpi.so)
$(BUILD)/hopflab-mpi.so: $(BUILD)/cli/sweep_mpi.o
$(BUILD)/hopflab-mpi.so: PLUGIN_LIBS = $(MPI_LIBS)
$(BUILD)/cli/sweep_mpi.o $(BUILD)/lint/cli/sweep_mpi.c.ok: override CPPFLAGS += $(MPI_CFLAGS)

$(BUILD)/core/parallel.o: COMPILE += $(OPENMP)
$(BUILD)/core/parallel.o: $(BUILD)/openmp.list

$(BUILD)/%.o: %.c $(BUILD)/flags.list | $(BUILD)/packages-found
	@mkdir -p $(@D)
	$(COMPILE) -c -o $@ $<

# Writes a command's output to the target only if that changes it.
UPDATE = mkdir -p $(@D) && { $1 | cmp -s - $@ || $1 >$@; }

$(BUILD)/flags.list: FORCE
	@$(call UPDATE,echo $(LANGUAGE) $(ARITHMETIC) $(RELOCATABLE))

$(BUILD)/openmp.list: FORCE
	@$(call UPDATE,echo $(OPENMP))

$(BUILD)/packages-found:
	@CC='$(CC) $(CPPFLAGS)' scripts/require --check build
	@mkdir -p $(@D) && touch $@

# The list is a file of its own, so that removing a resource rebuilds too.
$(BUILD)/resources.list: FORCE
	@$(call UPDATE,echo $(RESOURCES))

$(BUILD)/resources.c: $(RESOURCES) $(BUILD)/resources.list scripts/embed
	@scripts/embed $(RESOURCES) >$@

$(BUILD)/installation.c: FORCE
	@$(call UPDATE,scripts/describe-installation $(VERSION) "$$bindir" "$$libdir/hopflab")

$(BUILD)/resources.o $(BUILD)/installation.o: %.o: %.c $(BUILD)/flags.list
	$(COMPILE) -c -o $@ $<

setup:
	@CC='$(CC) $(CPPFLAGS)' scripts/require build plots

demo: setup
	@$(MAKE) -s $(PARALLEL) all
	$(BUILD)/hopflab hopf fear-b --vary tau=0:40 --plot $(BUILD)/demo.png
	@echo "The figure is in $(BUILD)/demo.png."

PAGES := $(patsubst models/%.yaml,$(BUILD)/%/index.html,$(wildcard models/papers/*.yaml))
papers: setup
	@$(MAKE) -s $(PARALLEL) --output-sync --keep-going $(PAGES)
	@echo "The pages are:" && printf '  %s\n' $(PAGES)

$(BUILD)/papers/%/index.html: $(BUILD)/hopflab
	@rm -rf $(@D)
	$(BUILD)/hopflab reproduce $* --output $(@D)

test:
	@CC='$(CC) $(CPPFLAGS)' scripts/require build plots test
	@$(MAKE) -s $(PARALLEL) --output-sync test-install run-tests
	@echo "The same tests under AddressSanitizer and UBSan:"
	@$(MAKE) -s $(PARALLEL) --output-sync run-tests BUILD=$(BUILD)/sanitized CFLAGS='$(SANITIZERS)'

run-tests: $(TESTS:=.run)

test-install: all
	CC='$(CC)' tests/install.sh $(BUILD)

$(BUILD)/tests/test_library: $(LIBRARY_OBJECTS)
$(BUILD)/tests/test_library: private LDLIBS += -Wl,--wrap=calloc

$(BUILD)/tests/test_%: $(BUILD)/tests/test_%.o $(TEST_SUPPORT) $(OBJECTS) $(PROVER_OBJECTS) \
                       | $(BUILD)/tests/hopflab-prover.so
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lcmocka $(ARB_LIBS) $(LDLIBS)

$(BUILD)/tests/hopflab-%.so: $(BUILD)/hopflab-%.so
	@mkdir -p $(@D) && ln -sf ../$(@F) $@

$(BUILD)/tests/%.run: $(BUILD)/tests/% $(BUILD)/hopflab FORCE
	HOPFLAB=$(abspath $(BUILD)/hopflab) $< 2>&1

FUZZ_RUNS ?= 300000
FUZZ_SEED ?= 1
FUZZERS := fuzz_expression fuzz_model fuzz_claims
fuzz:
	@CC=clang scripts/require build fuzz
	@$(MAKE) -s $(PARALLEL) --output-sync $(FUZZERS:%=$(BUILD)/fuzz/%.run) BUILD=$(BUILD)/fuzz CC=clang \
	    CFLAGS='$(SANITIZERS) -fsanitize=fuzzer-no-link'

# An input that fails is kept as build/fuzz/TARGET-crash-*; the target's program runs it again.
$(BUILD)/fuzz_%.run: $(BUILD)/fuzz_% FORCE
	rm -rf $<-corpus && mkdir $<-corpus
	$< -seed=$(FUZZ_SEED) -runs=$(FUZZ_RUNS) -max_len=2000 -timeout=60 -print_funcs=0 -dict=tests/fuzz/words.dict \
	    -artifact_prefix=$<- $<-corpus tests/fuzz/seeds/$* $(if $(filter model,$*),models/catalog) \
	    >$<.log 2>&1 || { tail -n 60 $<.log; false; }
	echo "$*: $$(tail -n 1 $<.log)"

$(FUZZERS:%=$(BUILD)/%): $(BUILD)/%: $(BUILD)/tests/fuzz/%.o \
    $(BUILD)/tests/fuzz/target.o $(BUILD)/cli/matching.o $(BUILD)/resources.o $(BUILD)/installation.o \
    $(filter $(BUILD)/core/% $(BUILD)/models/%,$(OBJECTS))
	$(CC) $(CFLAGS) -fsanitize=fuzzer $(LDFLAGS) -o $@ $^ $(LDLIBS)

$(BUILD)/bench/bench: $(patsubst %.c,$(BUILD)/%.o,$(wildcard bench/*.c)) $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

bench:
	@$(MAKE) -s $(PARALLEL) $(BUILD)/hopflab $(BUILD)/bench/bench
	@$(BUILD)/bench/bench $(BUILD)/hopflab $(BUILD)/bench '$(ONLY)' '$(BIFTOOL)' '$(KNUT)'

lint:
	@CC='$(CC) $(CPPFLAGS)' scripts/require build test lint
	@scripts/check-includes $(ALL_CODE) $(HEADERS)
	@clang-format --dry-run --Werror $(ALL_CODE) $(HEADERS)
	@$(MAKE) -s $(PARALLEL) --output-sync --keep-going $(ALL_CODE:%=$(BUILD)/lint/%.ok)

$(BUILD)/lint/examples/%: LANGUAGE += -Iinclude
$(BUILD)/lint/%.ok: % .clang-tidy
	@mkdir -p $(@D)
	$(COMPILE) -Werror -MF $(@:.ok=.d) -MT $@ -c -o /dev/null $<
	clang-tidy --quiet $< -- $(LANGUAGE) $(CPPFLAGS) >$@ 2>&1 || { cat $@; false; }

format:
	@clang-format -i $(ALL_CODE) $(HEADERS)

clean:
	rm -rf $(BUILD)

-include $(wildcard $(BUILD)/*.d $(BUILD)/*/*.d $(BUILD)/tests/fuzz/*.d $(BUILD)/lint/*/*.d $(BUILD)/lint/*/*/*.d)
