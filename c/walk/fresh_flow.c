#include "walk/fresh_flow.h"

typedef struct {
  size_t name;
  size_t next;
} demand;

bool flow_init(flow *f, graph *g) {
  *f = (flow){g, allocate_zeroed(g->nodes.count, sizeof(size_t)), VECTOR_EMPTY};
  return f->first_demand != NULL;
}

void flow_free(flow *f) {
  free(f->first_demand);
  vector_free(&f->demands);
}

bool flow_demand(flow *f, size_t name, node_id id) {
  demand *d = vector_push(&f->demands, sizeof *d);
  if (!d)
    return false;
  *d = (demand){name, f->first_demand[id]};
  f->first_demand[id] = f->demands.count;
  return true;
}

typedef struct {
  const flow *f;
  bit_set **sets;
  const flow_visitor *visitor;
  void *context;
} pass;

/* Atoms are tested on the spot: they have many parents, and need no set of their own. */
static bool hand_to(const pass *p, bit_set *names, node_id id) {
  const graph_node *node = graph_at(p->f->g, id);
  if (node->kind == ATOM_NODE)
    return !bit_set_has(names, node->name) ||
           (p->visitor->occurs && p->visitor->occurs(p->context, id));
  return node->kind == LEAF_NODE || bit_set_unite(&p->sets[id], names);
}

static bool hand_on(const pass *p, node_id id) {
  const graph *g = p->f->g;
  const graph_node *node = graph_at(g, id);
  bit_set **names = &p->sets[id];
  if (node->kind == ATOM_NODE)
    return hand_to(p, *names, id);
  if (node->value != NO_NODE)
    return hand_to(p, *names, node->value);
  if ((node->kind == VARIABLE_NODE || node->kind == WAITING_NODE) && p->visitor->blocked)
    return bit_set_is_empty(*names) || p->visitor->blocked(p->context, id, *names);
  if (node->kind == ABSTRACTION_NODE) {
    size_t binder = graph_at(g, graph_child(g, node, 1))->name;
    if (!bit_set_put(names, binder, false, graph_name_count(g)))
      return false;
  }
  for (size_t i = 1; i <= node->arity; i++) {
    if (!is_dict_label(node->atom, i) && !hand_to(p, *names, graph_child(g, node, i)))
      return false;
  }
  return true;
}

static bool visit(const pass *p, node_id id) {
  const demand *demands = p->f->demands.items;
  for (size_t i = p->f->first_demand[id]; demands && i > 0; i = demands[i - 1].next) {
    if (!bit_set_put(&p->sets[id], demands[i - 1].name, true, graph_name_count(p->f->g)))
      return false;
  }
  return !p->sets[id] || hand_on(p, id);
}

bool flow_run(flow *f, const node_id *order, const flow_visitor *visitor, void *context) {
  size_t count = f->g->nodes.count;
  pass p = {f, allocate_zeroed(count, sizeof(bit_set *)), visitor, context};
  if (!p.sets)
    return false;
  bool ok = true;
  for (size_t i = 0; i < count; i++) {
    ok = ok && call_poll(f->g->call, i + 1) && visit(&p, order[i]);
    bit_set_release(&p.sets[order[i]]);
  }
  free((void *)p.sets);
  return ok;
}

typedef struct {
  const graph *g;
  bit_set **names;
} collector;

static bool collect(void *context, node_id atom) {
  const collector *into = context;
  return bit_set_put(into->names, graph_at(into->g, atom)->name, true, graph_name_count(into->g));
}

bool flow_free_names(graph *g, const node_id *order, node_id root, bit_set **names) {
  static const flow_visitor visitor = {collect, NULL};
  collector into = {g, names};
  flow f;
  bool ok = flow_init(&f, g);
  for (size_t name = 0; ok && name < graph_name_count(g); name++)
    ok = flow_demand(&f, name, root);
  ok = ok && flow_run(&f, order, &visitor, &into);
  flow_free(&f);
  return ok;
}
