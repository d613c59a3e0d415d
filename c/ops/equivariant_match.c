/* Swapping-free equivariant matching, after Cheney, section 5.
 *
 * The walk follows the ground term. Each of its names has a counterpart in the pattern: the binder
 * opposite its own, or if it is free a variable, its preimage. A name of the pattern is unified
 * with the counterpart of the name that it faces. A variable takes the counterparts of the free
 * names of the subterm that it faces, and unifies them with those of its other occurrences. A
 * shared subterm of the pattern is entered once, and after that treated like a variable.
 *
 * That finds every equation between names that a match implies. Whether the solution is a match is
 * left to one α-comparison, in Prolog. The pending list has:
 *
 *     free(Name, Preimage)       for each free name of the ground term
 *     value(X, Term, Pairs)      X is Term, with each Name-Counterpart of Pairs replaced
 *     name(V)                    V is a binder
 *     fresh(Names, V)            a preimage lies under the binders Names (see scope.h)
 *     apart(A, B)                the counterpart A lies under the binder B; one was a variable */
#include "base/scope.h"
#include "ops/predicates.h"
#include "walk/free_order.h"

static functor_t free2, value3, apart2;

/* What a name of the ground term stands for, at this point of the walk. */
typedef struct {
  term_t counterpart; /* 0 until a free name is first met */
  size_t apart_until; /* the binders up to this serial number are known to differ from it */
} meaning;

typedef struct {
  node_id pattern_binder;
  node_id ground_binder;
  size_t serial;
  size_t scope_mark;
  meaning shadowed;
} binder_pair;

/* A pattern of NO_NODE leaves the innermost pair of binders. */
typedef struct {
  node_id pattern;
  node_id ground;
} task;

/* Of a variable or a shared subterm of the pattern. */
typedef struct {
  bool seen;
  name_span counterparts;
  node_id last_faced;
  size_t last_scope; /* the serial number of the innermost binder then, or 0 */
} history;

typedef struct {
  call *call;
  graph *pattern;
  graph *ground;
  free_order order;
  scope atom_binders; /* forbids those of the pattern */
  size_t variable_binders;
  size_t serial;
  size_t steps;
  term_t scratch; /* two references */
  meaning *meanings;
  history *histories;
  vector counterparts; /* of term_t */
  vector binders;      /* of binder_pair */
  vector agenda;       /* of task */
} matcher;

static bool push(matcher *m, node_id pattern, node_id ground) {
  task *t = vector_push(&m->agenda, sizeof *t);
  if (t)
    *t = (task){pattern, ground};
  return t != NULL;
}

static meaning *meaning_of(const matcher *m, node_id name) {
  return &m->meanings[graph_at(m->ground, name)->name];
}

static bool is_variable_node(const graph *g, node_id id) {
  return graph_at(g, id)->kind == VARIABLE_NODE;
}

static bool enter_binders(matcher *m, node_id pattern, node_id ground) {
  binder_pair *pair = vector_push(&m->binders, sizeof *pair);
  if (!pair || !push(m, NO_NODE, NO_NODE))
    return false;
  meaning *name = meaning_of(m, ground);
  *pair = (binder_pair){pattern, ground, ++m->serial, scope_mark(&m->atom_binders), *name};
  *name = (meaning){graph_term(m->pattern, pattern), m->serial};
  if (!is_variable_node(m->pattern, pattern))
    return scope_forbid(&m->atom_binders, graph_at(m->pattern, pattern)->atom, true);
  m->variable_binders++;
  return call_defer(m->call, syntax.name1, name->counterpart, 0, 0);
}

static void leave_binders(matcher *m) {
  const binder_pair *pair = (binder_pair *)m->binders.items + --m->binders.count;
  *meaning_of(m, pair->ground_binder) = pair->shadowed;
  scope_undo(&m->atom_binders, pair->scope_mark);
  if (is_variable_node(m->pattern, pair->pattern_binder))
    m->variable_binders--;
}

static bool defer_each_inner_binder(matcher *m, const meaning *name) {
  const binder_pair *pairs = m->binders.items;
  bool open = PL_is_variable(name->counterpart);
  bool ok = true;
  for (size_t i = m->binders.count; ok && i > 0 && pairs[i - 1].serial > name->apart_until; i--) {
    term_t binder = graph_term(m->pattern, pairs[i - 1].pattern_binder);
    ok = call_poll(m->call, ++m->steps);
    if (ok && (open || PL_is_variable(binder)))
      ok = call_defer(m->call, apart2, name->counterpart, binder, 0);
  }
  return ok;
}

/* No binder below a name's own may capture its counterpart. Two atoms need no constraint: the
 * comparison sees them. */
static bool defer_no_capture(matcher *m, meaning *name) {
  bool ok = true;
  if (m->variable_binders > 0)
    ok = defer_each_inner_binder(m, name);
  else if (m->binders.count > 0 && name->apart_until < m->serial &&
           PL_is_variable(name->counterpart))
    ok = scope_save_forbidden(&m->atom_binders, m->scratch) &&
         call_defer(m->call, syntax.fresh2, m->scratch, name->counterpart, 0);
  name->apart_until = m->serial;
  return ok;
}

/* Meets an occurrence of a ground name, whose counterpart must be `known` unless that is 0. */
static bool meet_name(matcher *m, node_id id, term_t known) {
  meaning *name = meaning_of(m, id);
  if (!name->counterpart) {
    name->counterpart = call_take(m->call, 1);
    if (!name->counterpart || !PL_put_variable(name->counterpart) ||
        !call_defer(m->call, free2, graph_term(m->ground, id), name->counterpart, 0))
      return false;
  }
  return call_poll(m->call, ++m->steps) && (!known || PL_unify(known, name->counterpart)) &&
         defer_no_capture(m, name);
}

static bool meet_again(matcher *m, name_span counterparts, name_span names) {
  const term_t *known = m->counterparts.items;
  bool ok = counterparts.count == names.count;
  for (size_t i = 0; ok && i < names.count; i++)
    ok = meet_name(m, free_order_name(&m->order, names, i), known[counterparts.first + i]);
  return ok;
}

static bool remember(matcher *m, history *past, name_span names) {
  past->seen = true;
  past->counterparts = (name_span){m->counterparts.count, names.count};
  bool ok = true;
  for (size_t i = 0; ok && i < names.count; i++) {
    node_id name = free_order_name(&m->order, names, i);
    ok = meet_name(m, name, 0) &&
         vector_push_size(&m->counterparts, meaning_of(m, name)->counterpart);
  }
  return ok;
}

static bool defer_value(matcher *m, task t, name_span names) {
  term_t pairs = m->scratch;
  term_t pair = m->scratch + 1;
  bool ok = PL_put_nil(pairs);
  for (size_t i = 0; ok && i < names.count; i++) {
    node_id name = free_order_name(&m->order, names, i);
    ok = PL_cons_functor(pair, syntax.pair2, graph_term(m->ground, name),
                         meaning_of(m, name)->counterpart) &&
         PL_cons_list(pairs, pair, pairs);
  }
  return ok && call_defer(m->call, value3, graph_term(m->pattern, t.pattern),
                          graph_term(m->ground, t.ground), pairs);
}

static bool match_compounds(matcher *m, task t) {
  const graph_node *pattern = graph_at(m->pattern, t.pattern);
  const graph_node *ground = graph_at(m->ground, t.ground);
  if (pattern->atom != ground->atom || pattern->arity != ground->arity)
    return false;
  bool ok = true;
  bool binds = ground->kind == ABSTRACTION_NODE;
  if (binds)
    ok = enter_binders(m, graph_child(m->pattern, pattern, 1), graph_child(m->ground, ground, 1));
  for (size_t i = ground->arity; ok && i > (binds ? 1 : 0); i--) {
    node_id left = graph_child(m->pattern, pattern, i);
    node_id right = graph_child(m->ground, ground, i);
    ok = is_dict_label(ground->atom, i)
             ? PL_unify(graph_term(m->pattern, left), graph_term(m->ground, right))
             : push(m, left, right);
  }
  return ok;
}

static bool match_repeatable(matcher *m, task t) {
  history *past = &m->histories[t.pattern];
  const binder_pair *pairs = m->binders.items;
  size_t innermost = m->binders.count > 0 ? pairs[m->binders.count - 1].serial : 0;
  if (past->seen && past->last_faced == t.ground && past->last_scope == innermost)
    return true;
  past->last_faced = t.ground;
  past->last_scope = innermost;
  name_span names;
  if (!free_order_of(&m->order, t.ground, &names))
    return false;
  if (past->seen)
    return meet_again(m, past->counterparts, names);
  if (!remember(m, past, names))
    return false;
  return is_variable_node(m->pattern, t.pattern) ? defer_value(m, t, names) : match_compounds(m, t);
}

static bool match(matcher *m, task t) {
  const graph_node *pattern = graph_at(m->pattern, t.pattern);
  term_t term = graph_term(m->pattern, t.pattern);
  bool variable = pattern->kind == VARIABLE_NODE;
  if (is_name_node(m->ground, t.ground))
    return (variable || is_name_node(m->pattern, t.pattern)) && meet_name(m, t.ground, term);
  if (variable || is_shared_compound(pattern))
    return match_repeatable(m, t);
  if (pattern->arity == 0)
    return PL_compare(term, graph_term(m->ground, t.ground)) == 0;
  return match_compounds(m, t);
}

static bool run(matcher *m, task root) {
  bool ok = push(m, root.pattern, root.ground);
  while (ok && m->agenda.count > 0) {
    task t = ((task *)m->agenda.items)[--m->agenda.count];
    if (t.pattern == NO_NODE)
      leave_binders(m);
    else
      ok = call_poll(m->call, ++m->steps) && match(m, t);
  }
  return ok;
}

static bool match_graphs(graph *pattern, graph *ground, task root) {
  matcher m = {.call = ground->call, .pattern = pattern, .ground = ground};
  bool ok = scope_init(&m.atom_binders, m.call) && free_order_init(&m.order, ground);
  m.scratch = ok ? call_take(m.call, 2) : 0;
  m.meanings = m.scratch ? allocate_zeroed(graph_name_count(ground) + 1, sizeof *m.meanings) : NULL;
  m.histories = m.meanings ? allocate_zeroed(pattern->nodes.count, sizeof *m.histories) : NULL;
  ok = m.histories && run(&m, root);
  free(m.histories);
  free(m.meanings);
  vector_free(&m.agenda);
  vector_free(&m.binders);
  vector_free(&m.counterparts);
  free_order_free(&m.order);
  scope_free(&m.atom_binders);
  return ok;
}

static bool match_term(graph *pattern, node_id pattern_root, term_t term) {
  graph ground;
  task root = {pattern_root, NO_NODE};
  bool ok = graph_load(&ground, pattern->call, AS_NOMINAL_TERM, 1, &term, &root.ground) &&
            (graph_at(&ground, root.ground)->ground || PL_instantiation_error(term)) &&
            match_graphs(pattern, &ground, root);
  graph_free(&ground);
  return ok;
}

static foreign_t pl_match_names(term_t pattern, term_t ground, term_t pending) {
  call c;
  graph g;
  node_id root = NO_NODE;
  if (!call_open(&c))
    return false;
  bool ok = graph_load(&g, &c, AS_NOMINAL_TERM, 1, &pattern, &root) && match_term(&g, root, ground);
  graph_free(&g);
  return call_return(&c, ok, pending);
}

void install_equivariant_match(void) {
  free2 = PL_new_functor(PL_new_atom("free"), 2);
  value3 = PL_new_functor(PL_new_atom("value"), 3);
  apart2 = PL_new_functor(PL_new_atom("apart"), 2);
  REGISTER("match_names", 3, pl_match_names);
}
