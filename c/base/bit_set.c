#include "base/bit_set.h"

#include "base/vector.h"

#include <stdint.h>

bool bit_set_is_empty(const bit_set *set) { return !set || mpn_zero_p(set->limbs, set->size); }

bool bit_set_equal(const bit_set *a, const bit_set *b) {
  if (!a || !b)
    return bit_set_is_empty(a) && bit_set_is_empty(b);
  return mpn_cmp(a->limbs, b->limbs, a->size) == 0;
}

size_t bit_set_next(const bit_set *set, size_t from) {
  for (size_t limb = from / GMP_NUMB_BITS; set && limb < (size_t)set->size; limb++) {
    size_t first = limb * GMP_NUMB_BITS > from ? limb * GMP_NUMB_BITS : from;
    if (set->limbs[limb] >> first % GMP_NUMB_BITS)
      return mpn_scan1(set->limbs, first);
  }
  return SIZE_MAX;
}

void bit_set_release(bit_set **set) {
  if (*set && --(*set)->references == 0)
    free(*set);
  *set = NULL;
}

/* Makes *set a vector of `size` limbs that nobody else sees. */
static bool own(bit_set **set, mp_size_t size) {
  if (*set && (*set)->references == 1)
    return true;
  bit_set *copy = allocate_zeroed(1, sizeof *copy + (size_t)size * sizeof(mp_limb_t));
  if (!copy)
    return false;
  copy->references = 1;
  copy->size = size;
  if (*set)
    mpn_copyi(copy->limbs, (*set)->limbs, size);
  bit_set_release(set);
  *set = copy;
  return true;
}

bool bit_set_put(bit_set **set, size_t name, bool member, size_t universe) {
  if (bit_set_has(*set, name) == member)
    return true;
  if (!own(set, (mp_size_t)(universe / GMP_NUMB_BITS + 1)))
    return false;
  (*set)->limbs[name / GMP_NUMB_BITS] ^= (mp_limb_t)1 << name % GMP_NUMB_BITS;
  return true;
}

bool bit_set_unite(bit_set **set, bit_set *other) {
  if (!other || *set == other)
    return true;
  if (!*set) {
    other->references++;
    *set = other;
    return true;
  }
  if (!own(set, other->size))
    return false;
  mpn_ior_n((*set)->limbs, (*set)->limbs, other->limbs, other->size);
  return true;
}

bool bit_set_intersect(bit_set **set, const bit_set *other) {
  if (!*set || !other) {
    bit_set_release(set);
    return true;
  }
  if (!own(set, other->size))
    return false;
  mpn_and_n((*set)->limbs, (*set)->limbs, other->limbs, other->size);
  return true;
}
