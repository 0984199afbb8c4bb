# libhopflab, static and shared. Each shows only the hl_ names, and holds a private copy of the
# LAPACK routines that the program has, so both compute the same numbers.

SONAME := libhopflab.so.$(firstword $(subst ., ,$(VERSION)))
OBJCOPY ?= objcopy
PRIVATE_ARCHIVES = $(filter %.a,$(SHARED_LDLIBS))
LIBRARY_NEEDS = $(filter-out %.a,$(SHARED_LDLIBS))
PARTIAL_LINK = $(CC) -r -nostdlib -Wl,--force-group-allocation

# Hiding the other names takes GNU's linker and objcopy. Without them only the program is built.
HAS_LIBRARY := $(shell { $(OBJCOPY) --version && $(PARTIAL_LINK) -xc - -o /dev/null; } \
    </dev/null >/dev/null 2>&1 && echo yes)
export HAS_LIBRARY

all: $(if $(HAS_LIBRARY),$(BUILD)/libhopflab.a $(BUILD)/libhopflab.so)
	@$(if $(HAS_LIBRARY),:,echo "libhopflab is left out: it needs ld and objcopy from GNU binutils.")

$(BUILD)/libhopflab.o: $(LIBRARY_OBJECTS) $(BUILD)/library/lapack_runtime.o $(BUILD)/objects.a
	$(PARTIAL_LINK) -o $@ $^ $(PRIVATE_ARCHIVES)
	$(OBJCOPY) --wildcard --keep-global-symbol='hl_*' $@

$(BUILD)/libhopflab.a: $(BUILD)/libhopflab.o
	@rm -f $@
	$(AR) rcsD $@ $<

# It is never unloaded, as OpenMP's idle threads would be left without their code.
$(BUILD)/libhopflab.so: $(BUILD)/libhopflab.o library/exports.map
	$(CC) $(CFLAGS) -shared -Wl,-soname,$(SONAME),--version-script,library/exports.map \
	    -Wl,--as-needed,-z,nodelete $(LDFLAGS) -o $@ $< $(LIBRARY_NEEDS)
	@ln -sf $(@F) $(@D)/$(SONAME)
