/* Freshness on term graphs. Each node collects, as a bit vector, the names that must be fresh for
 * it, and hands them on once, after all its parents: so a node that is met in exponentially many
 * scopes is still visited once. */
#ifndef NOMINAL_FRESH_FLOW_H
#define NOMINAL_FRESH_FLOW_H

#include "base/bit_set.h"
#include "walk/graph.h"

typedef struct {
  graph *g;
  size_t *first_demand; /* for each node, one more than an index into `demands` */
  vector demands;
} flow;

typedef struct {
  /* A demanded name occurs free. If NULL, that is failure. */
  bool (*occurs)(void *context, node_id atom);
  /* Names reached a variable or a waiting abstraction. If NULL, variables are ignored and a waiting
   * abstraction is taken to bind nothing. */
  bool (*blocked)(void *context, node_id id, const bit_set *names);
} flow_visitor;

/* Must be freed even if this fails. */
bool flow_init(flow *f, graph *g);
void flow_free(flow *f);

/* Demands that the name with this number is fresh for a node. The number graph_name_count() stands
 * for all names that are not in the graph. */
bool flow_demand(flow *f, size_t name, node_id id);

/* `order` is from graph_order(). A variable with a value hands its names on to that value. */
bool flow_run(flow *f, const node_id *order, const flow_visitor *visitor, void *context);

/* Adds the atoms that are free in `root` to *names. */
bool flow_free_names(graph *g, const node_id *order, node_id root, bit_set **names);

#endif
