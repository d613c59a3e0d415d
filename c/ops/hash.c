#include "ops/hash.h"

#include "ops/predicates.h"
#include "walk/graph.h"

#include <math.h>
#include <string.h>

enum { HASH_BITS = 55 }; /* so that Prolog holds a hash in one cell */

static uint64_t hash_bytes(uint64_t hash, const void *data, size_t length) {
  const unsigned char *bytes = data;
  for (size_t i = 0; i < length; i++)
    hash = hash_add(hash, bytes[i]);
  return hash_add(hash, length);
}

/* A blob that is not text has no meaning in another process, and its bytes may change. */
static uint64_t hash_atom(atom_t atom) {
  size_t length = 0;
  PL_blob_t *type = NULL;
  const void *text = PL_blob_data(atom, &length, &type);
  return type->flags & PL_BLOB_TEXT ? hash_bytes(0, text, length) : hash_add(0, atom);
}

bool hash_leaf(term_t term, uint64_t *hash) {
  if (PL_is_float(term)) {
    double number = 0;
    uint64_t bits = 0;
    bool ok = PL_get_float_ex(term, &number);
    if (!isnan(number))
      memcpy(&bits, &number, sizeof bits);
    *hash = hash_add(PL_FLOAT, bits);
    return ok;
  }
  int64_t integer = 0;
  if (PL_get_int64(term, &integer)) {
    *hash = hash_add(PL_INTEGER, (uint64_t)integer);
    return true;
  }
  char *text = NULL;
  size_t length = 0;
  unsigned flags = CVT_STRING | CVT_NUMBER | CVT_EXCEPTION | REP_UTF8 | BUF_MALLOC;
  if (!PL_get_nchars(term, &length, &text, flags))
    return false;
  *hash = hash_bytes(PL_is_string(term) ? PL_STRING : PL_RATIONAL, text, length);
  PL_free(text);
  return true;
}

static uint64_t hash_compound(const graph *g, const graph_node *node, const uint64_t *hashes) {
  uint64_t hash = hash_add(hash_atom(node->atom), node->arity);
  if (node->atom != syntax.dict) {
    for (size_t i = 1; i <= node->arity; i++)
      hash = hash_add(hash, hashes[graph_child(g, node, i)]);
    return hash;
  }
  /* The order of a dict's keys differs between processes. */
  uint64_t entries = 0;
  for (size_t i = 2; i < node->arity; i += 2)
    entries += hash_add(hashes[graph_child(g, node, i)], hashes[graph_child(g, node, i + 1)]);
  return hash_add(hash_add(hash, hashes[graph_child(g, node, 1)]), entries);
}

/* Variables keep the hash 0, and so do the nodes that their repeated occurrences left behind. */
static bool hash_node(const graph *g, node_id id, uint64_t *hashes) {
  const graph_node *node = graph_at(g, id);
  if (node->kind == ATOM_NODE)
    hashes[id] = hash_atom(node->atom);
  else if (node->kind == COMPOUND_NODE)
    hashes[id] = hash_compound(g, node, hashes);
  else if (node->ground)
    return hash_leaf(graph_term(g, id), &hashes[id]);
  return true;
}

static foreign_t pl_syntactic_hash(term_t term, term_t hash) {
  call c;
  graph g;
  node_id root = NO_NODE;
  if (!call_open(&c))
    return false;
  node_id *order = graph_load(&g, &c, AS_PLAIN_TERM, 1, &term, &root) ? graph_order(&g) : NULL;
  uint64_t *hashes = order ? allocate_zeroed(g.nodes.count, sizeof *hashes) : NULL;
  bool ok = hashes != NULL;
  for (size_t i = g.nodes.count; ok && i > 0; i--)
    ok = call_poll(&c, i) && hash_node(&g, order[i - 1], hashes);
  ok = ok && PL_unify_int64(hash, (int64_t)(hashes[root] >> (64 - HASH_BITS)));
  free(hashes);
  free(order);
  graph_free(&g);
  call_close(&c);
  return ok;
}

void install_hash(void) { REGISTER("syntactic_hash", 2, pl_syntactic_hash); }
