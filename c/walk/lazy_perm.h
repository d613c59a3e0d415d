/* Lazy permutations, for unification on term graphs.
 *
 * A permutation is a path in a tree of swaps, so passing a binder costs one tree node. Only one
 * permutation at a time is spread out in a scope, and moving to another costs their distance in the
 * tree. Products are computed only where a shared node is met again. */
#ifndef NOMINAL_LAZY_PERM_H
#define NOMINAL_LAZY_PERM_H

#include "base/scope.h"

typedef size_t perm_id;
enum { IDENTITY = 0 };

/* The permutation `rest` after the swap (a b). */
typedef struct {
  perm_id rest;
  atom_t a, b;
  size_t length;
  perm_id inverse; /* IDENTITY until computed */
} lazy_perm;

typedef struct {
  vector perms;
  scope current;
  vector path; /* of path_step: the swaps that `current` holds */
  scope scratch;
  vector word; /* of perm_id: swaps being gathered */
} perm_store;

/* Must be freed even if this fails. */
bool perms_init(perm_store *store, call *c);
void perms_free(perm_store *store);

static inline lazy_perm *perm_at(const perm_store *store, perm_id id) {
  return (lazy_perm *)store->perms.items + id;
}

/* Makes store->current hold the permutation. */
bool perm_select(perm_store *store, perm_id id);

/* These are false if memory ran out. */
bool perm_extend(perm_store *store, perm_id rest, atom_t a, atom_t b, perm_id *result);
bool perm_inverse(perm_store *store, perm_id id, perm_id *result);
bool perm_product(perm_store *store, perm_id outer, perm_id inner, perm_id *result);
/* The inverse of `divisor`, after `id`. */
bool perm_quotient(perm_store *store, perm_id divisor, perm_id id, perm_id *result);
/* The same permutation, in swaps that mention only names that it moves. */
bool perm_reduce(perm_store *store, perm_id id, perm_id *result);

#endif
