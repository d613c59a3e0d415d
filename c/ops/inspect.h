/* Questions about one term, with no constraints involved. */
#ifndef NOMINAL_INSPECT_H
#define NOMINAL_INSPECT_H

#include "base/scope.h"

/* Marks the atoms that are free in `term` as forbidden in `found`. *open tells if `term` has a
 * variable. A variable binder is taken to bind nothing. */
bool collect_free_atoms(call *c, term_t term, scope *found, bool *open);

#endif
