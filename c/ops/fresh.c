/* Freshness of one name, or of a set of names, for a term. Variables, and abstractions over a
 * variable, are left to Prolog. */
#include "ops/predicates.h"
#include "walk/fresh_flow.h"
#include "walk/scan.h"

typedef struct {
  call call;
  atom_t name;
  term_t blocked;
} one_name;

static bool differs(void *context, term_t term, atom_t atom) {
  (void)term;
  return atom != ((one_name *)context)->name;
}

static bool leave_open(void *context, term_t term) {
  return call_defer_term(&((one_name *)context)->call, term);
}

static scan_choice pass_binder(void *context, term_t abstraction, atom_t binder) {
  const one_name *f = context;
  if (binder && binder != f->name)
    return ENTER;
  return PL_cons_list(f->blocked, abstraction, f->blocked) ? SKIP : STOP;
}

static foreign_t pl_name_absent(term_t name, term_t term, term_t variables, term_t blocked) {
  static const scan_visitor visitor = {differs, leave_open, pass_binder, false};
  one_name f;
  f.blocked = call_open(&f.call) ? call_take(&f.call, 1) : 0;
  bool ok = f.blocked && PL_put_nil(f.blocked) && PL_get_atom_ex(name, &f.name) &&
            scan(&f.call, term, &visitor, &f) && PL_unify(blocked, f.blocked);
  return call_return(&f.call, ok, variables);
}

typedef struct {
  call call;
  scope scope;
  term_t names;  /* as given */
  size_t loaded; /* the mark at which the scope holds just those */
  graph graph;
} many_names;

static bool is_allowed(void *context, term_t term, atom_t atom) {
  (void)term;
  return !scope_get(&((many_names *)context)->scope, atom, FORBIDDEN);
}

static bool defer_names(void *context, term_t term) {
  many_names *f = context;
  if (f->scope.forbidden > 0 && scope_mark(&f->scope) == f->loaded)
    return call_defer(&f->call, syntax.fresh2, f->names, term, 0);
  return scope_defer_forbidden(&f->scope, term);
}

static bool allow(scope *s, atom_t name) {
  return !scope_get(s, name, FORBIDDEN) || scope_forbid(s, name, false);
}

static scan_choice allow_binder(void *context, term_t abstraction, atom_t binder) {
  if (!binder)
    return defer_names(context, abstraction) ? SKIP : STOP;
  return allow(&((many_names *)context)->scope, binder) ? ENTER : STOP;
}

/* The names that did not arrive are bound on every path to the node. */
static bool defer_arrived(void *context, node_id id, const bit_set *arrived) {
  many_names *f = context;
  const graph *g = &f->graph;
  bool ok = true;
  for (size_t name = 0; ok && name < graph_name_count(g); name++)
    ok = bit_set_has(arrived, name) || allow(&f->scope, graph_name_atom(g, name));
  ok = ok && defer_names(f, graph_term(g, id));
  scope_undo(&f->scope, f->loaded);
  return ok;
}

static bool absent_from_loaded_graph(many_names *f, node_id root, const node_id *order) {
  static const flow_visitor visitor = {NULL, defer_arrived};
  graph *g = &f->graph;
  flow demands;
  bool ok = flow_init(&demands, g) && flow_demand(&demands, graph_name_count(g), root);
  for (size_t name = 0; ok && name < graph_name_count(g); name++)
    ok = !scope_get(&f->scope, graph_name_atom(g, name), FORBIDDEN) ||
         flow_demand(&demands, name, root);
  ok = ok && flow_run(&demands, order, &visitor, f);
  flow_free(&demands);
  return ok;
}

static bool names_absent(many_names *f, term_t term) {
  static const scan_visitor visitor = {is_allowed, defer_names, allow_binder, false};
  call *c = &f->call;
  f->loaded = scope_mark(&f->scope);
  outcome result = call_start_walk(c) ? scan_tree(c, term, &f->scope, &visitor, f) : TOO_SHARED;
  if (result != TOO_SHARED)
    return result == DONE;
  node_id root = NO_NODE;
  bool ok = graph_load(&f->graph, c, AS_NOMINAL_TERM, 1, &term, &root) && PL_put_nil(c->pending);
  node_id *order = ok ? graph_order(&f->graph) : NULL;
  ok = order && absent_from_loaded_graph(f, root, order);
  free(order);
  graph_free(&f->graph);
  return ok;
}

static foreign_t pl_names_absent(term_t names, term_t term, term_t pending) {
  many_names f;
  if (!call_open(&f.call))
    return false;
  f.names = names;
  bool ok = scope_init(&f.scope, &f.call) && scope_load_forbidden(&f.scope, names) &&
            names_absent(&f, term);
  scope_free(&f.scope);
  return call_return(&f.call, ok, pending);
}

static foreign_t pl_index_names(term_t list, term_t base, term_t indexed) {
  call c;
  scope s;
  if (!call_open(&c))
    return false;
  term_t saved = scope_init(&s, &c) ? call_take(&c, 1) : 0;
  bool ok = saved && scope_load_forbidden(&s, base) && scope_load_forbidden(&s, list) &&
            scope_save_forbidden(&s, saved) && PL_unify(indexed, saved);
  scope_free(&s);
  call_close(&c);
  return ok;
}

void install_fresh(void) {
  REGISTER("name_absent", 4, pl_name_absent);
  REGISTER("names_absent", 3, pl_names_absent);
  REGISTER("index_names", 3, pl_index_names);
}
