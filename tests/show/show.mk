# make check-show    run the real dot and pdflatex on what library(nominal/show) writes
# make picture       make docs/subtyping.png again
#
# On Debian both need: graphviz texlive-latex-base poppler-utils
.PHONY: check-show picture

FRAGMENT := [fragment(true), grammar(false)]

check-show: all
	$(PROLOG) tests/run.pl -- tests/show/rendering.pl 2>&1

picture: all
	mkdir -p build/picture
	$(PROLOG) -g "typeset_rules(fsub:sub/3, 'build/picture/rules.tex', $(FRAGMENT))" \
	    -t halt examples/fsub_paper.pl
	cd build/picture && pdflatex -interaction=batchmode -halt-on-error ../../tests/show/picture.tex
	pdftoppm -r 130 -gray -png -singlefile build/picture/picture.pdf docs/subtyping
