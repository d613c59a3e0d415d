#include "base/call.h"

#include <limits.h>

enum {
  INITIAL_REFS = 24,
  FIRST_SAMPLE = 256, /* small terms are never sampled */
  SAMPLE_STRIDE = 48,
  PATIENCE = 24,
  SAMPLES_PER_POLL = 128,
  MIN_REPEATS = 8,
  POLL_STRIDE = 4096,
  /* A long cycle is walked several times round; check before that fills the stack. */
  SUSPICIOUS_DEPTH = 1 << 22
};

static _Thread_local size_t graph_threshold = SIZE_MAX;

void call_set_graph_threshold(size_t steps) { graph_threshold = steps; }

bool call_open(call *c) {
  c->pending = PL_new_term_refs(INITIAL_REFS);
  c->top = c->pending + 1;
  c->limit = c->pending + INITIAL_REFS;
  c->epoch = 0;
  word_table_init(&c->sampled);
  if (c->pending)
    _PL_put_atomic(c->pending, syntax.nil);
  return c->pending != 0;
}

void call_close(call *c) { word_table_free(&c->sampled); }

bool call_return(call *c, bool succeeded, term_t pending) {
  call_close(c);
  return succeeded && PL_unify(pending, c->pending);
}

bool call_grow(call *c, size_t count) {
  size_t more = count + (c->limit - c->pending);
  if (more > INT_MAX)
    return PL_resource_error("memory");
  /* The count is an int in SWI-Prolog 9.0 and a size_t in 10; this fits both. */
  term_t first = PL_new_term_refs((int)more & INT_MAX);
  if (!first)
    return false;
  if (first != c->limit)
    return PL_resource_error("contiguous_term_references");
  c->limit += more;
  c->epoch++;
  return true;
}

bool call_defer_term(call *c, term_t term) {
  c->epoch++;
  return PL_cons_list(c->pending, term, c->pending);
}

bool call_defer(call *c, functor_t functor, term_t first, term_t second, term_t third) {
  return call_room(c, 1) && PL_cons_functor(c->top, functor, first, second, third) &&
         call_defer_term(c, c->top);
}

static bool handle_signals(call *c) {
  int handled = PL_handle_signals();
  if (handled > 0)
    c->epoch++;
  return handled >= 0;
}

bool call_poll(call *c, size_t step) { return step % POLL_STRIDE != 0 || handle_signals(c); }

bool call_start_walk(call *c) {
  size_t threshold = graph_threshold;
  if (c->sampled.count > 0) {
    word_table_free(&c->sampled);
    word_table_init(&c->sampled);
  }
  c->samples = c->repeats = 0;
  c->patience = PATIENCE;
  c->acyclic = false;
  c->countdown = threshold == SIZE_MAX ? FIRST_SAMPLE : threshold;
  return threshold > 0;
}

/* A sample waits for a beacon, so two passes over one subterm soon take the same samples. */
outcome call_sample(call *c, term_t compound, size_t arity, term_t root) {
  if (graph_threshold != SIZE_MAX)
    return TOO_SHARED;
  uint64_t address = _PL_get_atomic(compound);
  if (arity < SAMPLE_STRIDE && !is_beacon(address) && --c->patience > 0) {
    c->countdown = 0;
    return DONE;
  }
  size_t weight = 1 + arity / SAMPLE_STRIDE;
  c->countdown = SAMPLE_STRIDE;
  c->patience = PATIENCE;
  c->samples += weight;
  if (c->samples % SAMPLES_PER_POLL < weight && !handle_signals(c))
    return FAILED;
  if (!c->acyclic && c->top - c->pending > SUSPICIOUS_DEPTH) {
    if (!must_be_acyclic(root))
      return FAILED;
    c->acyclic = true;
  }
  if (!word_table_find(&c->sampled, address))
    return outcome_of(word_table_add(&c->sampled, address, 0));
  c->repeats += weight;
  return c->repeats >= MIN_REPEATS && 5 * c->repeats > 3 * c->samples ? TOO_SHARED : DONE;
}
