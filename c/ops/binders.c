/* A census of the abstractions in a term, for deciding how to unify it under unknown binders. */
#include "ops/binders.h"

#include "ops/predicates.h"
#include "walk/graph.h"

/* Abstractions may be unfolded into this many times their number, or that few. */
enum { UNFOLDING_FACTOR = 4, UNFOLDING_ALLOWANCE = 64 };

static size_t saturated_sum(size_t a, size_t b) { return a > SIZE_MAX - b ? SIZE_MAX : a + b; }

/* `paths` counts the ways down to each node. Parents come first in `order`. */
static bool take_census(graph *g, const node_id *order, size_t *paths, bool *unfoldable) {
  size_t distinct = 0;
  size_t unfolded = 0;
  for (size_t i = 0; i < g->nodes.count; i++) {
    const graph_node *node = graph_at(g, order[i]);
    for (size_t index = 1; index <= node->arity; index++) {
      node_id child = graph_child(g, node, index);
      paths[child] = saturated_sum(paths[child], paths[order[i]]);
    }
    if (node->kind == ABSTRACTION_NODE || node->kind == WAITING_NODE) {
      distinct++;
      unfolded = saturated_sum(unfolded, paths[order[i]]);
      if (!call_defer_term(g->call, graph_term(g, graph_child(g, node, 1))))
        return false;
    }
    if (!call_poll(g->call, i))
      return false;
  }
  *unfoldable = unfolded <= UNFOLDING_FACTOR * distinct + UNFOLDING_ALLOWANCE;
  return true;
}

static foreign_t pl_binders(term_t term, term_t binders, term_t unfoldable) {
  call c;
  graph g;
  node_id root = NO_NODE;
  bool small = false;
  if (!call_open(&c))
    return false;
  node_id *order = graph_load(&g, &c, AS_NOMINAL_TERM, 1, &term, &root) ? graph_order(&g) : NULL;
  size_t *paths = order ? allocate_zeroed(g.nodes.count, sizeof *paths) : NULL;
  if (paths)
    paths[root] = 1;
  bool ok = paths && take_census(&g, order, paths, &small);
  free(paths);
  free(order);
  graph_free(&g);
  return call_return(&c, ok, binders) && PL_unify_bool(unfoldable, small);
}

void install_binders(void) { REGISTER_IN("nominal_apartness", "binders", 3, pl_binders); }
