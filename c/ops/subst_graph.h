/* Simultaneous capture-avoiding substitution. `olds` is a list of ground terms, and each element of
 * the list `replacements` is put for the free occurrences of its partner. Of two occurrences, one
 * inside the other, the outer is replaced. Two α-equal olds raise a domain error.
 *
 * Parts of the term that are not instantiated enough are replaced by new variables, and added to
 * the pending list. Swaps lists Binder-NewName for the renamed binders above the part, and
 * Binder-Binder for those that only shadow an old term:
 *
 *     subst(Swaps, Part, Result)     rename the part, then substitute in it
 *     rename(Swaps, Part, Result)    only rename it
 *     fresh(Names, Replacements)     the new names must stay out of the replacements */
#ifndef NOMINAL_SUBST_GRAPH_H
#define NOMINAL_SUBST_GRAPH_H

#include "base/call.h"

/* The general algorithm, on term graphs. */
bool subst_graph(call *c, term_t olds, term_t replacements, term_t term, term_t result);

#endif
