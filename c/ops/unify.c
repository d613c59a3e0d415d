/* Unification as a walk over two trees, under one scope. The pairs still to do lie on the reference
 * stack, left term below right. */
#include "ops/unify.h"

#include "ops/predicates.h"
#include "ops/unify_graph.h"
#include "walk/scan.h"

typedef struct {
  call *call;
  unify_mode mode;
  scope scope;
  binder_stack binders;
  term_t variable; /* the subject of the running occurs check */
} unifier;

static bool defer_closure(unifier *u, term_t left, term_t right) {
  return defer_equation(&u->scope, left, right) && scope_defer_forbidden(&u->scope, right);
}

static bool is_other_variable(void *context, term_t variable) {
  return PL_compare(((unifier *)context)->variable, variable) != 0;
}

static scan_choice check_binder(void *context, term_t abstraction, atom_t binder) {
  call *c = ((unifier *)context)->call;
  if (binder)
    return ENTER;
  term_t variable = call_take(c, 1);
  if (!variable)
    return STOP;
  _PL_get_arg_sz(1, abstraction, variable);
  bool ok = call_defer(c, syntax.name1, variable, 0, 0);
  c->top = variable;
  /* A variable that would be its own binder is no name, and cannot hold itself either. */
  return ok && is_other_variable(context, variable) ? ENTER : STOP;
}

static outcome bind_to_compound(unifier *u, term_t variable, term_t compound) {
  static const scan_visitor occurs_check = {NULL, is_other_variable, check_binder, true};
  u->variable = variable;
  outcome result = scan_tree(u->call, compound, NULL, &occurs_check, u);
  return result == DONE ? outcome_of(bind_or_defer(u->call, variable, compound)) : result;
}

static bool bind_to_atomic(unifier *u, term_t left, term_t right, bool variable_on_left) {
  atom_t atom = 0;
  if (!PL_get_atom(variable_on_left ? right : left, &atom))
    return PL_unify(left, right);
  atom_t on_right = variable_on_left ? atom : scope_get(&u->scope, atom, PREIMAGE);
  if (scope_get(&u->scope, on_right, FORBIDDEN))
    return false;
  return variable_on_left ? PL_unify_atom(left, scope_get(&u->scope, atom, IMAGE))
                          : PL_unify_atom(right, on_right);
}

/* A pair that is neither two compounds nor two atoms. */
static outcome unify_mixed(unifier *u, term_t left, term_t right) {
  bool left_open = PL_is_variable(left);
  bool right_open = PL_is_variable(right);
  if (!left_open && !right_open)
    return outcome_of(!PL_is_compound(left) && PL_compare(left, right) == 0);
  bool unmoved = u->scope.moved == 0;
  if (left_open && right_open) {
    if (unmoved && PL_compare(left, right) == 0)
      return outcome_of(scope_defer_forbidden(&u->scope, right));
    if (unmoved && u->mode == UNIFYING)
      return outcome_of(bind_or_defer(u->call, left, right) &&
                        scope_defer_forbidden(&u->scope, right));
    return outcome_of(defer_closure(u, left, right));
  }
  if (u->mode == COMPARING)
    return FAILED;
  term_t value = left_open ? right : left;
  if (!PL_is_compound(value))
    return outcome_of(bind_to_atomic(u, left, right, left_open));
  if (!unmoved)
    return outcome_of(defer_closure(u, left, right));
  outcome result = bind_to_compound(u, left_open ? left : right, value);
  return result == DONE ? outcome_of(scope_defer_forbidden(&u->scope, right)) : result;
}

static inline bool names_agree(const scope *s, atom_t left, atom_t right) {
  const scope_entry *entry = scope_find(s, right);
  return entry ? entry->field[IMAGE] == left && !entry->field[FORBIDDEN] : left == right;
}

static bool enter_abstractions(unifier *u, term_t left, term_t right) {
  call *c = u->call;
  atom_t a = 0;
  atom_t b = 0;
  if (!call_room(c, 1) || !get_binder(left, c->top, &a) || !get_binder(right, c->top, &b))
    return false;
  if (!a || !b) {
    bool ok = defer_closure(u, left, right);
    c->top = left;
    return ok;
  }
  size_t mark = scope_mark(&u->scope);
  _PL_get_arg_sz(2, left, left);
  _PL_get_arg_sz(2, right, right);
  return scope_bind(&u->scope, a, b) && binders_enter(&u->binders, left, mark);
}

/* Tags and keys are outside every scope. */
static bool unify_dict_labels(call *c, term_t left, term_t right, size_t arity) {
  term_t labels = call_take(c, 2);
  bool ok = labels != 0;
  for (size_t i = 1; ok && i <= arity; i += 2) {
    _PL_get_arg_sz(i, left, labels);
    _PL_get_arg_sz(i, right, labels + 1);
    ok = PL_compare(labels, labels + 1) == 0 || (i == 1 && defer_identical(c, labels, labels + 1));
  }
  c->top = right + 1;
  return ok;
}

/* Replaces the pair on top of the stack by the pairs of every `stride`th argument. */
ALWAYS_INLINE bool push_arguments(call *c, term_t left, size_t count, size_t stride) {
  c->top = left;
  if (!call_take(c, 2 * count))
    return false;
  for (size_t i = 1; i <= count; i++) {
    term_t pair = left + 2 * (count - i);
    _PL_get_arg_sz(i * stride, left, pair);
    _PL_get_arg_sz(i * stride, left + 1, pair + 1);
  }
  return true;
}

ALWAYS_INLINE bool enter_compounds(unifier *u, term_t left, atom_t name, size_t arity) {
  if (is_abstraction(name, arity))
    return enter_abstractions(u, left, left + 1);
  if (name == syntax.dict)
    return unify_dict_labels(u->call, left, left + 1, arity) &&
           push_arguments(u->call, left, arity / 2, 2);
  return push_arguments(u->call, left, arity, 1);
}

static outcome unify_trees(unifier *u, term_t left_root, term_t right_root) {
  call *c = u->call;
  term_t base = call_take(c, 2);
  outcome result =
      outcome_of(base && PL_put_term(base, left_root) && PL_put_term(base + 1, right_root));
  while (result == DONE && c->top > base) {
    term_t left = c->top - 2;
    term_t right = left + 1;
    atom_t left_name = 0;
    atom_t right_name = 0;
    size_t left_arity = 0;
    size_t right_arity = 0;
    binders_return_to(&u->binders, left);
    bool compound = PL_get_compound_name_arity_sz(left, &left_name, &left_arity);
    if (compound && PL_get_compound_name_arity_sz(right, &right_name, &right_arity)) {
      if (left_name != right_name || left_arity != right_arity)
        return FAILED;
      result = call_step(c, left, left_arity, left_root);
      if (result == DONE)
        result = outcome_of(enter_compounds(u, left, left_name, left_arity));
      continue;
    }
    if (!compound && PL_get_atom(left, &left_name) && PL_get_atom(right, &right_name))
      result = outcome_of(names_agree(&u->scope, left_name, right_name));
    else
      result = unify_mixed(u, left, right);
    c->top = left;
  }
  return result;
}

/* The call's pending list must be empty. Bindings that the tree walk made before giving way follow
 * from the problem, so the graph algorithm simply starts again. */
bool unify_terms(call *c, unify_mode mode, term_t left, term_t right) {
  term_t base = c->top;
  unifier u;
  u.call = c;
  u.mode = mode;
  binders_init(&u.binders, &u.scope);
  outcome result = outcome_of(scope_init(&u.scope, c));
  if (result == DONE)
    result = call_start_walk(c) ? unify_trees(&u, left, right) : TOO_SHARED;
  vector_free(&u.binders.frames);
  scope_free(&u.scope);
  c->top = base;
  if (result == TOO_SHARED)
    result = outcome_of(PL_put_nil(c->pending) && unify_graphs(c, mode, left, right));
  c->top = base;
  return result == DONE;
}

static foreign_t pl_unify_terms(term_t left, term_t right, term_t pending) {
  call c;
  return call_return(&c, call_open(&c) && unify_terms(&c, UNIFYING, left, right), pending);
}

static foreign_t pl_compare_terms(term_t left, term_t right, term_t pending) {
  call c;
  return call_return(&c, call_open(&c) && unify_terms(&c, COMPARING, left, right), pending);
}

void install_unify(void) {
  REGISTER("unify_terms", 3, pl_unify_terms);
  REGISTER("compare_terms", 3, pl_compare_terms);
}
