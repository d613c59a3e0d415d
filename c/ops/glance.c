/* A quick look at a clause head, which the loader takes at every clause of every file. */
#include "base/functors.h"
#include "ops/predicates.h"

enum { MAX_DEPTH = 32, MAX_COMPOUNDS = 1000 };

/* False also if the term is too large to tell. `refs` has one reference for each level left. */
// NOLINTNEXTLINE(misc-no-recursion): the depth is bounded
static bool lacks_abstraction(term_t term, term_t refs, size_t depth, size_t *budget) {
  atom_t name = 0;
  size_t arity = 0;
  while (PL_get_compound_name_arity_sz(term, &name, &arity) && arity > 0) {
    if (is_abstraction(name, arity) || depth == 0 || --*budget == 0)
      return false;
    for (size_t i = 1; i < arity; i++) {
      _PL_get_arg_sz(i, term, refs);
      if (!lacks_abstraction(refs, refs + 1, depth - 1, budget))
        return false;
    }
    _PL_get_arg_sz(arity, term, term);
  }
  return true;
}

static foreign_t pl_plain_head(term_t head, term_t name) {
  atom_t functor_name = 0;
  size_t budget = MAX_COMPOUNDS;
  term_t refs = PL_new_term_refs(1 + MAX_DEPTH);
  return refs && PL_get_name_arity_sz(head, &functor_name, NULL) && PL_put_term(refs, head) &&
         lacks_abstraction(refs, refs + 1, MAX_DEPTH, &budget) && PL_unify_atom(name, functor_name);
}

void install_glance(void) { REGISTER("plain_head", 2, pl_plain_head); }
