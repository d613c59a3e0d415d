/* Substitution on term graphs.
 *
 * A pass from the leaves up finds the nodes that hold an occurrence. A walk from the root then
 * rebuilds those, and renames the binders above them that would capture, each always to the same
 * new name. What a node becomes depends only on which of its own free names are renamed, so that is
 * the key under which a shared node's result is remembered. */
#include "ops/subst_graph.h"
#include "base/names.h"
#include "ops/unify.h"
#include "walk/fresh_flow.h"

typedef enum { ABSENT, BELOW, HERE, UNDECIDED } occurrence;

typedef struct {
  occurrence old;
  bit_set *renamable;  /* the capturing names that may be free; kept only for shared nodes */
  size_t first_result; /* one more than an index into `results` */
} node_facts;

typedef struct {
  bit_set *renamed;
  bool substituting;
  term_t term;
  size_t next;
} known_result;

/* A compound being rebuilt. The results for its first `done` arguments are on top of `values`. */
typedef struct {
  node_id id;
  size_t done;
  bool substituting;
  bool was_renamed; /* an abstraction's binder, outside it */
} frame;

typedef struct {
  graph *g;
  node_id old, replacement;
  bit_set *shadowing; /* the free names of `old` */
  bit_set *capturing; /* the binders that the replacement has or may get as free names */
  bit_set *renamed;   /* at the current point of the walk */
  node_facts *facts;
  term_t *new_names; /* by name number, or 0 */
  vector results, frames, values;
} substitution;

static size_t binder_of(const graph *g, const graph_node *abstraction) {
  return graph_at(g, graph_child(g, abstraction, 1))->name;
}

static bool same_head(const graph_node *a, const graph_node *b) {
  return a->atom == b->atom && a->arity == b->arity &&
         (a->kind == ATOM_NODE) == (b->kind == ATOM_NODE);
}

/* A cheap test, one level deep, for a node with variables. Waiting in vain is harmless. */
static bool may_become(const graph *g, const graph_node *node, const graph_node *old) {
  for (size_t i = 1; node->kind == COMPOUND_NODE && i <= node->arity; i++) {
    const graph_node *child = graph_at(g, graph_child(g, node, i));
    if (child->kind != VARIABLE_NODE && !same_head(child, graph_at(g, graph_child(g, old, i))))
      return false;
  }
  return true;
}

static bool find_occurrence(substitution *s, node_id id) {
  graph *g = s->g;
  const graph_node *node = graph_at(g, id);
  const graph_node *old = graph_at(g, s->old);
  occurrence *found = &s->facts[id].old;
  if (node->kind == ABSTRACTION_NODE && bit_set_has(s->shadowing, binder_of(g, node)))
    return true;
  if (node->kind == VARIABLE_NODE || node->kind == WAITING_NODE ||
      (!node->ground && same_head(node, old) && may_become(g, node, old))) {
    *found = UNDECIDED;
    return true;
  }
  if (node->ground && same_head(node, old) && node->tree_size == old->tree_size &&
      unify_terms(g->call, COMPARING, graph_term(g, id), graph_term(g, s->old))) {
    *found = HERE;
    return true;
  }
  for (size_t i = node->kind == ABSTRACTION_NODE ? 2 : 1; i <= node->arity; i++) {
    if (!is_dict_label(node->atom, i) && s->facts[graph_child(g, node, i)].old != ABSENT)
      *found = BELOW;
  }
  return !PL_exception(0);
}

static bool find_renamable(substitution *s, node_id id) {
  const graph *g = s->g;
  const graph_node *node = graph_at(g, id);
  bit_set **names = &s->facts[id].renamable;
  bool ok = node->kind != VARIABLE_NODE || bit_set_unite(names, s->capturing);
  for (size_t i = 1; ok && i <= node->arity; i++) {
    node_id child = graph_child(g, node, i);
    const graph_node *below = graph_at(g, child);
    if (below->kind == ATOM_NODE && bit_set_has(s->capturing, below->name))
      ok = bit_set_put(names, below->name, true, graph_name_count(g));
    ok = ok && bit_set_unite(names, s->facts[child].renamable);
    if (below->parents == 1)
      bit_set_release(&s->facts[child].renamable);
  }
  return ok && (node->kind != ABSTRACTION_NODE ||
                bit_set_put(names, binder_of(g, node), false, graph_name_count(g)));
}

static bool analyse(substitution *s, const node_id *order) {
  graph *g = s->g;
  bool open = !graph_at(g, s->replacement)->ground;
  bit_set *free_names = NULL;
  bool ok = flow_free_names(g, order, s->old, &s->shadowing) &&
            flow_free_names(g, order, s->replacement, &free_names);
  for (size_t i = g->nodes.count; ok && i > 0; i--) {
    const graph_node *node = graph_at(g, order[i - 1]);
    ok = call_poll(g->call, i) && find_occurrence(s, order[i - 1]);
    if (ok && node->kind == ABSTRACTION_NODE && s->facts[order[i - 1]].old == BELOW &&
        (open || bit_set_has(free_names, binder_of(g, node))))
      ok = bit_set_put(&s->capturing, binder_of(g, node), true, graph_name_count(g));
  }
  bit_set_release(&free_names);
  for (size_t i = g->nodes.count; ok && s->capturing && i > 0; i--)
    ok = call_poll(g->call, i) && find_renamable(s, order[i - 1]);
  return ok;
}

/* References taken from here on hold results, and stay taken. */
static term_t new_name_for(substitution *s, size_t name) {
  graph *g = s->g;
  call *c = g->call;
  if (s->new_names[name])
    return s->new_names[name];
  term_t made = call_take(c, 2);
  term_t list = made + 1;
  bool ok = made && put_new_name(made, graph_name_atom(g, name), LOCAL_NAME);
  if (ok && !graph_at(g, s->replacement)->ground)
    ok = PL_put_nil(list) && PL_cons_list(list, made, list) &&
         call_defer(c, syntax.fresh2, list, graph_term(g, s->replacement), 0);
  s->new_names[name] = ok ? made : 0;
  return s->new_names[name];
}

static term_t defer_part(substitution *s, node_id id, bool substituting) {
  graph *g = s->g;
  call *c = g->call;
  term_t result = call_take(c, 3);
  term_t swaps = result + 1;
  term_t swap = result + 2;
  bool ok = result && PL_put_variable(result) && PL_put_nil(swaps);
  for (size_t name = bit_set_next(s->renamed, 0); ok && name != SIZE_MAX;
       name = bit_set_next(s->renamed, name + 1)) {
    term_t binder = graph_term(g, graph_name_node(g, name));
    ok = PL_cons_functor(swap, syntax.pair2, binder, s->new_names[name]) &&
         PL_cons_list(swaps, swap, swaps);
  }
  functor_t action = substituting ? syntax.subst3 : syntax.rename3;
  return ok && call_defer(c, action, swaps, graph_term(g, id), result) ? result : 0;
}

static bool push_value(substitution *s, term_t value) {
  term_t *top = value ? vector_push(&s->values, sizeof *top) : NULL;
  if (top)
    *top = value;
  return top != NULL;
}

static bool memo_key(substitution *s, node_id id, bit_set **key) {
  return bit_set_unite(key, s->renamed) && bit_set_intersect(key, s->facts[id].renamable);
}

/* Gives 0 in *result if nothing is remembered. */
static bool recall(substitution *s, node_id id, bool substituting, term_t *result) {
  const known_result *results = s->results.items;
  bit_set *key = NULL;
  bool ok = memo_key(s, id, &key);
  *result = !substituting && bit_set_is_empty(key) ? graph_term(s->g, id) : 0;
  for (size_t i = s->facts[id].first_result; !*result && i > 0; i = results[i - 1].next) {
    if (results[i - 1].substituting == substituting && bit_set_equal(results[i - 1].renamed, key))
      *result = results[i - 1].term;
  }
  bit_set_release(&key);
  return ok;
}

static bool deliver(substitution *s, node_id id, bool substituting, term_t result) {
  if (!result || graph_at(s->g, id)->parents < 2)
    return push_value(s, result);
  known_result *known = vector_push(&s->results, sizeof *known);
  if (!known)
    return false;
  *known = (known_result){NULL, substituting, result, s->facts[id].first_result};
  s->facts[id].first_result = s->results.count;
  return memo_key(s, id, &known->renamed) && push_value(s, result);
}

static bool open_frame(substitution *s, node_id id, bool substituting) {
  const graph *g = s->g;
  const graph_node *node = graph_at(g, id);
  frame *f = vector_push(&s->frames, sizeof *f);
  if (!f)
    return false;
  *f = (frame){id, 0, substituting, false};
  if (node->kind != ABSTRACTION_NODE)
    return true;
  size_t binder = binder_of(g, node);
  bool rename = substituting && bit_set_has(s->capturing, binder);
  f->was_renamed = bit_set_has(s->renamed, binder);
  return (!rename || new_name_for(s, binder)) &&
         bit_set_put(&s->renamed, binder, rename, graph_name_count(g));
}

/* Pushes the node's result, or a frame that will. */
static bool visit(substitution *s, node_id id, bool substituting) {
  const graph *g = s->g;
  const graph_node *node = graph_at(g, id);
  occurrence old = substituting ? s->facts[id].old : ABSENT;
  substituting = old != ABSENT;
  if (old == HERE)
    return push_value(s, graph_term(g, s->replacement));
  if (node->kind == ATOM_NODE && bit_set_has(s->renamed, node->name))
    return push_value(s, s->new_names[node->name]);
  if (node->kind == ATOM_NODE || node->kind == LEAF_NODE || (!substituting && !s->renamed))
    return push_value(s, graph_term(g, id));
  term_t known = 0;
  if (node->parents > 1 && !recall(s, id, substituting, &known))
    return false;
  if (known)
    return push_value(s, known);
  if (old == UNDECIDED || node->kind == VARIABLE_NODE || node->kind == WAITING_NODE)
    return deliver(s, id, substituting,
                   substituting || !bit_set_is_empty(s->renamed) ? defer_part(s, id, substituting)
                                                                 : graph_term(g, id));
  return open_frame(s, id, substituting);
}

static bool close_frame(substitution *s, frame f) {
  graph *g = s->g;
  const graph_node *node = graph_at(g, f.id);
  s->values.count -= node->arity;
  const term_t *arguments = (term_t *)s->values.items + s->values.count;
  term_t result = graph_term(g, f.id);
  bool changed = false;
  for (size_t i = 1; i <= node->arity; i++)
    changed = changed || arguments[i - 1] != graph_term(g, graph_child(g, node, i));
  if (changed) {
    result = call_take(g->call, 1);
    if (!result || !graph_rebuild_node(g, f.id, arguments, result))
      return false;
  }
  return (node->kind != ABSTRACTION_NODE ||
          bit_set_put(&s->renamed, binder_of(g, node), f.was_renamed, graph_name_count(g))) &&
         deliver(s, f.id, f.substituting, result);
}

static bool advance(substitution *s) {
  frame *f = (frame *)s->frames.items + s->frames.count - 1;
  const graph_node *node = graph_at(s->g, f->id);
  if (f->done == node->arity) {
    s->frames.count--;
    return close_frame(s, *f);
  }
  node_id child = graph_child(s->g, node, ++f->done);
  if (is_dict_label(node->atom, f->done))
    return push_value(s, graph_term(s->g, child));
  return visit(s, child, f->substituting && !(node->kind == ABSTRACTION_NODE && f->done == 1));
}

static void release(substitution *s) {
  for (node_id id = 0; s->facts && id < s->g->nodes.count; id++)
    bit_set_release(&s->facts[id].renamable);
  for (size_t i = 0; i < s->results.count; i++)
    bit_set_release(&((known_result *)s->results.items)[i].renamed);
  bit_set_release(&s->shadowing);
  bit_set_release(&s->capturing);
  bit_set_release(&s->renamed);
  free(s->facts);
  free(s->new_names);
  vector_free(&s->results);
  vector_free(&s->frames);
  vector_free(&s->values);
}

bool subst_graph(call *c, term_t old, term_t replacement, term_t term, term_t result) {
  const term_t terms[] = {old, replacement, term};
  node_id roots[] = {NO_NODE, NO_NODE, NO_NODE};
  graph g;
  node_id *order = graph_load(&g, c, AS_NOMINAL_TERM, 3, terms, roots) ? graph_order(&g) : NULL;
  substitution s = {.g = &g, .old = roots[0], .replacement = roots[1]};
  s.facts = order ? allocate_zeroed(g.nodes.count, sizeof *s.facts) : NULL;
  s.new_names = s.facts ? allocate_zeroed(graph_name_count(&g), sizeof *s.new_names) : NULL;
  bool ok = s.new_names && analyse(&s, order) && visit(&s, roots[2], true);
  for (size_t step = 1; ok && s.frames.count > 0; step++)
    ok = call_poll(c, step) && advance(&s);
  ok = ok && PL_put_term(result, *(term_t *)s.values.items);
  release(&s);
  free(order);
  graph_free(&g);
  return ok;
}
