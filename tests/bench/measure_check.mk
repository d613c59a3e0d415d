# make measure-check CHECKER_EXAMPLES=CHECKOUT APROLOG=BINARY
#
# Times the counterexample search on the Redex/ and lambda/ models of
# aprolog-lang/checker-examples, the latter against AlphaProlog 0.4.

.PHONY: measure-check
measure-check: all
	@test -n "$(CHECKER_EXAMPLES)" -a -n "$(APROLOG)" || \
	    { echo "set CHECKER_EXAMPLES to a checkout, and APROLOG to the binary" >&2; exit 2; }
	$(PROLOG) tests/bench/measure_check.pl "$(CHECKER_EXAMPLES)" "$(APROLOG)"
