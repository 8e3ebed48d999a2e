# `make install` and `make uninstall` honour PREFIX and DESTDIR. `make deb` and `make dist` write into $(BUILD).
PREFIX ?= /usr/local
DEB_MAINTAINER ?= fzndom contributors

# Each is SOURCE:TARGET, the target being under PREFIX. `fzndom register` looks for ../share/fzndom.
DATA_FILES := share/man/fzndom.1:share/man/man1/fzndom.1 \
	share/completion/fzndom.bash:share/bash-completion/completions/fzndom \
	$(foreach file,$(wildcard share/minizinc/*.m* share/minizinc/*/*.mzn),$(file):$(file:share/minizinc/%=share/fzndom/%)) \
	$(foreach file,$(wildcard README.md docs/*.md docs/*.svg docs/examples/*),$(file):share/doc/fzndom/$(file)) \
	LICENSE:share/doc/fzndom/copyright
PROGRAM_FILES := $(BUILD)/fzndom:bin/fzndom \
	$(foreach file,$(wildcard share/cluster/*.sh),$(file):share/fzndom/$(notdir $(file)))
OWN_FOLDERS := share/fzndom/gecode-6.2 share/fzndom share/doc/fzndom/docs/examples share/doc/fzndom/docs share/doc/fzndom

source_of = $(firstword $(subst :, ,$(1)))
target_of = "$(DESTDIR)$(PREFIX)/$(lastword $(subst :, ,$(1)))"
install_files = $(foreach pair,$(2),install -D -m $(1) $(call source_of,$(pair)) $(call target_of,$(pair)) &&) true

DEB_ROOT := $(BUILD)/deb/debian/fzndom
DEB_ARCHITECTURE = $(shell dpkg --print-architecture)

.PHONY: install uninstall deb dist

install: $(BUILD)/fzndom
	@$(call install_files,755,$(PROGRAM_FILES))
	@$(call install_files,644,$(DATA_FILES))
	@echo "Installed $(DESTDIR)$(PREFIX)/bin/fzndom"

uninstall:
	@rm -f $(foreach pair,$(PROGRAM_FILES) $(DATA_FILES),$(call target_of,$(pair)))
	@rmdir $(foreach folder,$(OWN_FOLDERS),$(call target_of,$(folder))) 2>/dev/null || true
	@echo "Removed $(DESTDIR)$(PREFIX)/bin/fzndom"

# dpkg-shlibdeps works out the libraries' packages, but only beside a debian/control.
deb: $(BUILD)/fzndom
	rm -rf $(BUILD)/deb
	$(MAKE) --no-print-directory --old-file=$< install DESTDIR=$(DEB_ROOT) PREFIX=/usr
	strip $(DEB_ROOT)/usr/bin/fzndom
	gzip -9n $(DEB_ROOT)/usr/share/man/man1/fzndom.1
	install -d -m 755 $(DEB_ROOT)/DEBIAN
	touch $(BUILD)/deb/debian/control
	depends=$$(cd $(BUILD)/deb && dpkg-shlibdeps -O debian/fzndom/usr/bin/fzndom) && printf '%s\n' \
		'Package: fzndom' 'Version: $(VERSION)' 'Architecture: $(DEB_ARCHITECTURE)' \
		'Maintainer: $(DEB_MAINTAINER)' 'Section: math' 'Priority: optional' \
		"Depends: $${depends#*=}" 'Suggests: minizinc, flatzinc' \
		'Description: add dominance breaking constraints to FlatZinc models' \
		' A preprocessor between MiniZinc and a solver that keeps an optimum and cuts the search.' \
		> $(DEB_ROOT)/DEBIAN/control
	dpkg-deb --root-owner-group --build $(DEB_ROOT) $(BUILD)/fzndom_$(VERSION)_$(DEB_ARCHITECTURE).deb

dist:
	@mkdir -p $(BUILD)
	git archive --prefix=fzndom-$(VERSION)/ -o $(BUILD)/fzndom-$(VERSION).tar.gz HEAD
