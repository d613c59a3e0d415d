/* A hash of a term as it is spelled. Unlike term_hash/2 it is wide enough to tell the states of a
 * large search apart, and unlike variant_sha1/2 it visits a shared subterm once. */
#ifndef NOMINAL_HASH_H
#define NOMINAL_HASH_H

#include <SWI-Prolog.h>
#include <stdbool.h>
#include <stdint.h>

static inline uint64_t hash_add(uint64_t hash, uint64_t value) {
  uint64_t x = (hash + UINT64_C(0x2545F4914F6CDD1D)) * UINT64_C(0xD6E8FEB86659FD93) + value;
  x = (x ^ x >> 31) * UINT64_C(0x94D049BB133111EB);
  return x ^ x >> 29;
}

/* `term` is a number or a string. */
bool hash_leaf(term_t term, uint64_t *hash);

#endif
