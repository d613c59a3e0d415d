/* The entry point of the foreign library, and the predicates on single names. */
#include "base/call.h"
#include "base/names.h"
#include "ops/predicates.h"

static foreign_t new_name(term_t hint, term_t name, name_kind kind) {
  atom_t text = 0;
  term_t made = PL_new_term_ref();
  if (!made || !get_name_or_variable(hint, &text))
    return false;
  if (!text)
    return (foreign_t)PL_instantiation_error(hint);
  return put_new_name(made, text, kind) && PL_unify(name, made);
}

static foreign_t pl_local_name(term_t hint, term_t name) {
  return new_name(hint, name, LOCAL_NAME);
}

static foreign_t pl_requested_name(term_t hint, term_t name) {
  return new_name(hint, name, REQUESTED_NAME);
}

static foreign_t pl_generated_name(term_t name, term_t hint, term_t kind) {
  atom_t atom = 0;
  name_kind found = LOCAL_NAME;
  term_t text = PL_new_term_ref();
  return text && PL_term_type(name) == PL_ATOM && PL_get_atom(name, &atom) &&
         get_generated_name(atom, text, &found) && PL_unify(hint, text) &&
         PL_unify_atom_chars(kind, found == LOCAL_NAME ? "local" : "requested");
}

static foreign_t pl_moment(term_t moment) {
  return (foreign_t)PL_unify_uint64(moment, take_moment());
}

static foreign_t pl_made_since(term_t moment, term_t name) {
  atom_t atom = 0;
  uint64_t since = 0;
  if (PL_get_atom(moment, &atom))
    since = moment_of(atom);
  else if (!PL_get_uint64_ex(moment, &since))
    return false;
  return PL_get_atom(name, &atom) && moment_of(atom) > since;
}

static foreign_t pl_set_graph_threshold(term_t steps) {
  size_t count = SIZE_MAX;
  if (!PL_is_atom(steps) && !PL_get_size_ex(steps, &count))
    return false;
  call_set_graph_threshold(count);
  return true;
}

static foreign_t pl_built_for(term_t version) {
  return (foreign_t)PL_unify_integer(version, PLVERSION);
}

__attribute__((visibility("default"))) install_t install_nominal(void);

install_t install_nominal(void) {
  REGISTER("built_for", 1, pl_built_for); /* for prolog/nominal/base/foreign.pl */
  if (PL_version_info(PL_VERSION_SYSTEM) != PLVERSION || !syntax_init())
    return;
  names_init();
  REGISTER("local_name", 2, pl_local_name);
  REGISTER("requested_name", 2, pl_requested_name);
  REGISTER("generated_name", 3, pl_generated_name);
  REGISTER("moment", 1, pl_moment);
  REGISTER("made_since", 2, pl_made_since);
  REGISTER("set_graph_threshold", 1, pl_set_graph_threshold);
  install_canonical();
  install_closure();
  install_equivariant_match();
  install_equivariant_solve();
  install_fresh();
  install_glance();
  install_hash();
  install_inspect();
  install_marks();
  install_permute();
  install_subst();
  install_unify();
}
