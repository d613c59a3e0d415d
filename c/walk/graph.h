/* Term graphs: Prolog terms with each shared subterm, atom and variable as one numbered node.
 * Loading a graph is where cycles are found. */
#ifndef NOMINAL_GRAPH_H
#define NOMINAL_GRAPH_H

#include "base/call.h"
#include "base/vector.h"

typedef size_t node_id;
#define NO_NODE SIZE_MAX

typedef enum {
  ATOM_NODE,
  LEAF_NODE, /* a number or string */
  VARIABLE_NODE,
  COMPOUND_NODE,
  ABSTRACTION_NODE,
  WAITING_NODE /* an abstraction whose binder is a variable */
} node_kind;

typedef struct {
  node_kind kind;
  bool ground;
  bool on_path; /* while loading */
  atom_t atom;  /* the atom, or the name of the functor */
  size_t name;  /* an atom's number, below graph_name_count() */
  size_t arity;
  size_t first_child;
  size_t parents;
  size_t tree_size; /* as a tree, or SIZE_MAX */
  node_id value;    /* what a solver has made a variable equal to, or NO_NODE */
} graph_node;

typedef struct {
  call *call;
  term_t terms; /* the term of node n is terms + n */
  vector nodes;
  vector children;
  vector names; /* the node of each numbered atom */
  word_table by_word;
} graph;

/* Whether `\` is read as a binder, and its first argument checked. */
typedef enum { AS_NOMINAL_TERM, AS_PLAIN_TERM } reading;

/* Loads `count` terms and gives their nodes. The graph must be freed even if this fails. It keeps
 * the references that it takes from the call. */
bool graph_load(graph *g, call *c, reading as, size_t count, const term_t *terms, node_id *roots);
void graph_free(graph *g);

static inline graph_node *graph_at(const graph *g, node_id id) {
  return (graph_node *)g->nodes.items + id;
}

static inline term_t graph_term(const graph *g, node_id id) { return g->terms + id; }

/* `index` counts from 1. */
static inline node_id graph_child(const graph *g, const graph_node *node, size_t index) {
  return ((const node_id *)g->children.items)[node->first_child + index - 1];
}

static inline size_t graph_name_count(const graph *g) { return g->names.count; }

static inline node_id graph_name_node(const graph *g, size_t name) {
  return ((const node_id *)g->names.items)[name];
}

static inline atom_t graph_name_atom(const graph *g, size_t name) {
  return graph_at(g, graph_name_node(g, name))->atom;
}

/* The number of an atom that occurs in the graph. */
static inline size_t graph_name_number(const graph *g, atom_t atom) {
  return graph_at(g, word_table_probe(&g->by_word, atom)->value)->name;
}

/* All nodes, each before its children and its value. Of two siblings the smaller comes first, so
 * that a pass in either direction keeps few results waiting. The caller frees the array. NULL on an
 * error, or without one if values close a cycle. */
node_id *graph_order(graph *g);

/* Puts in `result` the compound of `id` with other arguments. */
bool graph_rebuild_node(graph *g, node_id id, const term_t *arguments, term_t result);

#endif
