#include "ops/inspect.h"

#include "base/names.h"
#include "ops/predicates.h"
#include "walk/fresh_flow.h"
#include "walk/rebuild.h"
#include "walk/scan.h"

ALWAYS_INLINE edit keep_leaf(void *context, term_t term) {
  (void)context;
  (void)term;
  return KEPT;
}

ALWAYS_INLINE edit list_binder(void *context, term_t binder, atom_t name) {
  return name || call_defer_term(context, binder) ? KEPT : EDIT_FAILED;
}

static scan_choice list_binder_of(void *context, term_t abstraction, atom_t name) {
  call *c = context;
  bool ok = call_room(c, 1) && PL_get_arg_sz(1, abstraction, c->top) &&
            list_binder(c, c->top, name) == KEPT;
  return ok ? ENTER : STOP;
}

/* An edit that changes nothing, for the sake of its memory of shared subterms. */
static foreign_t pl_variable_binders(term_t term, term_t binders) {
  static const editor listing = {keep_leaf, list_binder, NULL, NULL, true};
  static const scan_visitor visitor = {.abstraction = list_binder_of};
  call c;
  term_t same = call_open(&c) ? call_take(&c, 1) : 0;
  outcome result = same ? rebuild_tree(&c, term, same, &listing, &c) : FAILED;
  bool ok = result == TOO_SHARED ? scan_graph(&c, term, &visitor, &c) : result == DONE;
  return call_return(&c, ok, binders);
}

static bool list_leaf(void *context, term_t term) { return call_defer_term(context, term); }

static bool list_name(void *context, term_t term, atom_t atom) {
  (void)atom;
  return PL_term_type(term) != PL_ATOM || list_leaf(context, term);
}

static scan_choice list_abstraction(void *context, term_t abstraction, atom_t binder) {
  (void)binder;
  return list_leaf(context, abstraction) ? SKIP : STOP;
}

static foreign_t pl_outer_parts(term_t term, term_t parts) {
  static const scan_visitor visitor = {list_name, list_leaf, list_abstraction, false};
  call c;
  return call_return(&c, call_open(&c) && scan(&c, term, &visitor, &c), parts);
}

static foreign_t pl_term_atoms(term_t term, term_t atoms) {
  static const scan_visitor visitor = {.atom = list_name, .dict_labels = true};
  call c;
  return call_return(&c, call_open(&c) && scan(&c, term, &visitor, &c), atoms);
}

static bool refuse_name(void *context, term_t term, atom_t atom) {
  (void)context;
  (void)term;
  return atom == syntax.nil;
}

static scan_choice refuse_abstraction(void *context, term_t abstraction, atom_t binder) {
  (void)context;
  (void)abstraction;
  (void)binder;
  return STOP;
}

static foreign_t pl_nameless(term_t term, term_t variables) {
  static const scan_visitor visitor = {refuse_name, list_leaf, refuse_abstraction, false};
  call c;
  return call_return(&c, call_open(&c) && scan(&c, term, &visitor, &c), variables);
}

typedef struct {
  call call;
  uint64_t newest;
} dating;

static bool note_moment(void *context, term_t term, atom_t atom) {
  dating *d = context;
  uint64_t moment = moment_of(atom);
  (void)term;
  if (moment > d->newest)
    d->newest = moment;
  return true;
}

static scan_choice note_binder_moment(void *context, term_t abstraction, atom_t binder) {
  return binder && note_moment(context, abstraction, binder) ? ENTER : STOP;
}

static foreign_t pl_newest_name(term_t term, term_t moment, term_t variables) {
  static const scan_visitor visitor = {note_moment, list_leaf, note_binder_moment, false};
  dating d;
  d.newest = 0;
  bool ok = call_open(&d.call) && scan(&d.call, term, &visitor, &d);
  return call_return(&d.call, ok && PL_unify_uint64(moment, d.newest), variables);
}

typedef struct {
  scope bound;
  scope *found;
  bool open;
} free_atoms;

static bool note_atom(void *context, term_t term, atom_t atom) {
  free_atoms *f = context;
  (void)term;
  return scope_get(&f->bound, atom, FORBIDDEN) || scope_forbid(f->found, atom, true);
}

static bool note_variable(void *context, term_t variable) {
  (void)variable;
  ((free_atoms *)context)->open = true;
  return true;
}

static scan_choice note_binder(void *context, term_t abstraction, atom_t binder) {
  free_atoms *f = context;
  (void)abstraction;
  f->open = f->open || !binder;
  return !binder || scope_forbid(&f->bound, binder, true) ? ENTER : STOP;
}

static bool collect_from_graph(call *c, term_t term, free_atoms *f) {
  graph g;
  node_id root = NO_NODE;
  bit_set *names = NULL;
  node_id *order = graph_load(&g, c, AS_NOMINAL_TERM, 1, &term, &root) ? graph_order(&g) : NULL;
  bool ok = order && flow_free_names(&g, order, root, &names);
  for (size_t name = 0; ok && name < graph_name_count(&g); name++) {
    if (bit_set_has(names, name))
      ok = scope_forbid(f->found, graph_name_atom(&g, name), true);
  }
  f->open = ok && !graph_at(&g, root)->ground;
  bit_set_release(&names);
  free(order);
  graph_free(&g);
  return ok;
}

bool collect_free_atoms(call *c, term_t term, scope *found, bool *open) {
  static const scan_visitor visitor = {note_atom, note_variable, note_binder, false};
  term_t base = c->top;
  free_atoms f;
  f.found = found;
  f.open = false;
  outcome result = outcome_of(scope_init(&f.bound, c));
  if (result == DONE)
    result = call_start_walk(c) ? scan_tree(c, term, &f.bound, &visitor, &f) : TOO_SHARED;
  if (result == TOO_SHARED)
    result = outcome_of(collect_from_graph(c, term, &f));
  scope_free(&f.bound);
  c->top = base;
  *open = f.open;
  return result == DONE;
}

static foreign_t pl_free_atoms(term_t term, term_t atoms) {
  call c;
  scope found;
  bool open = false;
  if (!call_open(&c))
    return false;
  bool ok = scope_init(&found, &c) && collect_free_atoms(&c, term, &found, &open);
  const scope_entry *entries = found.entries.items;
  for (size_t i = 0; ok && i < found.entries.count; i++)
    ok = call_room(&c, 1) && PL_put_atom(c.top, entries[i].name) && list_name(&c, c.top, 0);
  scope_free(&found);
  return call_return(&c, ok, atoms);
}

/* Abstractions may be unfolded into this many times their number, or that few. */
enum { UNFOLDING_FACTOR = 4, UNFOLDING_ALLOWANCE = 64 };

static size_t saturated_sum(size_t a, size_t b) { return a > SIZE_MAX - b ? SIZE_MAX : a + b; }

/* `paths` counts the ways down to each node. Parents come first in `order`. */
static bool take_census(graph *g, const node_id *order, size_t *paths, bool *unfoldable) {
  size_t distinct = 0;
  size_t unfolded = 0;
  for (size_t i = 0; i < g->nodes.count; i++) {
    const graph_node *node = graph_at(g, order[i]);
    for (size_t index = 1; index <= node->arity; index++) {
      node_id child = graph_child(g, node, index);
      paths[child] = saturated_sum(paths[child], paths[order[i]]);
    }
    if (node->kind == ABSTRACTION_NODE || node->kind == WAITING_NODE) {
      distinct++;
      unfolded = saturated_sum(unfolded, paths[order[i]]);
      if (!call_defer_term(g->call, graph_term(g, graph_child(g, node, 1))))
        return false;
    }
    if (!call_poll(g->call, i))
      return false;
  }
  *unfoldable = unfolded <= UNFOLDING_FACTOR * distinct + UNFOLDING_ALLOWANCE;
  return true;
}

static foreign_t pl_binders(term_t term, term_t binders, term_t unfoldable) {
  call c;
  graph g;
  node_id root = NO_NODE;
  bool small = false;
  if (!call_open(&c))
    return false;
  node_id *order = graph_load(&g, &c, AS_NOMINAL_TERM, 1, &term, &root) ? graph_order(&g) : NULL;
  size_t *paths = order ? allocate_zeroed(g.nodes.count, sizeof *paths) : NULL;
  if (paths)
    paths[root] = 1;
  bool ok = paths && take_census(&g, order, paths, &small);
  free(paths);
  free(order);
  graph_free(&g);
  return call_return(&c, ok, binders) && PL_unify_bool(unfoldable, small);
}

void install_inspect(void) {
  REGISTER("binders", 3, pl_binders);
  REGISTER("variable_binders", 2, pl_variable_binders);
  REGISTER("outer_parts", 2, pl_outer_parts);
  REGISTER("term_atoms", 2, pl_term_atoms);
  REGISTER("newest_name", 3, pl_newest_name);
  REGISTER("nameless", 2, pl_nameless);
  REGISTER("free_atoms", 2, pl_free_atoms);
}
