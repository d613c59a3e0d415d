/* Read-only walks over a term. The tree walk is inlined, so that a constant visitor costs no calls.
 */
#ifndef NOMINAL_SCAN_H
#define NOMINAL_SCAN_H

#include "base/scope.h"

typedef enum { STOP, ENTER, SKIP } scan_choice;

/* Callbacks that are NULL do nothing; false or STOP makes the scan fail. */
typedef struct {
  bool (*atom)(void *context, term_t term, atom_t atom);
  bool (*variable)(void *context, term_t variable);
  /* `binder` is 0 for a variable. ENTER visits the body. If NULL, `\` is like any other functor. */
  scan_choice (*abstraction)(void *context, term_t abstraction, atom_t binder);
  bool dict_labels; /* visit these too */
} scan_visitor;

/* Undoes what a walk did to a scope under a binder, when it returns from the binder's body. */
typedef struct {
  term_t body;
  size_t mark;
} binder_frame;

typedef struct {
  scope *scope;
  term_t innermost; /* the reference that held the body of the latest frame, or 0 */
  vector frames;
  binder_frame small[SCOPE_SMALL];
} binder_stack;

static inline void binders_init(binder_stack *b, scope *s) {
  b->scope = s;
  b->innermost = 0;
  b->frames = VECTOR_IN(b->small);
}

/* The scope's changes since `mark` hold until the walk drops below the reference `body`. */
static inline bool binders_enter(binder_stack *b, term_t body, size_t mark) {
  if (scope_mark(b->scope) == mark || body == b->innermost)
    return true;
  binder_frame *frame = vector_push(&b->frames, sizeof *frame);
  if (!frame)
    return false;
  *frame = (binder_frame){b->innermost, mark};
  b->innermost = body;
  return true;
}

static inline void binders_return_to(binder_stack *b, term_t current) {
  while (current < b->innermost) {
    const binder_frame *frame = (binder_frame *)b->frames.items + --b->frames.count;
    scope_undo(b->scope, frame->mark);
    b->innermost = frame->body;
  }
}

/* Replaces the compound on top of the reference stack by its arguments, the first on top. */
ALWAYS_INLINE bool scan_push_arguments(call *c, size_t arity, bool values_only) {
  term_t term = --c->top;
  size_t stride = values_only ? 2 : 1;
  size_t count = values_only ? arity / 2 : arity;
  if (!call_take(c, count))
    return false;
  for (size_t i = 1; i <= count; i++)
    _PL_get_arg_sz(i * stride, term, term + count - i);
  return true;
}

ALWAYS_INLINE bool scan_abstraction(call *c, binder_stack *b, const scan_visitor *visitor,
                                    void *context) {
  term_t term = c->top - 1;
  size_t mark = b->scope ? scope_mark(b->scope) : 0;
  atom_t binder = 0;
  if (!call_room(c, 1) || !get_binder(term, c->top, &binder))
    return false;
  scan_choice choice = visitor->abstraction(context, term, binder);
  if (choice != ENTER) {
    c->top = term;
    return choice == SKIP;
  }
  _PL_get_arg_sz(2, term, term);
  return !b->scope || binders_enter(b, term, mark);
}

ALWAYS_INLINE bool scan_leaf(term_t term, const scan_visitor *visitor, void *context) {
  atom_t atom = 0;
  if (visitor->atom && PL_get_atom(term, &atom))
    return visitor->atom(context, term, atom);
  return !visitor->variable || !PL_is_variable(term) || visitor->variable(context, term);
}

/* Visits `root` as a tree, as part of the call's current walk. If there is a scope, what the
 * abstraction callback does to it is undone outside that abstraction. */
ALWAYS_INLINE outcome scan_tree(call *c, term_t root, scope *s, const scan_visitor *visitor,
                                void *context) {
  term_t base = call_take(c, 1);
  if (!base)
    return FAILED;
  binder_stack binders;
  binders_init(&binders, s);
  outcome result = outcome_of(PL_put_term(base, root));
  while (result == DONE && c->top > base) {
    term_t term = c->top - 1;
    atom_t name = 0;
    size_t arity = 0;
    if (s)
      binders_return_to(&binders, term);
    if (!PL_get_compound_name_arity_sz(term, &name, &arity)) {
      result = outcome_of(scan_leaf(term, visitor, context));
      c->top = term;
      continue;
    }
    result = call_step(c, term, arity, root);
    if (result != DONE)
      break;
    if (visitor->abstraction && is_abstraction(name, arity))
      result = outcome_of(scan_abstraction(c, &binders, visitor, context));
    else if (name == syntax.dict && !visitor->dict_labels)
      result = outcome_of(scan_push_arguments(c, arity, true));
    else
      result = outcome_of(scan_push_arguments(c, arity, false));
  }
  if (s)
    binders_return_to(&binders, 0);
  vector_free(&binders.frames);
  c->top = base;
  return result;
}

/* Visits each distinct subterm once. */
bool scan_graph(call *c, term_t root, const scan_visitor *visitor, void *context);

/* A whole walk, for visitors that care neither where nor how often they meet a subterm. */
ALWAYS_INLINE bool scan(call *c, term_t root, const scan_visitor *visitor, void *context) {
  outcome result = call_start_walk(c) ? scan_tree(c, root, NULL, visitor, context) : TOO_SHARED;
  return result == TOO_SHARED ? scan_graph(c, root, visitor, context) : result == DONE;
}

#endif
