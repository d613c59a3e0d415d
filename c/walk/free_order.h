/* The free names of a subterm in a ground term graph, in the order of their first occurrence.
 *
 * Neither a permutation nor the renaming of binders changes that order. So if one subterm is a
 * permutation of another, their two lists pair each name with its image. The lists of shared nodes
 * are kept, and no node is walked twice. */
#ifndef NOMINAL_FREE_ORDER_H
#define NOMINAL_FREE_ORDER_H

#include "walk/graph.h"

typedef struct {
  size_t first;
  size_t count;
} name_span;

typedef struct {
  size_t binders; /* how many above the walk bind it */
  size_t listed;  /* the last walk that listed it */
} name_status;

typedef struct {
  graph *g;
  vector names;     /* of node_id: the lists, end to end */
  name_span *spans; /* for each shared compound */
  name_status *status;
  size_t walks;
  size_t steps;
  vector agenda;
} free_order;

/* Must be freed even if this fails. */
bool free_order_init(free_order *f, graph *g);
void free_order_free(free_order *f);

bool free_order_of(free_order *f, node_id id, name_span *span);

static inline node_id free_order_name(const free_order *f, name_span span, size_t index) {
  return ((const node_id *)f->names.items)[span.first + index];
}

/* `[]` and other blobs are atoms to the graph, but not names. */
static inline bool is_name_node(const graph *g, node_id id) {
  return graph_at(g, id)->kind == ATOM_NODE && PL_term_type(graph_term(g, id)) == PL_ATOM;
}

static inline bool is_shared_compound(const graph_node *node) {
  return node->parents > 1 && node->arity > 0;
}

#endif
