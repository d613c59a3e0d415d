# make bench [ONLY='growth sharing'] [APROLOG=/path/to/aprolog] [LAMBDA=/directory/with/lennart.lam]
.PHONY: bench

LAMBDA ?= ../shared/lambda

# Prolog's reader, and both peers, recurse in C on the deeply nested goals.
bench: all
	@ulimit -s "$$(ulimit -H -s)"; APROLOG="$(APROLOG)" LAMBDA="$(LAMBDA)" \
	    $(PROLOG) -g bench -t halt tests/bench/bench.pl -- $(ONLY)
