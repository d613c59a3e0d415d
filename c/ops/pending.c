#include "ops/pending.h"

bool defer_equation(scope *s, term_t left, term_t right) {
  call *c = s->call;
  term_t permutation = call_take(c, 1);
  if (!permutation)
    return false;
  bool ok = scope_save_permutation(s, permutation) &&
            call_defer(c, syntax.equal3, left, permutation, right);
  c->top = permutation;
  return ok;
}

bool defer_identical(call *c, term_t left, term_t right) {
  term_t identity = call_take(c, 1);
  if (!identity)
    return false;
  _PL_put_atomic(identity, syntax.identity);
  bool ok = call_defer(c, syntax.equal3, left, identity, right);
  c->top = identity;
  return ok;
}

bool bind_or_defer(call *c, term_t variable, term_t value) {
  if (PL_is_attvar(variable) && (PL_is_compound(value) || PL_is_attvar(value)))
    return defer_identical(c, variable, value);
  return PL_unify(variable, value);
}
