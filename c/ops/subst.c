/* The common case of substitution, as a tree walk: each old term is a name or a constructor around
 * one, the term is ground, and nothing is captured. Anything else gives way to subst_graph(). */
#include "ops/inspect.h"
#include "ops/predicates.h"
#include "ops/subst_graph.h"
#include "walk/rebuild.h"

enum { SINGLE_SEARCHES = 3 };

typedef struct {
  atom_t constructor; /* 0 if the old term is the bare name */
  atom_t name;
  term_t replacement;
} target;

typedef struct {
  call *call;
  vector targets;
  word_table by_name;               /* the targets after the first */
  term_t replacements;              /* the only one, or the list */
  atom_t harmless[SINGLE_SEARCHES]; /* binders that capture nothing */
  size_t searched;
  bool collected; /* the next two are known */
  bool open;
  scope free_atoms;
  bool exhaustive; /* give way if a target's name is free outside its old term */
} substitution;

ALWAYS_INLINE const target *target_of(const substitution *s, atom_t name) {
  const target *targets = s->targets.items;
  if (targets->name == name)
    return targets;
  const word_slot *slot = word_table_find(&s->by_name, name);
  return slot ? targets + slot->value : NULL;
}

ALWAYS_INLINE edit replace(const target *t, atom_t constructor, term_t term) {
  if (!t || t->constructor != constructor)
    return KEPT;
  return PL_put_term(term, t->replacement) ? REPLACED : EDIT_FAILED;
}

ALWAYS_INLINE edit subst_leaf(void *context, term_t term) {
  const substitution *s = context;
  atom_t atom = 0;
  if (!PL_get_atom(term, &atom))
    return PL_is_variable(term) ? GIVE_UP : KEPT;
  const target *t = target_of(s, atom);
  return t && s->exhaustive ? GIVE_UP : replace(t, 0, term);
}

/* Under a binder that shadows one target of several, the same subterm has another result. */
ALWAYS_INLINE edit subst_binder(void *context, term_t binder, atom_t name) {
  const substitution *s = context;
  (void)binder;
  if (name && !target_of(s, name))
    return KEPT;
  return name && s->targets.count == 1 ? SHADOWS : GIVE_UP;
}

ALWAYS_INLINE edit subst_compound(void *context, term_t term, atom_t name, size_t arity,
                                  term_t first) {
  atom_t atom = 0;
  if (arity != 1 || !PL_get_atom(first, &atom))
    return DESCEND;
  const target *t = target_of(context, atom);
  return t && t->constructor != name ? DESCEND : replace(t, name, term);
}

ALWAYS_INLINE edit search_leaf(void *context, term_t term) {
  atom_t atom = 0;
  bool found = PL_get_atom(term, &atom) ? atom == *(const atom_t *)context : PL_is_variable(term);
  return found ? GIVE_UP : KEPT;
}

ALWAYS_INLINE edit search_binder(void *context, term_t binder, atom_t name) {
  (void)binder;
  return !name ? GIVE_UP : name == *(const atom_t *)context ? SHADOWS : KEPT;
}

/* An edit that changes nothing, for the sake of its memory of shared subterms. */
static edit unless_free_in(call *c, atom_t name, term_t term) {
  static const editor searching = {search_leaf, search_binder, NULL, NULL, true};
  outcome result = call_room(c, 1) ? rebuild_tree(c, term, c->top, &searching, &name) : FAILED;
  return result == DONE ? REPLACED : result == FAILED ? EDIT_FAILED : GIVE_UP;
}

/* A search for one name skips every abstraction over it, which is often most of a replacement.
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
    return unless_free_in(s->call, name, s->replacements);
  }
  if (!s->collected && !collect_free_atoms(s->call, s->replacements, &s->free_atoms, &s->open))
    return EDIT_FAILED;
  s->collected = true;
  return s->open || scope_get(&s->free_atoms, name, FORBIDDEN) ? GIVE_UP : REPLACED;
}

static bool get_simple_old(target *t, term_t old) {
  size_t arity = 0;
  t->constructor = 0;
  if (PL_get_compound_name_arity_sz(old, &t->constructor, &arity)) {
    if (arity != 1 || t->constructor == syntax.dict)
      return false;
    _PL_get_arg_sz(1, old, old);
  }
  return PL_get_atom(old, &t->name);
}

static outcome load_targets(substitution *s, term_t olds, term_t replacements) {
  term_t old = call_take(s->call, 3);
  term_t later_olds = old + 1;
  term_t later_replacements = old + 2;
  if (!old)
    return FAILED;
  for (; PL_get_list(olds, old, later_olds); olds = later_olds) {
    size_t index = s->targets.count;
    target t = {0, 0, call_take(s->call, 1)};
    if (!t.replacement || !PL_get_list_ex(replacements, t.replacement, later_replacements))
      return FAILED;
    replacements = later_replacements;
    if (!get_simple_old(&t, old) || (index > 0 && target_of(s, t.name)))
      return TOO_SHARED;
    target *added = vector_push(&s->targets, sizeof *added);
    if (!added || (index > 0 && !word_table_add(&s->by_name, t.name, index)))
      return FAILED;
    *added = t;
  }
  return s->targets.count > 0 ? DONE : TOO_SHARED;
}

static outcome subst_tree(call *c, term_t olds, term_t replacements, term_t term, term_t result,
                          bool exhaustive) {
  static const editor substituting = {subst_leaf, subst_binder, subst_compound, check_capture,
                                      true};
  target small[SCOPE_SMALL];
  substitution s;
  s.call = c;
  s.targets = VECTOR_IN(small);
  word_table_init(&s.by_name);
  s.searched = 0;
  s.exhaustive = exhaustive;
  s.collected = false;
  outcome done = scope_init(&s.free_atoms, c) ? load_targets(&s, olds, replacements) : FAILED;
  if (done == DONE) {
    s.replacements = s.targets.count == 1 ? small[0].replacement : replacements;
    done = rebuild_tree(c, term, result, &substituting, &s);
  }
  scope_free(&s.free_atoms);
  word_table_free(&s.by_name);
  vector_free(&s.targets);
  return done;
}

static foreign_t pl_substitute(term_t olds, term_t replacements, term_t term, term_t substituted,
                               term_t pending) {
  call c;
  term_t result = call_open(&c) ? call_take(&c, 1) : 0;
  outcome done = result ? subst_tree(&c, olds, replacements, term, result, false) : FAILED;
  if (done == TOO_SHARED)
    done = outcome_of(subst_graph(&c, olds, replacements, term, result));
  return call_return(&c, done == DONE && PL_unify(substituted, result), pending);
}

static foreign_t pl_substitute_only(term_t olds, term_t replacements, term_t term,
                                    term_t substituted) {
  call c;
  term_t result = call_open(&c) ? call_take(&c, 1) : 0;
  bool ok = result && subst_tree(&c, olds, replacements, term, result, true) == DONE;
  call_close(&c);
  return ok && PL_unify(substituted, result);
}

void install_subst(void) {
  REGISTER("substitute", 5, pl_substitute);
  REGISTER("substitute_only", 4, pl_substitute_only);
}
