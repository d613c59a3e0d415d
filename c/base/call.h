/* The state of one call from Prolog into C.
 *
 * Term references form a stack, so that walks need no C recursion and stay valid across garbage
 * collection. The stack is contiguous: no code may call PL_new_term_ref() while a call is open.
 *
 * Every walk starts out treating its term as a tree, and samples the addresses that it passes. When
 * most samples are repeats, the term is heavily shared (or cyclic) and the walk gives way to a
 * term-graph algorithm. Samples only steer that choice, so a collection that moves terms does no
 * harm. */
#ifndef NOMINAL_CALL_H
#define NOMINAL_CALL_H

#include "base/functors.h"
#include "base/word_table.h"

/* FAILED covers exceptions, as `false` does in the foreign interface. */
typedef enum { FAILED, DONE, TOO_SHARED } outcome;

static inline outcome outcome_of(bool succeeded) { return succeeded ? DONE : FAILED; }

typedef struct {
  term_t pending; /* the list of what is left for Prolog to do, latest first */
  term_t top;     /* the first free term reference */
  term_t limit;
  size_t epoch;            /* changes whenever a function below may have moved terms */
  size_t countdown;        /* arguments until the next sample */
  size_t patience;         /* compounds that may still be passed over for the sample that is due */
  size_t samples, repeats; /* weighted by arity */
  bool acyclic;            /* the term being walked is known to be */
  word_table sampled;
} call;

bool call_open(call *c);
void call_close(call *c);

/* Closes the call, and if it succeeded unifies `pending` with the pending list. */
bool call_return(call *c, bool succeeded, term_t pending);

bool call_grow(call *c, size_t count);

/* Makes sure that `count` references above the top exist. */
static inline bool call_room(call *c, size_t count) {
  return c->top + count <= c->limit || call_grow(c, count);
}

/* The first of `count` references, or 0. Their contents are arbitrary. Release by resetting `top`.
 */
static inline term_t call_take(call *c, size_t count) {
  if (!call_room(c, count))
    return 0;
  c->top += count;
  return c->top - count;
}

/* Adds a term, or functor(first, ...) with as many arguments as it has, to the pending list. */
bool call_defer_term(call *c, term_t term);
bool call_defer(call *c, functor_t functor, term_t first, term_t second, term_t third);

/* Handles signals on every so-manieth `step` of a loop. False if a handler raised an exception. */
bool call_poll(call *c, size_t step);

/* Starts a tree walk. False if the graph algorithm is to be used from the start. */
bool call_start_walk(call *c);

/* A fixed eighth of all addresses. */
static inline bool is_beacon(uint64_t address) {
  return (address * UINT64_C(0x9E3779B97F4A7C15)) >> 61 == 0;
}

outcome call_sample(call *c, term_t compound, size_t arity, term_t root);

/* Counts a tree walk's step into `compound`, a subterm of `root`. */
static inline outcome call_step(call *c, term_t compound, size_t arity, term_t root) {
  if (c->countdown <= arity)
    return call_sample(c, compound, arity, root);
  c->countdown -= arity;
  return DONE;
}

/* For tests: this thread's walks give way after `steps` steps. SIZE_MAX restores sampling. */
void call_set_graph_threshold(size_t steps);

#endif
