# Installing, the source archive and the Debian packages. docs/install.md has the variables.

includedir = $(prefix)/include
pkgconfigdir = $(libdir)/pkgconfig
datarootdir = $(prefix)/share
datadir = $(datarootdir)
mandir = $(datarootdir)/man
man1dir = $(mandir)/man1
docdir = $(datarootdir)/doc/hopflab
completiondir = $(datadir)/bash-completion/completions
export prefix includedir pkgconfigdir man1dir docdir completiondir DESTDIR VERSION SONAME

.PHONY: install uninstall dist deb

all: $(BUILD)/hopflab.1 $(BUILD)/hopflab.bash $(BUILD)/hopflab.pc

$(BUILD)/describe: $(patsubst %.c,$(BUILD)/%.o,$(wildcard packaging/*.c)) $(BUILD)/objects.a
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

$(BUILD)/hopflab.1: $(BUILD)/describe
	$< manual >$@

$(BUILD)/hopflab.bash: $(BUILD)/describe packaging/completion.bash
	{ cat packaging/completion.bash && $< words; } >$@

# library/lapack_runtime.c stands in for Fortran's runtime.
$(BUILD)/hopflab.pc: FORCE
	@$(call UPDATE,packaging/write-pkg-config $(filter-out -lgfortran,$(LIBRARY_NEEDS)))

install: $(filter all,$(MAKECMDGOALS))
	@CC='$(CC) $(CPPFLAGS)' scripts/require $(if $(DESTDIR),--check) build
	@[ -n "$$DESTDIR" ] || scripts/require plots || echo "Going on: only figures need these."
	@$(MAKE) -s $(PARALLEL) all
	@BUILD='$(BUILD)' packaging/install install

uninstall:
	@BUILD='$(BUILD)' packaging/install uninstall

dist:
	@mkdir -p $(BUILD)
	@packaging/dist hopflab-$(VERSION) $(BUILD)/hopflab-$(VERSION).tar.gz

deb:
	@CC='$(CC) $(CPPFLAGS)' scripts/require build deb
	@rm -rf $(BUILD)/deb
	@$(MAKE) -s install DESTDIR='$(abspath $(BUILD))/deb/hopflab' prefix=/usr LINK_IN= \
	    libdir=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH) >/dev/null
	@packaging/deb $(BUILD)/deb $(BUILD)
	@rm -rf $(BUILD)/deb
