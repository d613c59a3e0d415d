#include "walk/scan.h"

#include "walk/graph.h"

typedef struct {
  graph g;
  bool *met;
  vector agenda;
} graph_scan;

static bool meet(graph_scan *s, node_id id) {
  if (s->met[id])
    return true;
  s->met[id] = true;
  return vector_push_size(&s->agenda, id);
}

static bool visit(graph_scan *s, node_id id, const scan_visitor *visitor, void *context) {
  const graph *g = &s->g;
  const graph_node *node = graph_at(g, id);
  if (node->kind == ATOM_NODE || node->kind == VARIABLE_NODE)
    return scan_leaf(graph_term(g, id), visitor, context);
  if (visitor->abstraction && (node->kind == ABSTRACTION_NODE || node->kind == WAITING_NODE)) {
    atom_t binder = graph_at(g, graph_child(g, node, 1))->atom;
    scan_choice choice = visitor->abstraction(context, graph_term(g, id), binder);
    return choice == ENTER ? meet(s, graph_child(g, node, 2)) : choice == SKIP;
  }
  for (size_t i = node->arity; i > 0; i--) {
    if ((visitor->dict_labels || !is_dict_label(node->atom, i)) &&
        !meet(s, graph_child(g, node, i)))
      return false;
  }
  return true;
}

bool scan_graph(call *c, term_t root, const scan_visitor *visitor, void *context) {
  term_t base = c->top;
  graph_scan s;
  s.met = NULL;
  s.agenda = VECTOR_EMPTY;
  node_id id = NO_NODE;
  if (graph_load(&s.g, c, visitor->abstraction ? AS_NOMINAL_TERM : AS_PLAIN_TERM, 1, &root, &id))
    s.met = allocate_zeroed(s.g.nodes.count, sizeof *s.met);
  bool ok = s.met && meet(&s, id);
  for (size_t step = 1; ok && s.agenda.count > 0; step++)
    ok = call_poll(c, step) && visit(&s, vector_pop_size(&s.agenda), visitor, context);
  free(s.met);
  vector_free(&s.agenda);
  graph_free(&s.g);
  c->top = base;
  return ok;
}
