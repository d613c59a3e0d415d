/* Nominal unification and α-equality. */
#ifndef NOMINAL_UNIFY_H
#define NOMINAL_UNIFY_H

#include "ops/pending.h"

bool unify_terms(call *c, unify_mode mode, term_t left, term_t right);

#endif
