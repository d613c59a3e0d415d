# make compare-aprolog APROLOG_DIR=CHECKOUT [APROLOG=BINARY] [CHECKER_EXAMPLES=CHECKOUT]
#
# Compares app/apl.pl with AlphaProlog 0.4 on its examples/simple, and loads the
# lambda/ and Redex/ models of aprolog-lang/checker-examples.

.PHONY: compare-aprolog
compare-aprolog: all
	@test -n "$(APROLOG_DIR)" || \
	    { echo "set APROLOG_DIR to a checkout of aprolog-lang/aprolog" >&2; exit 2; }
	$(PROLOG) tests/bench/compare_aprolog.pl "$(APROLOG_DIR)" \
	    "$(or $(APROLOG),$(APROLOG_DIR)/src/aprolog)" $(if $(CHECKER_EXAMPLES),"$(CHECKER_EXAMPLES)")
