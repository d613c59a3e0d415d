#include "walk/graph.h"

/* Nodes are found by the address of their term, so the table is rebuilt when terms have moved.
 * Loading builds no terms; it only takes references and handles signals, which seldom moves any.
 * The collector keeps terms in order and only closes gaps, so no compound has moved if the lowest
 * and the highest have not. A string or a big number may have, and is checked when it is found. */
typedef struct {
  term_t term;
  uint64_t address;
} landmark;

typedef struct {
  graph *g;
  reading as;
  size_t epoch;
  landmark lowest, highest;
  term_t root;
  vector path;      /* of path_step */
  vector variables; /* the term of each occurrence */
} loader;

typedef struct {
  node_id node;
  size_t loaded; /* how many of its children are */
} path_step;

static void note_compound(loader *l, term_t term, uint64_t address) {
  if (!l->lowest.term || address < l->lowest.address)
    l->lowest = (landmark){term, address};
  if (!l->highest.term || address > l->highest.address)
    l->highest = (landmark){term, address};
}

static bool has_moved(landmark mark) {
  return mark.term && _PL_get_atomic(mark.term) != mark.address;
}

static bool reindex(loader *l) {
  graph *g = l->g;
  word_table_free(&g->by_word);
  word_table_init(&g->by_word);
  l->lowest.term = l->highest.term = 0;
  for (node_id id = 0; id < g->nodes.count; id++) {
    node_kind kind = graph_at(g, id)->kind;
    if (kind == VARIABLE_NODE)
      continue;
    uint64_t word = _PL_get_atomic(graph_term(g, id));
    if (kind != ATOM_NODE && kind != LEAF_NODE)
      note_compound(l, graph_term(g, id), word);
    if (!word_table_find(&g->by_word, word) && !word_table_add(&g->by_word, word, id))
      return false;
  }
  return true;
}

static bool classify_compound(loader *l, node_id id, graph_node *node) {
  graph *g = l->g;
  node->kind = COMPOUND_NODE;
  if (l->as == AS_NOMINAL_TERM && is_abstraction(node->atom, node->arity)) {
    atom_t binder = 0;
    if (!get_binder(graph_term(g, id), g->call->top, &binder))
      return false;
    node->kind = binder ? ABSTRACTION_NODE : WAITING_NODE;
  }
  node->on_path = true;
  node->first_child = g->children.count;
  for (size_t i = 0; i < node->arity; i++) {
    if (!vector_push_size(&g->children, NO_NODE))
      return false;
  }
  path_step *step = vector_push(&l->path, sizeof *step);
  if (step)
    *step = (path_step){id, 0};
  return step != NULL;
}

/* Gives the node of the term in the first free reference, which a new node keeps. */
static bool find_or_add(loader *l, node_id *id) {
  graph *g = l->g;
  term_t term = g->call->top;
  bool variable = PL_is_variable(term);
  uint64_t word = variable ? 0 : _PL_get_atomic(term);
  const word_slot *known = variable ? NULL : word_table_find(&g->by_word, word);
  if (known && _PL_get_atomic(graph_term(g, known->value)) != word) {
    if (!reindex(l))
      return false;
    known = word_table_find(&g->by_word, word);
  }
  if (known) {
    *id = known->value;
    return !graph_at(g, *id)->on_path || PL_type_error("acyclic_term", l->root);
  }
  *id = g->nodes.count;
  graph_node *node = vector_push(&g->nodes, sizeof *node);
  if (!node)
    return false;
  g->call->top++;
  *node = (graph_node){.kind = LEAF_NODE, .ground = !variable, .tree_size = 1, .value = NO_NODE};
  if (variable) {
    node->kind = VARIABLE_NODE;
    return vector_push_size(&l->variables, term);
  }
  if (!word_table_add(&g->by_word, word, *id))
    return false;
  if (PL_get_compound_name_arity_sz(term, &node->atom, &node->arity)) {
    note_compound(l, term, word);
    return classify_compound(l, *id, node);
  }
  if (!PL_get_atom(term, &node->atom))
    return true;
  node->kind = ATOM_NODE;
  node->name = g->names.count;
  return vector_push_size(&g->names, *id);
}

static bool prepare_step(loader *l, size_t step) {
  call *c = l->g->call;
  if (!call_poll(c, step) || !call_room(c, 2))
    return false;
  bool moved = c->epoch != l->epoch && (has_moved(l->lowest) || has_moved(l->highest));
  l->epoch = c->epoch;
  return !moved || reindex(l);
}

static void finish_compound(graph *g, graph_node *node) {
  node->on_path = false;
  for (size_t i = 1; i <= node->arity; i++) {
    const graph_node *child = graph_at(g, graph_child(g, node, i));
    node->ground = node->ground && child->ground;
    if (__builtin_add_overflow(node->tree_size, child->tree_size, &node->tree_size))
      node->tree_size = SIZE_MAX;
  }
}

static bool load_root(loader *l, node_id *root) {
  graph *g = l->g;
  /* Putting a variable may move it to the global stack, so do that before reading addresses. */
  if (!call_room(g->call, 1) || !PL_put_term(g->call->top, l->root) || !call_room(g->call, 2) ||
      !reindex(l) || !find_or_add(l, root))
    return false;
  for (size_t steps = 1; l->path.count > 0; steps++) {
    path_step *step = (path_step *)l->path.items + l->path.count - 1;
    graph_node *node = graph_at(g, step->node);
    if (step->loaded == node->arity) {
      finish_compound(g, node);
      l->path.count--;
      continue;
    }
    size_t position = node->first_child + step->loaded++;
    node_id child = NO_NODE;
    if (!prepare_step(l, steps))
      return false;
    _PL_get_arg_sz(step->loaded, graph_term(g, step->node), g->call->top);
    if (!find_or_add(l, &child))
      return false;
    ((node_id *)g->children.items)[position] = child;
  }
  return true;
}

static int compare_terms(const void *a, const void *b) {
  return PL_compare(*(const size_t *)a, *(const size_t *)b);
}

static node_id merged(const graph *g, node_id id) {
  node_id same = graph_at(g, id)->value;
  return same == NO_NODE ? id : same;
}

/* A variable has no address to look up, so its occurrences are brought together by sorting. The
 * nodes of all but the first are left behind as leaves without parents. */
static void merge_variables(loader *l, size_t count, node_id *roots) {
  graph *g = l->g;
  const size_t *terms = l->variables.items;
  if (l->variables.count > 1)
    qsort(l->variables.items, l->variables.count, sizeof *terms, compare_terms);
  for (size_t i = 1; i < l->variables.count; i++) {
    if (PL_compare(terms[i - 1], terms[i]) == 0) {
      graph_node *repeat = graph_at(g, terms[i] - g->terms);
      repeat->kind = LEAF_NODE;
      repeat->value = merged(g, terms[i - 1] - g->terms);
    }
  }
  node_id *children = g->children.items;
  for (size_t i = 0; i < g->children.count; i++) {
    children[i] = merged(g, children[i]);
    graph_at(g, children[i])->parents++;
  }
  for (size_t i = 0; i < count; i++)
    roots[i] = merged(g, roots[i]);
  for (size_t i = 0; i < l->variables.count; i++)
    graph_at(g, terms[i] - g->terms)->value = NO_NODE;
}

bool graph_load(graph *g, call *c, reading as, size_t count, const term_t *terms, node_id *roots) {
  g->call = c;
  g->terms = c->top;
  g->nodes = g->children = g->names = VECTOR_EMPTY;
  word_table_init(&g->by_word);
  loader l = {.g = g, .as = as, .epoch = c->epoch, .path = VECTOR_EMPTY, .variables = VECTOR_EMPTY};
  bool ok = true;
  for (size_t i = 0; ok && i < count; i++) {
    l.root = terms[i];
    ok = load_root(&l, &roots[i]);
  }
  if (ok)
    merge_variables(&l, count, roots);
  vector_free(&l.path);
  vector_free(&l.variables);
  return ok;
}

void graph_free(graph *g) {
  vector_free(&g->nodes);
  vector_free(&g->children);
  vector_free(&g->names);
  word_table_free(&g->by_word);
}

/* The nodes that are ready to be ordered form a stack that grows down from the end of `order`. */
typedef struct {
  node_id *order;
  size_t ready;
  size_t *unordered_parents;
} ordering;

static void release_children(const graph *g, const graph_node *node, ordering *o) {
  size_t below = o->ready;
  size_t largest = o->ready - 1;
  size_t successors = node->value == NO_NODE ? node->arity : 1;
  for (size_t i = 1; i <= successors; i++) {
    node_id child = node->value == NO_NODE ? graph_child(g, node, i) : node->value;
    if (--o->unordered_parents[child] > 0)
      continue;
    o->order[--o->ready] = child;
    if (graph_at(g, child)->tree_size > graph_at(g, o->order[largest])->tree_size)
      largest = o->ready;
  }
  if (o->ready < below) {
    node_id last = o->order[largest];
    o->order[largest] = o->order[below - 1];
    o->order[below - 1] = last;
  }
}

static bool sort_nodes(graph *g, ordering *o) {
  size_t count = g->nodes.count;
  for (node_id id = 0; id < count; id++) {
    const graph_node *node = graph_at(g, id);
    o->unordered_parents[id] += node->parents;
    if (node->value != NO_NODE)
      o->unordered_parents[node->value]++;
  }
  for (node_id id = 0; id < count; id++) {
    if (o->unordered_parents[id] == 0)
      o->order[--o->ready] = id;
  }
  size_t ordered = 0;
  while (o->ready < count) {
    node_id id = o->order[o->ready++];
    o->order[ordered++] = id;
    release_children(g, graph_at(g, id), o);
    if (!call_poll(g->call, ordered))
      return false;
  }
  return ordered == count;
}

node_id *graph_order(graph *g) {
  size_t count = g->nodes.count;
  ordering o = {allocate_zeroed(count, sizeof(node_id)), count, NULL};
  if (o.order)
    o.unordered_parents = allocate_zeroed(count, sizeof(size_t));
  bool ok = o.unordered_parents && sort_nodes(g, &o);
  free(o.unordered_parents);
  if (ok)
    return o.order;
  free(o.order);
  return NULL;
}

bool graph_rebuild_node(graph *g, node_id id, const term_t *arguments, term_t result) {
  call *c = g->call;
  size_t arity = graph_at(g, id)->arity;
  functor_t functor = 0;
  bool ok = call_room(c, arity) && PL_get_functor(graph_term(g, id), &functor);
  for (size_t i = 0; ok && i < arity; i++)
    ok = PL_put_term(c->top + i, arguments[i]);
  return ok && PL_cons_functor_v(result, functor, c->top);
}
