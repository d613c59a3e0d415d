#include "base/functors.h"

struct syntax syntax;

static functor_t functor(const char *name, size_t arity) {
  return PL_new_functor_sz(PL_new_atom(name), arity);
}

bool syntax_init(void) {
  syntax.abstraction = PL_new_atom("\\");
  syntax.nil = ATOM_nil;
  syntax.identity = PL_new_atom("identity");
  syntax.abstraction2 = functor("\\", 2);
  syntax.pair2 = functor("-", 2);
  syntax.map_branch = functor("branch", NAME_MAP_WIDTH);
  syntax.perm2 = functor("perm", 2);
  syntax.swap2 = functor("swap", 2);
  syntax.names2 = functor("names", 2);
  syntax.equal3 = functor("equal", 3);
  syntax.fresh2 = functor("fresh", 2);
  syntax.name1 = functor("name", 1);
  syntax.rename3 = functor("rename", 3);
  syntax.subst3 = functor("subst", 3);

  /* The name of a dict's functor is a reserved symbol that only a dict can show us. */
  term_t dict = PL_new_term_ref();
  size_t arity = 0;
  return dict && PL_put_dict(dict, 0, 0, NULL, dict) &&
         PL_get_compound_name_arity_sz(dict, &syntax.dict, &arity);
}

bool must_be_acyclic(term_t term) {
  return PL_is_acyclic(term) || (!PL_exception(0) && PL_type_error("acyclic_term", term));
}
