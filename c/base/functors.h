/* How nominal terms, and the terms that C hands to Prolog, are spelled. */
#ifndef NOMINAL_FUNCTORS_H
#define NOMINAL_FUNCTORS_H

#include <SWI-Prolog.h>
#include <stdbool.h>

#define ALWAYS_INLINE static inline __attribute__((always_inline))

enum { NAME_MAP_WIDTH = 8 };

/* Set once, when the library is loaded. */
extern struct syntax {
  atom_t abstraction, dict, nil, identity;
  functor_t abstraction2, pair2;
  functor_t map_branch, perm2, swap2, names2;
  functor_t equal3, fresh2, name1, rename3, subst3;
} syntax;

bool syntax_init(void);

static inline bool is_abstraction(atom_t functor_name, size_t arity) {
  return functor_name == syntax.abstraction && arity == 2;
}

/* The arguments of a dict are its tag, then each value followed by its key. Tags and keys are never
 * names. `index` counts from 1. */
static inline bool is_dict_label(atom_t functor_name, size_t index) {
  return functor_name == syntax.dict && index % 2 == 1;
}

/* Reads a term in a name's place: a name, or 0 for a variable. Raises a type error otherwise. */
static inline bool get_name_or_variable(term_t term, atom_t *name) {
  int type = PL_term_type(term);
  *name = type == PL_ATOM ? (atom_t)_PL_get_atomic(term) : 0;
  return type == PL_ATOM || type == PL_VARIABLE || PL_type_error("name", term);
}

/* The same for the binder of an abstraction, which is left in `binder`. */
static inline bool get_binder(term_t abstraction, term_t binder, atom_t *name) {
  _PL_get_arg_sz(1, abstraction, binder);
  return get_name_or_variable(binder, name);
}

/* Unlike PL_is_acyclic(), raises the type error. */
bool must_be_acyclic(term_t term);

#endif
