# make measure-check [CHECKER_EXAMPLES=CHECKOUT [APROLOG=BINARY]] [LET_POLY=FILE]
#                    [SEEDS=10] [LIMIT=15]
#
# Times the counterexample search: on the Redex/ and lambda/ models of
# aprolog-lang/checker-examples, the latter against AlphaProlog 0.4; and with SEEDS seeds of
# at most LIMIT seconds each on examples/fsub.pl, and on a module FILE in which BUG=1 to 7
# plant the bugs of PLT Redex's benchmark model let-poly.

SEEDS ?= 10
LIMIT ?= 15

.PHONY: measure-check
measure-check: all
	$(PROLOG) tests/bench/measure_check.pl $(SEEDS) $(LIMIT) "$(LET_POLY)" \
	    "$(CHECKER_EXAMPLES)" "$(APROLOG)"
