/* Persistent maps from names to names, as Prolog terms:
 *
 *     Map ::= [] | Key-Value | branch(Map, ..., Map)
 *
 * They are hash tries that share structure between versions. As terms they are collected, copied
 * and sent between threads by Prolog itself; the hash is that of a name's text, so they also stay
 * valid in another process. */
#ifndef NOMINAL_NAME_MAP_H
#define NOMINAL_NAME_MAP_H

#include "base/call.h"

typedef struct {
  atom_t key;
  atom_t value; /* 0 removes the key */
  uint64_t hash;
} name_change;

name_change name_map_change(atom_t key, atom_t value);

/* The value of `key`, or 0. Overwrites `scratch` and `scratch + 1`. */
atom_t name_map_get(term_t map, atom_t key, term_t scratch);

/* Replaces the term in `map` by a version with the changes made. Their keys must differ. */
bool name_map_update(call *c, term_t map, name_change *changes, size_t count);

#endif
