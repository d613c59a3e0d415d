/* The common case of substitution, as a tree walk: `old` is a name or a constructor around one, the
 * term is ground, and nothing is captured. Anything else gives way to subst_graph(). */
#include "ops/inspect.h"
#include "ops/predicates.h"
#include "ops/subst_graph.h"
#include "walk/rebuild.h"

enum { SINGLE_SEARCHES = 3 };

typedef struct {
  call *call;
  atom_t constructor; /* 0 if `old` is the bare name */
  atom_t name;
  term_t replacement;
  atom_t harmless[SINGLE_SEARCHES]; /* binders that capture nothing */
  size_t searched;
  bool collected; /* the next two are known */
  bool open;
  scope free_atoms;
} substitution;

static edit replace(const substitution *s, term_t term) {
  return PL_put_term(term, s->replacement) ? REPLACED : EDIT_FAILED;
}

ALWAYS_INLINE edit subst_leaf(void *context, term_t term) {
  const substitution *s = context;
  atom_t atom = 0;
  if (!PL_get_atom(term, &atom))
    return PL_is_variable(term) ? GIVE_UP : KEPT;
  return atom == s->name && !s->constructor ? replace(s, term) : KEPT;
}

ALWAYS_INLINE edit pass_binder(atom_t binder, atom_t wanted) {
  return !binder ? GIVE_UP : binder == wanted ? SHADOWS : KEPT;
}

ALWAYS_INLINE edit subst_binder(void *context, term_t binder, atom_t name) {
  (void)binder;
  return pass_binder(name, ((const substitution *)context)->name);
}

ALWAYS_INLINE edit subst_compound(void *context, term_t term, atom_t name, size_t arity,
                                  term_t first) {
  const substitution *s = context;
  atom_t atom = 0;
  if (name != s->constructor || arity != 1 || !PL_get_atom(first, &atom))
    return DESCEND;
  return atom == s->name ? replace(s, term) : KEPT;
}

ALWAYS_INLINE edit search_leaf(void *context, term_t term) {
  atom_t atom = 0;
  bool found = PL_get_atom(term, &atom) ? atom == *(const atom_t *)context : PL_is_variable(term);
  return found ? GIVE_UP : KEPT;
}

ALWAYS_INLINE edit search_binder(void *context, term_t binder, atom_t name) {
  (void)binder;
  return pass_binder(name, *(const atom_t *)context);
}

/* An edit that changes nothing, for the sake of its memory of shared subterms. */
static edit unless_free_in(call *c, atom_t name, term_t term) {
  static const editor searching = {search_leaf, search_binder, NULL, NULL, true};
  outcome result = call_room(c, 1) ? rebuild_tree(c, term, c->top, &searching, &name) : FAILED;
  return result == DONE ? REPLACED : result == FAILED ? EDIT_FAILED : GIVE_UP;
}

/* A search for one name skips every abstraction over it, which is often most of the replacement.
 * After a few names it is cheaper to collect them all. */
static edit check_capture(void *context, term_t binder) {
  substitution *s = context;
  atom_t name = (atom_t)_PL_get_atomic(binder);
  for (size_t i = 0; i < s->searched; i++) {
    if (s->harmless[i] == name)
      return REPLACED;
  }
  if (s->searched < SINGLE_SEARCHES) {
    s->harmless[s->searched++] = name;
    return unless_free_in(s->call, name, s->replacement);
  }
  if (!s->collected && !collect_free_atoms(s->call, s->replacement, &s->free_atoms, &s->open))
    return EDIT_FAILED;
  s->collected = true;
  return s->open || scope_get(&s->free_atoms, name, FORBIDDEN) ? GIVE_UP : REPLACED;
}

static bool get_simple_old(substitution *s, term_t old, term_t scratch) {
  size_t arity = 0;
  s->constructor = 0;
  if (!PL_get_compound_name_arity_sz(old, &s->constructor, &arity))
    return PL_get_atom(old, &s->name);
  return arity == 1 && s->constructor != syntax.dict && PL_get_arg_sz(1, old, scratch) &&
         PL_get_atom(scratch, &s->name);
}

static outcome subst_tree(call *c, term_t old, term_t replacement, term_t term, term_t result) {
  static const editor substituting = {subst_leaf, subst_binder, subst_compound, check_capture,
                                      true};
  substitution s;
  s.call = c;
  s.replacement = replacement;
  s.searched = 0;
  s.collected = false;
  if (!get_simple_old(&s, old, result))
    return TOO_SHARED;
  outcome done =
      scope_init(&s.free_atoms, c) ? rebuild_tree(c, term, result, &substituting, &s) : FAILED;
  scope_free(&s.free_atoms);
  return done;
}

static foreign_t pl_substitute(term_t old, term_t replacement, term_t term, term_t substituted,
                               term_t pending) {
  call c;
  term_t result = call_open(&c) ? call_take(&c, 1) : 0;
  outcome done = result ? subst_tree(&c, old, replacement, term, result) : FAILED;
  if (done == TOO_SHARED)
    done = outcome_of(subst_graph(&c, old, replacement, term, result));
  return call_return(&c, done == DONE && PL_unify(substituted, result), pending);
}

void install_subst(void) { REGISTER("substitute", 5, pl_substitute); }
