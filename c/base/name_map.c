#include "base/name_map.h"

#include <string.h>

enum { DIGIT_BITS = 3, DIGITS_PER_HASH = 64 / DIGIT_BITS };

static uint64_t mix(uint64_t x) {
  x = (x ^ x >> 32) * UINT64_C(0x9E3779B97F4A7C15);
  x = (x ^ x >> 29) * UINT64_C(0xBF58476D1CE4E5B9);
  return x ^ x >> 32;
}

static uint64_t hash_text(atom_t name, size_t round) {
  size_t length = 0;
  PL_blob_t *type = NULL;
  const char *bytes = PL_blob_data(name, &length, &type);
  uint64_t hash = mix(round + 1) ^ (length << 1 | ((type->flags & PL_BLOB_WCHAR) != 0));
  if (!(type->flags & PL_BLOB_TEXT))
    return hash;
  for (size_t done = 0; done < length; done += sizeof hash) {
    uint64_t chunk = 0;
    memcpy(&chunk, bytes + done, length - done < sizeof chunk ? length - done : sizeof chunk);
    hash = mix(hash ^ chunk);
  }
  return hash;
}

name_change name_map_change(atom_t key, atom_t value) {
  return (name_change){key, value, hash_text(key, 0)};
}

/* Names whose hashes collide are told apart by further rounds of hashing. */
static size_t digit(const name_change *change, size_t depth) {
  size_t round = depth / DIGITS_PER_HASH;
  uint64_t hash = round == 0 ? change->hash : hash_text(change->key, round);
  return (size_t)(hash >> DIGIT_BITS * (depth % DIGITS_PER_HASH)) % NAME_MAP_WIDTH;
}

typedef enum { EMPTY = 0, LEAF = 2, BRANCH = NAME_MAP_WIDTH } node_shape;

static node_shape shape_of(term_t node) {
  size_t arity = 0;
  if (!PL_get_compound_name_arity_sz(node, NULL, &arity))
    return EMPTY;
  return arity == LEAF ? LEAF : arity == BRANCH ? BRANCH : EMPTY;
}

static atom_t leaf_part(term_t leaf, size_t index, term_t scratch) {
  atom_t part = 0;
  _PL_get_arg_sz(index, leaf, scratch);
  return PL_get_atom(scratch, &part) ? part : 0;
}

atom_t name_map_get(term_t map, atom_t key, term_t scratch) {
  term_t node = map;
  node_shape shape = shape_of(node);
  if (shape == BRANCH) {
    name_change wanted = name_map_change(key, 0);
    for (size_t depth = 0; shape == BRANCH; depth++) {
      _PL_get_arg_sz(digit(&wanted, depth) + 1, node, scratch);
      node = scratch;
      shape = shape_of(node);
    }
  }
  return shape == LEAF && leaf_part(node, 1, scratch + 1) == key ? leaf_part(node, 2, scratch + 1)
                                                                 : 0;
}

static bool put_leaf(term_t node, const name_change *change, term_t scratch) {
  if (!change->value)
    return PL_put_nil(node);
  _PL_put_atomic(scratch, change->key);
  _PL_put_atomic(scratch + 1, change->value);
  return PL_cons_functor_v(node, syntax.pair2, scratch);
}

/* Reads `node` as a branch: a leaf becomes the only child. */
static bool get_children(term_t node, node_shape shape, size_t depth, term_t children) {
  name_change leaf = {0, 0, 0};
  if (shape == LEAF)
    leaf = name_map_change(leaf_part(node, 1, children), 0);
  for (size_t i = 0; i < NAME_MAP_WIDTH; i++) {
    if (shape == BRANCH)
      _PL_get_arg_sz(i + 1, node, children + i);
    else
      _PL_put_atomic(children + i, syntax.nil);
  }
  return shape != LEAF || PL_put_term(children + digit(&leaf, depth), node);
}

/* A branch holds at least two keys. */
static bool put_branch(term_t node, term_t children) {
  term_t only = children;
  size_t leaves = 0;
  for (term_t child = children; child < children + NAME_MAP_WIDTH; child++) {
    node_shape shape = shape_of(child);
    if (shape == BRANCH || (shape == LEAF && ++leaves > 1))
      return PL_cons_functor_v(node, syntax.map_branch, children);
    if (shape == LEAF)
      only = child;
  }
  return PL_put_term(node, only);
}

/* Moves the changes with digit `wanted` to the front, and counts them. */
static size_t gather(name_change *changes, size_t count, size_t depth, size_t wanted) {
  size_t gathered = 0;
  for (size_t i = 0; i < count; i++) {
    if (digit(&changes[i], depth) == wanted) {
      name_change change = changes[i];
      changes[i] = changes[gathered];
      changes[gathered++] = change;
    }
  }
  return gathered;
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as the trie, which is logarithmic
static bool update(call *c, term_t node, name_change *changes, size_t count, size_t depth) {
  if (count == 0)
    return true;
  term_t children = call_take(c, NAME_MAP_WIDTH);
  if (!children)
    return false;
  node_shape shape = shape_of(node);
  bool ok = true;
  if (count == 1 &&
      (shape == EMPTY || (shape == LEAF && leaf_part(node, 1, children) == changes->key))) {
    ok = put_leaf(node, changes, children);
  } else {
    ok = get_children(node, shape, depth, children);
    for (size_t i = 0; ok && count > 0 && i < NAME_MAP_WIDTH; i++) {
      size_t gathered = gather(changes, count, depth, i);
      ok = update(c, children + i, changes, gathered, depth + 1);
      changes += gathered;
      count -= gathered;
    }
    ok = ok && put_branch(node, children);
  }
  c->top = children;
  return ok;
}

bool name_map_update(call *c, term_t map, name_change *changes, size_t count) {
  return update(c, map, changes, count, 0);
}
