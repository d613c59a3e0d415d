/* Sets of names as GMP bit vectors, for the term-graph algorithms, which number the names.
 *
 * The memory is ours, because SWI-Prolog replaces GMP's allocator. NULL is the empty set. Sets are
 * reference counted and copied on write, so a set passed down a term is not copied until a binder
 * or a second parent changes it. `universe` is the number of names, the same for all sets that
 * meet. */
#ifndef NOMINAL_BIT_SET_H
#define NOMINAL_BIT_SET_H

#include <gmp.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct {
  size_t references;
  mp_size_t size;
  mp_limb_t limbs[];
} bit_set;

static inline bool bit_set_has(const bit_set *set, size_t name) {
  return set && (set->limbs[name / GMP_NUMB_BITS] >> name % GMP_NUMB_BITS & 1);
}

bool bit_set_is_empty(const bit_set *set);
bool bit_set_equal(const bit_set *a, const bit_set *b);

/* The least member not below `from`, or SIZE_MAX. */
size_t bit_set_next(const bit_set *set, size_t from);

/* Drops a reference and leaves the empty set. */
void bit_set_release(bit_set **set);

/* These change *set, and are false if memory ran out. */
bool bit_set_put(bit_set **set, size_t name, bool member, size_t universe);
bool bit_set_unite(bit_set **set, bit_set *other);
bool bit_set_intersect(bit_set **set, const bit_set *other);

#endif
