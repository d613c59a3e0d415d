/* Each file registers the predicates that it defines. prolog/nominal/base/core.pl documents them.
 */
#ifndef NOMINAL_PREDICATES_H
#define NOMINAL_PREDICATES_H

#include <SWI-Prolog.h>

/* The cast through void (*)(void) is the portable way to say that the arity varies. */
#define REGISTER(name, arity, function)                                                            \
  PL_register_foreign_in_module("nominal_core", name, arity,                                       \
                                __extension__(pl_function_t)(void (*)(void))(function), 0)

void install_canonical(void);
void install_closure(void);
void install_equivariant_match(void);
void install_equivariant_solve(void);
void install_fresh(void);
void install_glance(void);
void install_hash(void);
void install_inspect(void);
void install_marks(void);
void install_permute(void);
void install_subst(void);
void install_unify(void);

#endif
