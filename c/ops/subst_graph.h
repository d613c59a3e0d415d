/* Capture-avoiding substitution of `replacement` for the free occurrences of the ground term `old`.
 *
 * Parts of the term that are not instantiated enough are replaced by new variables, and added to
 * the pending list. Swaps lists Binder-NewName for the renamed binders above the part:
 *
 *     subst(Swaps, Part, Result)     rename the part, then substitute in it
 *     rename(Swaps, Part, Result)    only rename it
 *     fresh(Names, Replacement)      the new names must stay out of the replacement */
#ifndef NOMINAL_SUBST_GRAPH_H
#define NOMINAL_SUBST_GRAPH_H

#include "base/call.h"

/* The general algorithm, on term graphs. */
bool subst_graph(call *c, term_t old, term_t replacement, term_t term, term_t result);

#endif
