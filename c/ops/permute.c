/* Applying a permutation to a term. Each variable is replaced by a new one, and the pair Old-New is
 * left to Prolog, which links them. */
#include "ops/permute.h"

#include "base/names.h"
#include "base/scope.h"
#include "ops/predicates.h"
#include "walk/graph.h"
#include "walk/rebuild.h"

typedef enum {
  BY_SWAP,
  BY_MAP,
  BY_UNKNOWN, /* the permutation is not known yet: names are replaced like variables */
  BY_RENAMING /* by a map, in a term that is not read as nominal: variables stay */
} method;

typedef struct {
  call *call;
  method by;
  atom_t a, b;
  scope *map;
  bool irregular; /* a variable binder was met, or b, or a name that the map forbids */
} permuter;

static edit replace_by_variable(call *c, term_t term) {
  term_t pair = call_take(c, 2);
  if (!pair)
    return EDIT_FAILED;
  /* The new variable is made inside the pair, on the global stack. */
  bool ok = PL_put_term(pair, term) && PL_put_variable(pair + 1) &&
            PL_cons_functor_v(pair, syntax.pair2, pair) && call_defer_term(c, pair);
  if (ok)
    _PL_get_arg_sz(2, pair, term);
  c->top = pair;
  return ok ? REPLACED : EDIT_FAILED;
}

ALWAYS_INLINE edit permute_atom(permuter *p, term_t term, atom_t name) {
  atom_t image = name;
  if (p->by == BY_SWAP)
    image = name == p->a ? p->b : name == p->b ? p->a : name;
  else if (p->by != BY_UNKNOWN)
    image = scope_get(p->map, name, IMAGE);
  else if (PL_term_type(term) == PL_ATOM)
    return replace_by_variable(p->call, term);
  if (p->by == BY_MAP && p->map->forbidden > 0 && scope_get(p->map, name, FORBIDDEN))
    p->irregular = true;
  if (image == name)
    return KEPT;
  p->irregular = p->irregular || name == p->b;
  _PL_put_atomic(term, image);
  return REPLACED;
}

ALWAYS_INLINE edit permute_leaf(void *context, term_t term) {
  permuter *p = context;
  atom_t name = 0;
  if (PL_get_atom(term, &name))
    return permute_atom(p, term, name);
  return p->by != BY_RENAMING && PL_is_variable(term) ? replace_by_variable(p->call, term) : KEPT;
}

static bool note_variable_binder(permuter *p, term_t binder) {
  p->irregular = true;
  return call_defer(p->call, syntax.name1, binder, 0, 0);
}

ALWAYS_INLINE edit permute_binder(void *context, term_t binder, atom_t name) {
  permuter *p = context;
  if (name)
    return permute_atom(p, binder, name);
  return note_variable_binder(p, binder) ? replace_by_variable(p->call, binder) : EDIT_FAILED;
}

/* Settles a constructor around a name that stays, such as var(x), without a frame. */
ALWAYS_INLINE edit skip_fixed_name(void *context, term_t term, atom_t name, size_t arity,
                                   term_t first) {
  const permuter *p = context;
  atom_t atom = 0;
  (void)term;
  (void)name;
  bool fixed =
      arity == 1 && p->by == BY_SWAP && PL_get_atom(first, &atom) && atom != p->a && atom != p->b;
  return fixed ? KEPT : DESCEND;
}

typedef struct {
  permuter *p;
  graph g;
  term_t images; /* the image of node n is images + n, if edits[n] is REPLACED */
  edit *edits;   /* EDIT_FAILED until known */
  vector arguments;
} graph_permuter;

/* Leaves are permuted on demand, since one that is only a dict's tag or key must be left alone. */
static edit edit_of(graph_permuter *gp, node_id id) {
  if (gp->edits[id] == EDIT_FAILED && PL_put_term(gp->images + id, graph_term(&gp->g, id)))
    gp->edits[id] = permute_leaf(gp->p, gp->images + id);
  return gp->edits[id];
}

static bool permute_node(graph_permuter *gp, node_id id) {
  graph *g = &gp->g;
  const graph_node *node = graph_at(g, id);
  if (node->kind == WAITING_NODE &&
      !note_variable_binder(gp->p, graph_term(g, graph_child(g, node, 1))))
    return false;
  if (!vector_reserve(&gp->arguments, node->arity, sizeof(term_t)))
    return false;
  term_t *arguments = gp->arguments.items;
  gp->edits[id] = KEPT;
  for (size_t i = 1; i <= node->arity; i++) {
    node_id child = graph_child(g, node, i);
    edit done = is_dict_label(node->atom, i) ? KEPT : edit_of(gp, child);
    if (done == EDIT_FAILED)
      return false;
    if (done == REPLACED)
      gp->edits[id] = REPLACED;
    arguments[i - 1] = done == REPLACED ? gp->images + child : graph_term(g, child);
  }
  return gp->edits[id] == KEPT || graph_rebuild_node(g, id, arguments, gp->images + id);
}

static bool permute_graph(permuter *p, term_t term, term_t result) {
  call *c = p->call;
  graph_permuter gp = {.p = p, .arguments = VECTOR_EMPTY};
  node_id root = NO_NODE;
  reading as = p->by == BY_RENAMING ? AS_PLAIN_TERM : AS_NOMINAL_TERM;
  node_id *order = graph_load(&gp.g, c, as, 1, &term, &root) ? graph_order(&gp.g) : NULL;
  size_t count = gp.g.nodes.count;
  gp.images = order ? call_take(c, count) : 0;
  gp.edits = gp.images ? allocate_zeroed(count, sizeof *gp.edits) : NULL;
  bool ok = gp.edits && PL_put_nil(c->pending);
  for (size_t i = count; ok && i > 0; i--)
    ok = call_poll(c, i) &&
         (graph_at(&gp.g, order[i - 1])->arity == 0 || permute_node(&gp, order[i - 1]));
  edit done = ok ? edit_of(&gp, root) : EDIT_FAILED;
  ok = done != EDIT_FAILED && PL_put_term(result, done == REPLACED ? gp.images + root : term);
  free(gp.edits);
  free(order);
  vector_free(&gp.arguments);
  graph_free(&gp.g);
  return ok;
}

/* The call's pending list must be empty. */
static bool permute(permuter *p, term_t term, term_t result) {
  static const editor permuting = {permute_leaf, permute_binder, skip_fixed_name, NULL, false};
  static const editor renaming = {permute_leaf, NULL, NULL, NULL, false};
  outcome done = p->by == BY_RENAMING ? rebuild_tree(p->call, term, result, &renaming, p)
                                      : rebuild_tree(p->call, term, result, &permuting, p);
  return done == TOO_SHARED ? permute_graph(p, term, result) : done == DONE;
}

bool permute_by_scope(scope *map, term_t term, term_t result) {
  permuter p = {map->call, BY_MAP, 0, 0, map, false};
  return permute(&p, term, result);
}

static bool permute_by_map(permuter *p, term_t permutation, term_t term, term_t result) {
  scope map;
  p->map = &map;
  bool ok = scope_init(&map, p->call) && scope_load_permutation(&map, permutation) &&
            permute(p, term, result);
  scope_free(&map);
  p->map = NULL;
  return ok;
}

static bool get_swap(term_t swap, term_t scratch, atom_t *a, atom_t *b) {
  return PL_get_arg_sz(1, swap, scratch) && PL_get_atom_ex(scratch, a) &&
         PL_get_arg_sz(2, swap, scratch) && PL_get_atom_ex(scratch, b);
}

static foreign_t apply(method by, term_t permutation, term_t term, term_t image, term_t pending) {
  call c;
  permuter p = {&c, by, 0, 0, NULL, false};
  term_t result = call_open(&c) ? call_take(&c, 1) : 0;
  bool ok = result != 0;
  if (by == BY_MAP || by == BY_RENAMING)
    ok = ok && permute_by_map(&p, permutation, term, result);
  else
    ok = ok && (by == BY_UNKNOWN || get_swap(permutation, result, &p.a, &p.b)) &&
         permute(&p, term, result);
  ok = ok && PL_unify(image, result);
  call_close(&c);
  return ok && (!pending || PL_unify(pending, c.pending));
}

static foreign_t pl_permute(term_t permutation, term_t term, term_t image, term_t pending) {
  method by = PL_is_functor(permutation, syntax.swap2) ? BY_SWAP : BY_MAP;
  return apply(by, permutation, term, image, pending);
}

static foreign_t pl_skeleton(term_t term, term_t copy, term_t pending) {
  return apply(BY_UNKNOWN, 0, term, copy, pending);
}

static foreign_t pl_rename_atoms(term_t permutation, term_t term, term_t renamed) {
  return apply(BY_RENAMING, permutation, term, renamed, 0);
}

/* Makes the name if that is unbound, with the binder as its hint. Binds nothing if it fails. */
static foreign_t pl_open_at_name(term_t abstraction, term_t name, term_t body, term_t pending) {
  call c;
  permuter p = {&c, BY_SWAP, 0, 0, NULL, false};
  bool given = !PL_is_variable(name);
  if (!PL_is_functor(abstraction, syntax.abstraction2) || !call_open(&c))
    return false;
  term_t result = call_take(&c, 2);
  term_t opener = given ? name : result + 1;
  bool ok = result && get_binder(abstraction, result, &p.a) && p.a &&
            (given || put_new_name(opener, p.a, LOCAL_NAME)) && PL_get_atom_ex(opener, &p.b) &&
            p.a != p.b && PL_get_arg_sz(2, abstraction, result) && permute(&p, result, result) &&
            !p.irregular && PL_unify(name, opener) && PL_unify(body, result);
  return call_return(&c, ok, pending);
}

/* Leaves the body in `term`, and pairs the binders with the names as unification would. */
static bool pass_binders(scope *s, term_t term, term_t names) {
  term_t head = call_take(s->call, 2);
  term_t tail = head + 1;
  bool ok = head && PL_put_term(tail, names);
  atom_t name = 0;
  atom_t binder = 0;
  while (ok && PL_get_list(tail, head, tail))
    ok = PL_get_atom_ex(head, &name) && PL_is_functor(term, syntax.abstraction2) &&
         get_binder(term, head, &binder) && binder && scope_bind(s, name, binder) &&
         PL_get_arg_sz(2, term, term);
  return ok;
}

static foreign_t pl_open_at_names(term_t abstraction, term_t names, term_t body) {
  call c;
  scope map;
  permuter p = {&c, BY_MAP, 0, 0, &map, false};
  if (!call_open(&c))
    return false;
  term_t result = scope_init(&map, &c) ? call_take(&c, 1) : 0;
  bool ok = result && PL_put_term(result, abstraction) && pass_binders(&map, result, names) &&
            permute(&p, result, result) && !p.irregular && PL_get_nil(c.pending) &&
            PL_unify(body, result);
  scope_free(&map);
  call_close(&c);
  return ok;
}

static foreign_t pl_swaps_permutation(term_t swaps, term_t permutation) {
  call c;
  scope s;
  if (!call_open(&c))
    return false;
  term_t head = scope_init(&s, &c) ? call_take(&c, 3) : 0;
  term_t tail = head + 1;
  bool ok = head && PL_put_term(tail, swaps);
  atom_t a = 0;
  atom_t b = 0;
  while (ok && PL_get_list(tail, head, tail))
    ok = get_swap(head, head + 2, &a, &b) && scope_swap(&s, a, b);
  ok = ok && PL_get_nil_ex(tail) && scope_save_permutation(&s, head) && PL_unify(permutation, head);
  scope_free(&s);
  call_close(&c);
  return ok;
}

void install_permute(void) {
  REGISTER("permute", 4, pl_permute);
  REGISTER("skeleton", 3, pl_skeleton);
  REGISTER("rename_atoms", 3, pl_rename_atoms);
  REGISTER("open_at_name", 4, pl_open_at_name);
  REGISTER("open_at_names", 3, pl_open_at_names);
  REGISTER("swaps_permutation", 2, pl_swaps_permutation);
}
