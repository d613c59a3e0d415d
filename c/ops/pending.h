/* What unification leaves to Prolog.
 *
 * C binds a variable only where that needs no new variables and wakes no equation. What remains is
 * added to the pending list, for Prolog to solve or, when comparing, to prove:
 *
 *     equal(S, Permutation, T)    S is T permuted; one is a variable or has a variable binder
 *     fresh(Names, T)             no name of Names is free in T
 *     name(V)                     V is a binder */
#ifndef NOMINAL_PENDING_H
#define NOMINAL_PENDING_H

#include "base/scope.h"

typedef enum { UNIFYING, COMPARING } unify_mode;

/* Defers equal(left, P, right), where P is the scope's permutation, or the identity. */
bool defer_equation(scope *s, term_t left, term_t right);
bool defer_identical(call *c, term_t left, term_t right);

/* Binds `variable` to `value`, in which it does not occur, or defers that if it may wake. */
bool bind_or_defer(call *c, term_t variable, term_t value);

#endif
