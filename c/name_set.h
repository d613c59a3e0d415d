/* Sets of names as GMP bit vectors, for the term-graph algorithms, which number the names.
 *
 * The memory is ours, because SWI-Prolog replaces GMP's allocator. NULL is the empty set. Sets are
 * reference counted and copied on write, so a set passed down a term is not copied until a binder
 * or a second parent changes it. `universe` is the number of names, the same for all sets that
 * meet. */
#ifndef NOMINAL_NAME_SET_H
#define NOMINAL_NAME_SET_H

#include <gmp.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct {
  size_t references;
  mp_size_t size;
  mp_limb_t limbs[];
} name_set;

static inline bool name_set_has(const name_set *set, size_t name) {
  return set && (set->limbs[name / GMP_NUMB_BITS] >> name % GMP_NUMB_BITS & 1);
}

bool name_set_is_empty(const name_set *set);
bool name_set_equal(const name_set *a, const name_set *b);

/* The least member not below `from`, or SIZE_MAX. */
size_t name_set_next(const name_set *set, size_t from);

/* Drops a reference and leaves the empty set. */
void name_set_release(name_set **set);

/* These change *set, and are false if memory ran out. */
bool name_set_put(name_set **set, size_t name, bool member, size_t universe);
bool name_set_unite(name_set **set, name_set *other);
bool name_set_intersect(name_set **set, const name_set *other);

#endif
