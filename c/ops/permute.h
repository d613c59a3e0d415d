#ifndef NOMINAL_PERMUTE_H
#define NOMINAL_PERMUTE_H

#include "base/scope.h"

/* Applies the scope's permutation, as permute/4 would. The call's pending list must be empty. */
bool permute_by_scope(scope *map, term_t term, term_t result);

#endif
