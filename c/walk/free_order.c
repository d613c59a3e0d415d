#include "walk/free_order.h"

typedef struct {
  node_id node;
  bool leaving; /* the node is a binder whose body is done */
} task;

static bool push(free_order *f, node_id node, bool leaving) {
  task *t = vector_push(&f->agenda, sizeof *t);
  if (t)
    *t = (task){node, leaving};
  return t != NULL;
}

static name_status *status_of(const free_order *f, node_id name) {
  return &f->status[graph_at(f->g, name)->name];
}

static bool list_if_new(free_order *f, node_id name) {
  name_status *status = status_of(f, name);
  if (status->binders > 0 || status->listed == f->walks)
    return true;
  status->listed = f->walks;
  return vector_push_size(&f->names, name);
}

static bool descend(free_order *f, node_id id) {
  const graph_node *node = graph_at(f->g, id);
  if (node->kind == ABSTRACTION_NODE) {
    node_id binder = graph_child(f->g, node, 1);
    status_of(f, binder)->binders++;
    return push(f, binder, true) && push(f, graph_child(f->g, node, 2), false);
  }
  bool ok = !is_name_node(f->g, id) || list_if_new(f, id);
  for (size_t i = node->arity; ok && i > 0; i--)
    ok = is_dict_label(node->atom, i) || push(f, graph_child(f->g, node, i), false);
  return ok;
}

static bool reuse(free_order *f, name_span span) {
  bool ok = true;
  for (size_t i = 0; ok && i < span.count; i++)
    ok = call_poll(f->g->call, ++f->steps) && list_if_new(f, free_order_name(f, span, i));
  return ok;
}

/* The shared nodes below `root` must have their lists. */
static bool walk(free_order *f, node_id root, name_span *span) {
  size_t first = f->names.count;
  f->walks++;
  bool ok = descend(f, root);
  while (ok && f->agenda.count > 0) {
    task t = ((task *)f->agenda.items)[--f->agenda.count];
    if (t.leaving)
      status_of(f, t.node)->binders--;
    else if (is_shared_compound(graph_at(f->g, t.node)))
      ok = reuse(f, f->spans[t.node]);
    else
      ok = call_poll(f->g->call, ++f->steps) && descend(f, t.node);
  }
  *span = (name_span){first, f->names.count - first};
  return ok;
}

static bool list_shared_nodes(free_order *f) {
  graph *g = f->g;
  f->spans = allocate_zeroed(g->nodes.count, sizeof *f->spans);
  node_id *order = f->spans ? graph_order(g) : NULL;
  bool ok = order != NULL;
  for (size_t i = g->nodes.count; ok && i > 0; i--) {
    node_id id = order[i - 1];
    ok = !is_shared_compound(graph_at(g, id)) || walk(f, id, &f->spans[id]);
  }
  free(order);
  return ok;
}

bool free_order_init(free_order *f, graph *g) {
  *f = (free_order){.g = g, .names = VECTOR_EMPTY, .agenda = VECTOR_EMPTY};
  f->status = allocate_zeroed(graph_name_count(g) + 1, sizeof *f->status);
  return f->status && list_shared_nodes(f);
}

void free_order_free(free_order *f) {
  vector_free(&f->names);
  vector_free(&f->agenda);
  free(f->spans);
  free(f->status);
}

bool free_order_of(free_order *f, node_id id, name_span *span) {
  if (!is_shared_compound(graph_at(f->g, id)))
    return walk(f, id, span);
  *span = f->spans[id];
  return true;
}
