/* Marks let a walk in Prolog see which subterms are shared; see term_marks/4 in core.pl. */
#include "ops/predicates.h"
#include "walk/graph.h"

static functor_t mark2;
static atom_t label;

typedef struct {
  graph g;
  term_t marks; /* the mark of node n is marks + n */
  term_t label_mark;
  term_t scratch; /* two references */
} marker;

static bool mark_node(marker *m, node_id id) {
  const graph_node *node = graph_at(&m->g, id);
  bool binds = is_abstraction(node->atom, node->arity);
  term_t children = m->scratch + 1;
  bool ok = PL_put_variable(m->scratch) && PL_put_nil(children);
  for (size_t i = node->arity; ok && i > 0; i--) {
    bool is_label = is_dict_label(node->atom, i) || (binds && i == 1);
    term_t child = is_label ? m->label_mark : m->marks + graph_child(&m->g, node, i);
    ok = PL_cons_list(children, child, children);
  }
  return ok && PL_cons_functor_v(m->marks + id, mark2, m->scratch);
}

static bool is_landmark(const graph_node *node, atom_t name) {
  return node->arity == 2 && node->atom == name;
}

static foreign_t pl_term_marks(term_t term, term_t mark, term_t name, term_t landmarks) {
  call c;
  marker m;
  node_id root = NO_NODE;
  atom_t wanted = 0;
  if (!PL_get_atom_ex(name, &wanted) || !call_open(&c))
    return false;
  node_id *order =
      graph_load(&m.g, &c, AS_NOMINAL_TERM, 1, &term, &root) ? graph_order(&m.g) : NULL;
  size_t count = m.g.nodes.count;
  m.marks = order ? call_take(&c, count + 3) : 0;
  m.label_mark = m.marks + count;
  m.scratch = m.label_mark + 1;
  bool ok = m.marks && PL_put_atom(m.label_mark, label);
  for (size_t i = count; ok && i > 0; i--) {
    node_id id = order[i - 1];
    ok = call_poll(&c, i) && mark_node(&m, id) &&
         (!is_landmark(graph_at(&m.g, id), wanted) || call_defer_term(&c, graph_term(&m.g, id)));
  }
  ok = ok && PL_unify(mark, m.marks + root);
  free(order);
  graph_free(&m.g);
  return call_return(&c, ok, landmarks);
}

void install_marks(void) {
  mark2 = PL_new_functor(PL_new_atom("mark"), 2);
  label = PL_new_atom("label");
  REGISTER("term_marks", 4, pl_term_marks);
}
