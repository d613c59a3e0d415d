/* Unification on term graphs, for heavily shared terms. */
#ifndef NOMINAL_UNIFY_GRAPH_H
#define NOMINAL_UNIFY_GRAPH_H

#include "ops/pending.h"

bool unify_graphs(call *c, unify_mode mode, term_t left, term_t right);

#endif
