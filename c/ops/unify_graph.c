/* Unification on term graphs, after Calvès and Fernández.
 *
 * Nodes are merged once equated, in a union-find forest whose links carry lazy permutations. An
 * equation between a node and itself becomes freshness. Freshness is solved at the end, in one pass
 * over the graph, and so is the occurs check. */
#include "ops/unify_graph.h"
#include "walk/fresh_flow.h"
#include "walk/lazy_perm.h"

/* Ground terms up to this size are walked again rather than merged: composing permutations costs
 * the number of binders above. */
enum { SMALL_TREE = 32 };

/* The node is `perm`, or its inverse, applied to `parent`. */
typedef struct {
  bool linked;
  bool inverted;
  node_id parent;
  perm_id perm;
} link;

/* left = perm applied to right */
typedef struct {
  node_id left;
  perm_id perm;
  node_id right;
} equation;

typedef struct {
  unify_mode mode;
  graph *g;
  perm_store perms;
  flow demands;
  link *links;
  equation *solutions; /* for each variable with a value, the equation that gave it */
  vector agenda;       /* of equation */
  vector path;         /* of node_id */
} solver;

static bool push(solver *s, node_id left, perm_id perm, node_id right) {
  equation *e = vector_push(&s->agenda, sizeof *e);
  if (e)
    *e = (equation){left, perm, right};
  return e != NULL;
}

/* Replaces *id by its root, and gives the permutation that takes the root to it. */
static bool find(solver *s, node_id *id, perm_id *perm) {
  for (; s->links[*id].linked; *id = s->links[*id].parent) {
    if (!vector_push_size(&s->path, *id))
      return false;
  }
  *perm = IDENTITY;
  while (s->path.count > 0) {
    link *step = &s->links[vector_pop_size(&s->path)];
    if ((step->inverted && !perm_inverse(&s->perms, step->perm, &step->perm)) ||
        !perm_product(&s->perms, step->perm, *perm, perm))
      return false;
    *step = (link){true, false, *id, *perm};
  }
  return true;
}

static bool between_roots(solver *s, equation *e) {
  perm_id left = IDENTITY;
  perm_id right = IDENTITY;
  return find(s, &e->left, &left) && find(s, &e->right, &right) &&
         perm_quotient(&s->perms, left, e->perm, &e->perm) &&
         perm_product(&s->perms, e->perm, right, &e->perm);
}

static bool defer(solver *s, const equation *e) {
  return perm_select(&s->perms, e->perm) &&
         defer_equation(&s->perms.current, graph_term(s->g, e->left), graph_term(s->g, e->right));
}

static bool demand(solver *s, atom_t name, node_id id) {
  return flow_demand(&s->demands, graph_name_number(s->g, name), id);
}

static bool demand_fixed(solver *s, perm_id perm, node_id id) {
  bool ok = perm_reduce(&s->perms, perm, &perm);
  for (; ok && perm != IDENTITY; perm = perm_at(&s->perms, perm)->rest)
    ok = demand(s, perm_at(&s->perms, perm)->a, id) && demand(s, perm_at(&s->perms, perm)->b, id);
  return ok;
}

static bool solve_variable(solver *s, const equation *e) {
  bool on_left = graph_at(s->g, e->left)->kind == VARIABLE_NODE;
  node_id variable = on_left ? e->left : e->right;
  node_id value = on_left ? e->right : e->left;
  if (variable == value)
    return defer(s, e);
  if (s->mode == COMPARING && graph_at(s->g, value)->kind != VARIABLE_NODE)
    return false;
  s->links[variable] = (link){true, !on_left, value, e->perm};
  s->solutions[variable] = *e;
  graph_at(s->g, variable)->value = value;
  return true;
}

static bool solve_abstractions(solver *s, const equation *e) {
  const graph *g = s->g;
  const graph_node *left = graph_at(g, e->left);
  const graph_node *right = graph_at(g, e->right);
  if (left->kind == WAITING_NODE || right->kind == WAITING_NODE)
    return defer(s, e);
  if (!perm_select(&s->perms, e->perm))
    return false;
  atom_t bound = graph_at(g, graph_child(g, right, 1))->atom;
  atom_t lost = scope_get(&s->perms.current, graph_at(g, graph_child(g, left, 1))->atom, PREIMAGE);
  node_id body = graph_child(g, right, 2);
  perm_id perm = e->perm;
  if (lost != bound && !(perm_extend(&s->perms, perm, lost, bound, &perm) && demand(s, lost, body)))
    return false;
  return push(s, graph_child(g, left, 2), perm, body);
}

static bool is_small(const graph_node *node) {
  return node->ground && node->tree_size <= SMALL_TREE;
}

static bool solve_compounds(solver *s, const equation *e) {
  const graph *g = s->g;
  const graph_node *left = graph_at(g, e->left);
  const graph_node *right = graph_at(g, e->right);
  if (left->atom != right->atom || left->arity != right->arity)
    return false;
  if (!is_small(left) && !is_small(right)) {
    if (e->left == e->right)
      return demand_fixed(s, e->perm, e->left);
    s->links[e->left] = (link){true, false, e->right, e->perm};
  }
  if (left->kind != COMPOUND_NODE)
    return solve_abstractions(s, e);
  for (size_t i = left->arity; i > 0; i--) {
    perm_id perm = is_dict_label(left->atom, i) ? IDENTITY : e->perm;
    if (!push(s, graph_child(g, left, i), perm, graph_child(g, right, i)))
      return false;
  }
  return true;
}

static bool solve(solver *s, equation e) {
  if (!between_roots(s, &e))
    return false;
  if (e.left == e.right && e.perm == IDENTITY)
    return true;
  const graph_node *left = graph_at(s->g, e.left);
  const graph_node *right = graph_at(s->g, e.right);
  if (left->kind == VARIABLE_NODE || right->kind == VARIABLE_NODE)
    return solve_variable(s, &e);
  if (left->kind == ATOM_NODE || right->kind == ATOM_NODE)
    return left->kind == right->kind && perm_select(&s->perms, e.perm) &&
           scope_get(&s->perms.current, right->atom, IMAGE) == left->atom;
  if (left->kind == LEAF_NODE || right->kind == LEAF_NODE)
    return left->kind == right->kind &&
           PL_compare(graph_term(s->g, e.left), graph_term(s->g, e.right)) == 0;
  return solve_compounds(s, &e);
}

/* Parents come first, so Prolog, which gets the list reversed, permutes values that are complete.
 * Afterwards a variable keeps its value only if the two are the same term. */
static bool write_back(solver *s, node_id id) {
  graph *g = s->g;
  graph_node *node = graph_at(g, id);
  if (node->kind == WAITING_NODE && s->mode == UNIFYING)
    return call_defer(g->call, syntax.name1, graph_term(g, graph_child(g, node, 1)), 0, 0);
  if (node->value == NO_NODE)
    return true;
  if (s->solutions[id].perm == IDENTITY && s->mode == UNIFYING)
    return bind_or_defer(g->call, graph_term(g, id), graph_term(g, node->value));
  node->value = NO_NODE;
  return defer(s, &s->solutions[id]);
}

static bool defer_fresh(void *context, node_id id, const bit_set *names) {
  const graph *g = context;
  call *c = g->call;
  term_t list = call_take(c, 1);
  if (!list)
    return false;
  bool ok = PL_put_nil(list);
  for (size_t name = bit_set_next(names, 0); ok && name != SIZE_MAX;
       name = bit_set_next(names, name + 1))
    ok = PL_cons_list(list, graph_term(g, graph_name_node(g, name)), list);
  ok = ok && call_defer(c, syntax.fresh2, list, graph_term(g, id), 0);
  c->top = list;
  return ok;
}

static bool run(solver *s, node_id left, node_id right) {
  static const flow_visitor visitor = {NULL, defer_fresh};
  graph *g = s->g;
  bool ok = push(s, left, IDENTITY, right);
  for (size_t step = 1; ok && s->agenda.count > 0; step++)
    ok = call_poll(g->call, step) && solve(s, ((equation *)s->agenda.items)[--s->agenda.count]);
  node_id *order = ok ? graph_order(g) : NULL;
  ok = order != NULL;
  for (size_t i = 0; ok && i < g->nodes.count; i++)
    ok = call_poll(g->call, i + 1) && write_back(s, order[i]);
  ok = ok && flow_run(&s->demands, order, &visitor, g);
  free(order);
  return ok;
}

static bool solve_graph(graph *g, unify_mode mode, node_id left, node_id right) {
  solver s = {.mode = mode, .g = g, .agenda = VECTOR_EMPTY, .path = VECTOR_EMPTY};
  bool ok = perms_init(&s.perms, g->call) && flow_init(&s.demands, g);
  s.links = ok ? allocate_zeroed(g->nodes.count, sizeof *s.links) : NULL;
  s.solutions = s.links ? allocate_zeroed(g->nodes.count, sizeof *s.solutions) : NULL;
  ok = s.solutions && run(&s, left, right);
  free(s.solutions);
  free(s.links);
  vector_free(&s.agenda);
  vector_free(&s.path);
  flow_free(&s.demands);
  perms_free(&s.perms);
  return ok;
}

bool unify_graphs(call *c, unify_mode mode, term_t left, term_t right) {
  const term_t terms[] = {left, right};
  node_id roots[] = {NO_NODE, NO_NODE};
  graph g;
  bool ok = graph_load(&g, c, AS_NOMINAL_TERM, 2, terms, roots) &&
            solve_graph(&g, mode, roots[0], roots[1]);
  graph_free(&g);
  return ok;
}
