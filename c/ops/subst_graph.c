/* Substitution on term graphs.
 *
 * A pass from the leaves up finds the nodes that hold an occurrence. A walk from the root then
 * rebuilds those, and renames the binders above them that would capture, each always to the same
 * new name. What a node becomes depends only on which of its own free names are renamed, so that is
 * the key under which a shared node's result is remembered.
 *
 * A binder that shadows some of the old terms counts as renamed, to itself if it captures nothing.
 * So an occurrence is free exactly if none of its free names is renamed. */
#include "ops/subst_graph.h"
#include "base/names.h"
#include "ops/hash.h"
#include "ops/unify.h"
#include "walk/fresh_flow.h"

typedef enum { ABSENT, BELOW, HERE, UNDECIDED } occurrence;

typedef struct {
  occurrence old;
  node_id replacement; /* if the occurrence is HERE */
  uint64_t hash;       /* the same for α-equal nodes */
  bit_set *renamable;  /* those that may be free; kept for shared nodes and occurrences */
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

/* An old term, in the chain of those with one key. */
typedef struct {
  node_id old, replacement;
  size_t next; /* one more than an index into `targets` */
} target;

typedef struct {
  graph *g;
  node_id olds, replacements;
  bool single;
  vector targets;
  word_table chains;  /* from a key to the start of its chain */
  bit_set *shadowing; /* the free names of the olds */
  bit_set *capturing; /* the binders that the replacements have or may get as free names */
  bit_set *renamable; /* the binders of either kind */
  bit_set *renamed;   /* at the current point of the walk */
  node_facts *facts;
  term_t *new_names; /* by name number, or 0 */
  term_t made;       /* the list of the new ones */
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

/* An abstraction counts only by its size, since the names in it may be spelled otherwise. */
static bool hash_node(substitution *s, node_id id) {
  const graph_node *node = graph_at(s->g, id);
  uint64_t *hash = &s->facts[id].hash;
  *hash = node->atom;
  for (size_t i = 1; node->kind == COMPOUND_NODE && i <= node->arity; i++)
    *hash = hash_add(*hash, s->facts[graph_child(s->g, node, i)].hash);
  return node->kind != LEAF_NODE || !node->ground || hash_leaf(graph_term(s->g, id), hash);
}

/* An old term has two keys: an odd one for ground nodes, and an even one for nodes with holes. */
static uint64_t key_of(const substitution *s, node_id id, bool ground) {
  const graph_node *node = graph_at(s->g, id);
  return ground ? hash_add(s->facts[id].hash, node->tree_size) | 1
                : hash_add(node->atom, node->arity) << 2 | 2;
}

/* The target that the node is, or may become, or NULL. */
static const target *find_target(substitution *s, node_id id) {
  graph *g = s->g;
  const graph_node *node = graph_at(g, id);
  const target *targets = s->targets.items;
  const word_slot *chain = word_table_find(&s->chains, key_of(s, id, node->ground));
  for (size_t i = chain ? chain->value : 0; i > 0 && !PL_exception(0); i = targets[i - 1].next) {
    node_id old = targets[i - 1].old;
    if (same_head(node, graph_at(g, old)) &&
        (node->ground ? unify_terms(g->call, COMPARING, graph_term(g, id), graph_term(g, old))
                      : may_become(g, node, graph_at(g, old))))
      return &targets[i - 1];
  }
  return NULL;
}

static bool add_target(substitution *s, node_id old, node_id replacement, bool ground) {
  uint64_t key = key_of(s, old, ground);
  target *added = vector_push(&s->targets, sizeof *added);
  if (!added || (!word_table_find(&s->chains, key) && !word_table_add(&s->chains, key, 0)))
    return false;
  word_slot *chain = word_table_probe(&s->chains, key);
  *added = (target){old, replacement, chain->value};
  chain->value = s->targets.count;
  return true;
}

static bool index_targets(substitution *s, const node_id *order) {
  const graph *g = s->g;
  const graph_node *olds = graph_at(g, s->olds);
  const graph_node *replacements = graph_at(g, s->replacements);
  s->single = olds->arity == 2 && graph_at(g, graph_child(g, olds, 2))->arity == 0;
  bool ok = true;
  for (size_t i = g->nodes.count; ok && !s->single && i > 0; i--)
    ok = call_poll(g->call, i) && hash_node(s, order[i - 1]);
  while (ok && olds->arity == 2 && replacements->arity == 2) {
    node_id old = graph_child(g, olds, 1);
    node_id replacement = graph_child(g, replacements, 1);
    if (find_target(s, old))
      return PL_domain_error("unrepeated_term", graph_term(g, old));
    ok = !PL_exception(0) && call_poll(g->call, s->targets.count) &&
         add_target(s, old, replacement, true) && add_target(s, old, replacement, false);
    olds = graph_at(g, graph_child(g, olds, 2));
    replacements = graph_at(g, graph_child(g, replacements, 2));
  }
  return ok;
}

static bool find_occurrence(substitution *s, node_id id) {
  const graph *g = s->g;
  const graph_node *node = graph_at(g, id);
  node_facts *found = &s->facts[id];
  if (s->single && node->kind == ABSTRACTION_NODE && bit_set_has(s->shadowing, binder_of(g, node)))
    return true;
  const target *t = find_target(s, id);
  if (t || node->kind == VARIABLE_NODE || node->kind == WAITING_NODE) {
    found->old = node->ground ? HERE : UNDECIDED;
    found->replacement = t ? t->replacement : NO_NODE;
    return true;
  }
  for (size_t i = node->kind == ABSTRACTION_NODE ? 2 : 1; i <= node->arity; i++) {
    if (!is_dict_label(node->atom, i) && s->facts[graph_child(g, node, i)].old != ABSENT)
      found->old = BELOW;
  }
  return !PL_exception(0);
}

/* A leaf, or a constructor around one, has no set of names, and its result is not remembered. */
static bool is_small(const graph_node *node) { return node->ground && node->tree_size <= 2; }

/* The number of a small node's name, if `names` has it, or SIZE_MAX. */
static size_t name_among(const graph *g, const graph_node *node, const bit_set *names) {
  if (node->arity == 1 && !is_dict_label(node->atom, 1))
    node = graph_at(g, graph_child(g, node, 1));
  return node->kind == ATOM_NODE && bit_set_has(names, node->name) ? node->name : SIZE_MAX;
}

/* Single names come last, when a set that was taken over from a child can be changed in place. */
static bool find_renamable(substitution *s, node_id id) {
  const graph *g = s->g;
  const graph_node *node = graph_at(g, id);
  bit_set **names = &s->facts[id].renamable;
  size_t arity = is_small(node) ? 0 : node->arity;
  bool ok = node->kind != VARIABLE_NODE || bit_set_unite(names, s->renamable);
  for (size_t i = 1; ok && i <= arity; i++) {
    node_id child = graph_child(g, node, i);
    ok = bit_set_unite(names, s->facts[child].renamable);
    if (graph_at(g, child)->parents == 1 && s->facts[child].old != HERE)
      bit_set_release(&s->facts[child].renamable);
  }
  for (size_t i = 1; ok && i <= arity; i++) {
    size_t name = name_among(g, graph_at(g, graph_child(g, node, i)), s->renamable);
    if (name != SIZE_MAX && !is_dict_label(node->atom, i))
      ok = bit_set_put(names, name, true, graph_name_count(g));
  }
  return ok && (node->kind != ABSTRACTION_NODE ||
                bit_set_put(names, binder_of(g, node), false, graph_name_count(g)));
}

static bool is_remembered(const graph_node *node) { return node->parents > 1 && !is_small(node); }

static bool note_binder(substitution *s, node_id id, const bit_set *free_names) {
  const graph *g = s->g;
  const graph_node *node = graph_at(g, id);
  occurrence old = s->facts[id].old;
  if (node->kind != ABSTRACTION_NODE || old == ABSENT || old == UNDECIDED ||
      s->facts[graph_child(g, node, 2)].old == ABSENT)
    return true;
  size_t binder = binder_of(g, node);
  bool captures = !graph_at(g, s->replacements)->ground || bit_set_has(free_names, binder);
  return bit_set_put(&s->capturing, binder, captures, graph_name_count(g)) &&
         bit_set_put(&s->renamable, binder, captures || bit_set_has(s->shadowing, binder),
                     graph_name_count(g));
}

static bool analyse(substitution *s, const node_id *order) {
  graph *g = s->g;
  bit_set *free_names = NULL;
  bool ok = index_targets(s, order) && flow_free_names(g, order, s->olds, &s->shadowing) &&
            flow_free_names(g, order, s->replacements, &free_names);
  for (size_t i = g->nodes.count; ok && i > 0; i--)
    ok = call_poll(g->call, i) && find_occurrence(s, order[i - 1]) &&
         note_binder(s, order[i - 1], free_names);
  bit_set_release(&free_names);
  for (size_t i = g->nodes.count; ok && s->renamable && i > 0; i--)
    ok = call_poll(g->call, i) && find_renamable(s, order[i - 1]);
  return ok;
}

/* References taken from here on hold results, and stay taken. */
static term_t new_name_for(substitution *s, size_t name) {
  graph *g = s->g;
  if (!bit_set_has(s->capturing, name))
    s->new_names[name] = graph_term(g, graph_name_node(g, name));
  if (s->new_names[name])
    return s->new_names[name];
  term_t made = call_take(g->call, 1);
  bool ok = made && put_new_name(made, graph_name_atom(g, name), LOCAL_NAME) &&
            PL_cons_list(s->made, made, s->made);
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
  if (!result || !is_remembered(graph_at(s->g, id)))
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
  bool rename = substituting && bit_set_has(s->renamable, binder);
  f->was_renamed = bit_set_has(s->renamed, binder);
  return (!rename || new_name_for(s, binder)) &&
         bit_set_put(&s->renamed, binder, rename, graph_name_count(g));
}

/* Tells if an occurrence has a free name that is bound above it. */
static bool is_shadowed(substitution *s, node_id id, bool *shadowed) {
  const graph_node *node = graph_at(s->g, id);
  bit_set *key = NULL;
  bool ok = is_small(node) || memo_key(s, id, &key);
  *shadowed = name_among(s->g, node, s->renamed) != SIZE_MAX || !bit_set_is_empty(key);
  bit_set_release(&key);
  return ok;
}

/* Pushes the node's result, or a frame that will. */
static bool visit(substitution *s, node_id id, bool substituting) {
  const graph *g = s->g;
  const graph_node *node = graph_at(g, id);
  occurrence old = substituting ? s->facts[id].old : ABSENT;
  substituting = old != ABSENT;
  bool shadowed = false;
  if (old == HERE && !is_shadowed(s, id, &shadowed))
    return false;
  if (old == HERE && !shadowed)
    return push_value(s, graph_term(g, s->facts[id].replacement));
  if (node->kind == ATOM_NODE && bit_set_has(s->renamed, node->name))
    return push_value(s, s->new_names[node->name]);
  if (node->kind == ATOM_NODE || node->kind == LEAF_NODE || (!substituting && !s->renamed))
    return push_value(s, graph_term(g, id));
  term_t known = 0;
  if (is_remembered(node) && !recall(s, id, substituting, &known))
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
  bit_set_release(&s->renamable);
  bit_set_release(&s->renamed);
  word_table_free(&s->chains);
  vector_free(&s->targets);
  free(s->facts);
  free(s->new_names);
  vector_free(&s->results);
  vector_free(&s->frames);
  vector_free(&s->values);
}

bool subst_graph(call *c, term_t olds, term_t replacements, term_t term, term_t result) {
  const term_t terms[] = {olds, replacements, term};
  node_id roots[] = {NO_NODE, NO_NODE, NO_NODE};
  graph g;
  node_id *order = graph_load(&g, c, AS_NOMINAL_TERM, 3, terms, roots) ? graph_order(&g) : NULL;
  substitution s = {.g = &g, .olds = roots[0], .replacements = roots[1]};
  s.facts = order ? allocate_zeroed(g.nodes.count, sizeof *s.facts) : NULL;
  s.new_names = s.facts ? allocate_zeroed(graph_name_count(&g), sizeof *s.new_names) : NULL;
  s.made = s.new_names ? call_take(c, 1) : 0;
  bool ok = s.made && PL_put_nil(s.made) && analyse(&s, order) && visit(&s, roots[2], true);
  for (size_t step = 1; ok && s.frames.count > 0; step++)
    ok = call_poll(c, step) && advance(&s);
  if (ok && !graph_at(&g, s.replacements)->ground && PL_is_pair(s.made))
    ok = call_defer(c, syntax.fresh2, s.made, replacements, 0);
  ok = ok && PL_put_term(result, *(term_t *)s.values.items);
  release(&s);
  free(order);
  graph_free(&g);
  return ok;
}
