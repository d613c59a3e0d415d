/* The tree walk that edits a term. It builds a compound only if an argument changed, so unchanged
 * subterms are reused. Inlined, so that a constant editor costs no calls. */
#ifndef NOMINAL_REBUILD_H
#define NOMINAL_REBUILD_H

#include "call.h"
#include "vector.h"

/* What an editor did with the term in a reference. GIVE_UP ends the walk as TOO_SHARED. */
typedef enum { EDIT_FAILED, KEPT, REPLACED, DESCEND, GIVE_UP } edit;

typedef struct {
  edit (*leaf)(void *context, term_t term);
  edit (*compound)(void *context, term_t term, atom_t name, size_t arity);
  /* An abstraction over `binder` is about to be rebuilt: REPLACED lets it. May be NULL. */
  edit (*changed_under)(void *context, term_t binder);
} editor;

/* A compound whose arguments lie on the reference stack, those before `next` already edited. */
typedef struct {
  term_t term;
  term_t arguments;
  term_t next;
  atom_t name;
  bool changed;
} rebuild_frame;

ALWAYS_INLINE edit rebuild_finish(call *c, const rebuild_frame *frame, const editor *e,
                                  void *context) {
  edit done = frame->changed ? REPLACED : KEPT;
  if (done == REPLACED && e->changed_under &&
      is_abstraction(frame->name, c->top - frame->arguments))
    done = e->changed_under(context, frame->arguments);
  functor_t functor = 0;
  if (done == REPLACED && !(PL_get_functor(frame->term, &functor) &&
                            PL_cons_functor_v(frame->term, functor, frame->arguments)))
    done = EDIT_FAILED;
  c->top = frame->arguments;
  return done;
}

/* Suspends *frame and makes it the frame of `term`. */
ALWAYS_INLINE edit rebuild_descend(call *c, vector *frames, rebuild_frame *frame, term_t term,
                                   atom_t name, size_t arity) {
  rebuild_frame *suspended = vector_push(frames, sizeof *suspended);
  term_t arguments = suspended ? call_take(c, arity) : 0;
  if (!arguments)
    return EDIT_FAILED;
  *suspended = *frame;
  *frame = (rebuild_frame){term, arguments, arguments, name, false};
  for (size_t i = 0; i < arity; i++)
    _PL_get_arg_sz(i + 1, term, arguments + i);
  return KEPT;
}

ALWAYS_INLINE edit rebuild_next(call *c, term_t root, vector *frames, rebuild_frame *frame,
                                const editor *e, void *context) {
  term_t term = frame->next++;
  atom_t name = 0;
  size_t arity = 0;
  if (is_dict_label(frame->name, frame->next - frame->arguments))
    return KEPT;
  if (!PL_get_compound_name_arity_sz(term, &name, &arity))
    return e->leaf(context, term);
  edit done = e->compound(context, term, name, arity);
  if (done != DESCEND)
    return done;
  outcome step = call_step(c, term, root);
  if (step != DONE)
    return step == FAILED ? EDIT_FAILED : GIVE_UP;
  return rebuild_descend(c, frames, frame, term, name, arity);
}

/* Edits `root` into `result`. Editors must leave the call's reference stack as they found it. */
ALWAYS_INLINE outcome rebuild_tree(call *c, term_t root, term_t result, const editor *e,
                                   void *context) {
  if (!call_start_walk(c))
    return TOO_SHARED;
  term_t base = call_take(c, 1);
  if (!base || !PL_put_term(base, root))
    return FAILED;
  rebuild_frame small[16];
  vector frames = VECTOR_IN(small);
  rebuild_frame frame = {0, base, base, 0, false};
  edit done = KEPT;
  while (done == KEPT || done == REPLACED) {
    frame.changed = frame.changed || done == REPLACED;
    if (frame.next < c->top) {
      done = rebuild_next(c, root, &frames, &frame, e, context);
    } else if (frames.count > 0) {
      done = rebuild_finish(c, &frame, e, context);
      frame = ((rebuild_frame *)frames.items)[--frames.count];
    } else {
      break;
    }
  }
  vector_free(&frames);
  c->top = base;
  if (done == GIVE_UP)
    return TOO_SHARED;
  return outcome_of(done != EDIT_FAILED && PL_put_term(result, base));
}

#endif
