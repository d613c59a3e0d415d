# Builds lib/<arch>/nominal.so, by hand or under pack_install/2, which sets SWIPL and SWIPL_*.
#
#   make [all]       build the foreign library, and compile the Prolog to .qlf files
#   make deps        install the system packages that are missing
#   make demo        run the examples
#   make check       run the tests; TESTS='tests/constraints/test_solver.pl ...' picks files
#   make lint        run the formatter, the linters, strict compiler warnings and the layer check
#   make dist        build the archive dist/nominal-<version>.tgz
#
# SWIPL=/path/to/swipl picks the Prolog; SANITIZE=address,undefined instruments the library.

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.PHONY: all library deps demo check install lint lint-c lint-prolog lint-layers \
	lint-windows dist clean distclean

SWIPL ?= swipl
TESTS ?=
SANITIZE ?=
MINGW_CC ?= x86_64-w64-mingw32-gcc
VERSION := $(shell sed -n "s/^version('\(.*\)')\.$$/\1/p" pack.pl)
SHIPPED := pack.pl Makefile README.md LICENSE app c docs examples prolog tests .ci .clang-*

RUNTIME := $(shell "$(SWIPL)" --dump-runtime-variables 2>/dev/null | \
	grep -E '^PL(BASE|ARCH|SOEXT|VERSION)=')
runtime = $(shell $(RUNTIME) echo "$$$(1)")
SWIPL_HOME := $(call runtime,PLBASE)
ifndef SWIPL_MODULE_DIR
SWIPL_MODULE_DIR := lib/$(call runtime,PLARCH)
SWIPL_MODULE_EXT := $(call runtime,PLSOEXT)
SWIPL_CC := $(CC)
SWIPL_CFLAGS := $(CFLAGS)
SWIPL_MODULE_LDFLAGS := -shared $(LDFLAGS)
ifeq ($(shell uname -s),Darwin)
SWIPL_MODULE_LDFLAGS += -undefined dynamic_lookup
endif
endif

ifneq ($(SANITIZE),)
INSTRUMENT := -fsanitize=$(SANITIZE) -fno-sanitize-recover=all -fno-omit-frame-pointer -g
endif

# Homebrew keeps GMP where the compiler does not look.
PKG_CONFIG ?= pkg-config
GMP_CFLAGS := $(shell $(PKG_CONFIG) --cflags gmp 2>/dev/null)
GMP_LIBS := $(or $(shell $(PKG_CONFIG) --libs gmp 2>/dev/null),-lgmp)

C_SOURCES := $(wildcard c/*.c c/*/*.c)
C_LANGUAGE := -std=c11 -iquote c -isystem "$(SWIPL_HOME)/include" $(GMP_CFLAGS)
STRICT_WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
	-Wmissing-prototypes -Wcast-qual -Wwrite-strings -Wformat=2 -Wundef -Wvla -Werror
COMPILE := $(SWIPL_CC) $(C_LANGUAGE) -O2 -fPIC -fno-plt -fvisibility=hidden -pthread \
	$(SWIPL_CFLAGS) $(CPPFLAGS) $(INSTRUMENT)
LINK := $(SWIPL_CC) $(SWIPL_MODULE_LDFLAGS) -pthread $(INSTRUMENT)

# Each combination of Prolog version and flags has its own objects, so none is ever stale.
BUILD := build/$(firstword $(shell echo $(call runtime,PLVERSION) $(COMPILE) $(LINK) \
	$(GMP_LIBS) | cksum))
OBJECTS := $(C_SOURCES:c/%.c=$(BUILD)/%.o)
MODULE := nominal.$(SWIPL_MODULE_EXT)

TEST_MODULES := $(wildcard tests/*/test_*.pl tests/support/*.pl)
PROLOG = $(RUN_UNDER) "$(SWIPL)" -f none --no-packs --on-error=status --on-warning=status \
	-p library=prolog

# A second make reads the settings above again: in `make deps all` they predate swipl.
all: | $(filter deps,$(MAKECMDGOALS))
	@command -v "$(SWIPL)" >/dev/null || \
	    { echo "$(SWIPL) not found: run 'make deps', or set SWIPL" >&2; exit 1; }
	@$(MAKE) --no-print-directory library

# The rename leaves a running Prolog with the library that it has loaded. precompile/0 sees for
# itself whether a source has changed.
library: $(BUILD)/$(MODULE)
	@mkdir -p $(SWIPL_MODULE_DIR)
	@cmp -s $< $(SWIPL_MODULE_DIR)/$(MODULE) || \
	    { cp $< $<.new && mv -f $<.new $(SWIPL_MODULE_DIR)/$(MODULE); }
	@$(RUN_UNDER) "$(SWIPL)" -f none --no-packs -g precompile -t halt \
	    prolog/nominal/tools/precompile.pl

$(BUILD)/$(MODULE): $(OBJECTS) $(sort $(dir $(C_SOURCES)))
	$(LINK) -o $@ $(OBJECTS) $(SWIPL_MODULE_LIB) $(GMP_LIBS)

$(BUILD)/%.o: c/%.c
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c -o $@ $<

deps:
	@SWIPL="$(SWIPL)" CC="$(SWIPL_CC)" sh .ci/deps

demo: all
	$(PROLOG) -g demo -t halt examples/stlc.pl
	$(PROLOG) -g demo -t halt examples/pi.pl
	$(PROLOG) -g demo -t halt examples/cps.pl
	$(PROLOG) -g demo -t halt examples/state_space.pl
	$(PROLOG) -g demo -t halt examples/prenex.pl
	$(PROLOG) -g demo -t halt examples/hindley_milner.pl
	$(PROLOG) examples/normalise.pl --count examples/church.lam
	$(PROLOG) examples/ml/main.pl examples/ml/points.ml
	$(PROLOG) -g sums:check_properties -t halt examples/sums.pl

# pack_install/2 shows whatever arrives on standard error as a warning.
check: all
	$(PROLOG) tests/run.pl -- $(TESTS) 2>&1

# The library is loaded from where `all` leaves it.
install: all

lint: lint-c lint-prolog lint-layers
	shellcheck $$(grep -ls '^#!/bin/sh' .ci/* tests/*/*.sh)

lint-c:
	clang-format --dry-run --Werror $(wildcard c/*.[ch] c/*/*.[ch])
	$(COMPILE) $(STRICT_WARNINGS) -fsyntax-only $(C_SOURCES)
	printf '%s\n' $(C_SOURCES) | xargs -P "$$(getconf _NPROCESSORS_ONLN)" -I {} \
	    clang-tidy --quiet {} -- $(C_LANGUAGE) -fno-caret-diagnostics

# Compiles and does not link: there is no Prolog or GMP for Windows here, only their headers.
lint-windows:
	mkdir -p build/windows
	cp "$$(echo '#include <gmp.h>' | $(CC) $(GMP_CFLAGS) -M -E - | tr ' ' '\n' | grep '/gmp\.h$$')" \
	    build/windows
	for source in $(C_SOURCES); do \
	    $(MINGW_CC) $(C_LANGUAGE) -isystem build/windows -O2 -Wall -Wextra -Wpedantic -Werror \
	        -c -o build/windows/object.o $$source || exit 1; \
	done

# The library and the tests are modules that load together; each program gets its own process.
lint-prolog: all
	@for files in "$$(find prolog -name '*.pl')" "$(TEST_MODULES)" \
	    $(filter-out $(TEST_MODULES),$(shell find app examples tests .ci -name '*.pl')); do \
	    $(PROLOG) -g lint .ci/lint.pl -- $$files || failed=1; \
	done; test -z "$$failed"

lint-layers:
	$(PROLOG) -g layers -t halt .ci/layers.pl

dist:
	rm -rf build/dist
	mkdir -p build/dist/nominal dist
	cp -R $(wildcard $(SHIPPED)) build/dist/nominal
	find build/dist -name '*.qlf' -exec rm {} +
	tar -C build/dist -czf dist/nominal-$(VERSION).tgz nominal

clean:
	rm -rf build

distclean: clean
	rm -rf lib dist buildenv.sh

-include $(OBJECTS:.o=.d)
-include $(wildcard tests/*/*.mk)
