/* The tree walk that edits a term. It builds a compound only if an argument changed, so unchanged
 * subterms are reused. Inlined, so that a constant editor costs no calls. */
#ifndef NOMINAL_REBUILD_H
#define NOMINAL_REBUILD_H

#include "call.h"
#include "vector.h"

/* What an editor did with the term in a reference. GIVE_UP ends the walk as TOO_SHARED. */
typedef enum { EDIT_FAILED, KEPT, REPLACED, DESCEND, SHADOWS, GIVE_UP } edit;

typedef struct {
  edit (*leaf)(void *context, term_t term);
  /* `name` is 0 for a variable. SHADOWS keeps the whole abstraction. If NULL, `\` is like any other
   * functor. */
  edit (*binder)(void *context, term_t binder, atom_t name);
  /* A compound that is no abstraction, with its arguments from `first` on. May be NULL. */
  edit (*compound)(void *context, term_t term, atom_t name, size_t arity, term_t first);
  /* An abstraction over `binder` is about to be rebuilt: REPLACED lets it. May be NULL. */
  edit (*changed_under)(void *context, term_t binder);
  /* Most of the term usually stays, so it pays to remember the compounds found unchanged. */
  bool sparse;
} editor;

/* An address stands for the same term only for as long as the generation lasts. */
typedef struct {
  PL_atomic_t address;
  size_t generation;
} sighting;

/* A compound whose arguments lie on the reference stack, those before `next` already edited. */
typedef struct {
  term_t term;
  term_t arguments;
  term_t next;
  atom_t name;
  bool changed;
  sighting entered;
} rebuild_frame;

enum { RECENT = 4, KEPT_SLOTS = 64, MAX_DUPLICATES = 2, WIDE = 16 };

typedef struct {
  call *call;
  term_t root;
  rebuild_frame frame;
  vector suspended;
  /* The latest compounds built, which keeps sharing such as f(X,X) exact in terms too small to be
   * sampled. Each is two references, old and new; the address of the old one is only a filter. */
  term_t recent;
  PL_atomic_t recent_address[RECENT];
  size_t built;
  size_t edits;
  word_table *rebuilt; /* the beacons among the compounds that were built anew */
  size_t duplicates;
  sighting *kept; /* compounds found unchanged, which need no second walk */
} rebuilder;

/* Terms can move only when one is built, or when the call says so. */
ALWAYS_INLINE sighting rebuild_sight(const rebuilder *r, term_t term) {
  return (sighting){_PL_get_atomic(term), r->edits + r->call->epoch};
}

ALWAYS_INLINE sighting *rebuild_kept_slot(const rebuilder *r, sighting seen) {
  return &r->kept[(seen.address * UINT64_C(0x9E3779B97F4A7C15) >> 32) % KEPT_SLOTS];
}

ALWAYS_INLINE bool rebuild_compound(rebuilder *r, term_t term, term_t arguments) {
  functor_t functor = 0;
  if (!PL_get_functor(term, &functor))
    return false;
  if (r->call->samples > 0)
    return PL_cons_functor_v(term, functor, arguments);
  size_t slot = r->built++ % RECENT;
  term_t old = r->recent + 2 * slot;
  r->recent_address[slot] = _PL_get_atomic(term);
  return PL_put_term(old, term) && PL_cons_functor_v(term, functor, arguments) &&
         PL_put_term(old + 1, term);
}

ALWAYS_INLINE bool rebuild_recall(const rebuilder *r, term_t term) {
  PL_atomic_t address = _PL_get_atomic(term);
  for (size_t slot = 0; slot < RECENT; slot++) {
    term_t old = r->recent + 2 * slot;
    if (r->recent_address[slot] == address && PL_same_compound(old, term))
      return PL_put_term(term, old + 1);
  }
  return false;
}

/* Building a shared compound twice loses sharing, and edit after edit that loss would multiply. So
 * an edit gives way as soon as it has done that for a few dozen compounds. */
ALWAYS_INLINE edit rebuild_count(rebuilder *r, term_t term, size_t arity) {
  PL_atomic_t address = _PL_get_atomic(term);
  if (arity < WIDE && !is_beacon(address))
    return REPLACED;
  if (!word_table_find(r->rebuilt, address))
    return word_table_add(r->rebuilt, address, 0) ? REPLACED : EDIT_FAILED;
  r->duplicates += 1 + arity / WIDE;
  return r->duplicates > MAX_DUPLICATES ? GIVE_UP : REPLACED;
}

ALWAYS_INLINE edit rebuild_finish(rebuilder *r, const editor *e, void *context) {
  const rebuild_frame *frame = &r->frame;
  edit done = frame->changed ? REPLACED : KEPT;
  if (done == REPLACED && e->changed_under &&
      is_abstraction(frame->name, r->call->top - frame->arguments))
    done = e->changed_under(context, frame->arguments);
  if (done == REPLACED)
    done = rebuild_count(r, frame->term, r->call->top - frame->arguments);
  if (done == REPLACED && !rebuild_compound(r, frame->term, frame->arguments))
    done = EDIT_FAILED;
  if (done == KEPT && e->sparse)
    *rebuild_kept_slot(r, frame->entered) = frame->entered;
  r->call->top = frame->arguments;
  r->frame = ((rebuild_frame *)r->suspended.items)[--r->suspended.count];
  return done;
}

/* Asks the editor about a compound whose arguments are in place. */
ALWAYS_INLINE edit rebuild_open(rebuild_frame *frame, size_t arity, const editor *e,
                                void *context) {
  if (!e->binder || !is_abstraction(frame->name, arity))
    return e->compound ? e->compound(context, frame->term, frame->name, arity, frame->arguments)
                       : DESCEND;
  atom_t name = 0;
  if (!get_name_or_variable(frame->arguments, &name))
    return EDIT_FAILED;
  edit done = e->binder(context, frame->next++, name);
  frame->changed = done == REPLACED;
  return done == KEPT || done == REPLACED ? DESCEND : done == SHADOWS ? KEPT : done;
}

ALWAYS_INLINE edit rebuild_enter(rebuilder *r, rebuild_frame *frame, size_t arity,
                                 const editor *e) {
  if (e->sparse) {
    frame->entered = rebuild_sight(r, frame->term);
    const sighting *kept = rebuild_kept_slot(r, frame->entered);
    if (kept->address == frame->entered.address && kept->generation == frame->entered.generation)
      return KEPT;
  }
  if (r->built > 0 && r->call->samples == 0 && rebuild_recall(r, frame->term))
    return REPLACED;
  outcome step = call_step(r->call, frame->term, arity, r->root);
  return step == DONE ? DESCEND : step == FAILED ? EDIT_FAILED : GIVE_UP;
}

ALWAYS_INLINE edit rebuild_next(rebuilder *r, const editor *e, void *context) {
  rebuild_frame frame = {r->frame.next++, r->call->top, r->call->top, 0, false, {0, 0}};
  size_t arity = 0;
  if (is_dict_label(r->frame.name, r->frame.next - r->frame.arguments))
    return KEPT;
  if (!PL_get_compound_name_arity_sz(frame.term, &frame.name, &arity))
    return e->leaf(context, frame.term);
  edit done = rebuild_enter(r, &frame, arity, e);
  if (done != DESCEND)
    return done;
  if (!call_take(r->call, arity))
    return EDIT_FAILED;
  for (size_t i = 0; i < arity; i++)
    _PL_get_arg_sz(i + 1, frame.term, frame.arguments + i);
  done = rebuild_open(&frame, arity, e, context);
  if (done != DESCEND) {
    r->call->top = frame.arguments;
    return done;
  }
  rebuild_frame *suspended = vector_push(&r->suspended, sizeof *suspended);
  if (!suspended)
    return EDIT_FAILED;
  *suspended = r->frame;
  r->frame = frame;
  r->edits += frame.changed;
  return KEPT;
}

/* Edits `root` into `result`. An editor must treat a subterm the same wherever it meets it, and
 * leave the call's reference stack as it found it. */
ALWAYS_INLINE outcome rebuild_tree(call *c, term_t root, term_t result, const editor *e,
                                   void *context) {
  if (!call_start_walk(c))
    return TOO_SHARED;
  term_t recent = call_take(c, 2 * (size_t)RECENT + 1);
  term_t top = c->top - 1;
  if (!recent || !PL_put_term(top, root))
    return FAILED;
  rebuild_frame small[16];
  sighting kept[KEPT_SLOTS];
  for (size_t i = 0; e->sparse && i < KEPT_SLOTS; i++)
    kept[i] = (sighting){0, 0};
  word_table rebuilt;
  word_table_init(&rebuilt);
  rebuilder r = {.call = c,
                 .root = root,
                 .frame = {.arguments = top, .next = top},
                 .suspended = VECTOR_IN(small),
                 .recent = recent,
                 .rebuilt = &rebuilt,
                 .kept = kept};
  edit done = KEPT;
  while (done == KEPT || done == REPLACED) {
    if (done == REPLACED) {
      r.frame.changed = true;
      r.edits++;
    }
    if (r.frame.next < c->top)
      done = rebuild_next(&r, e, context);
    else if (r.suspended.count > 0)
      done = rebuild_finish(&r, e, context);
    else
      break;
  }
  vector_free(&r.suspended);
  word_table_free(&rebuilt);
  c->top = recent;
  if (done == GIVE_UP)
    return TOO_SHARED;
  return outcome_of(done != EDIT_FAILED && PL_put_term(result, top));
}

#endif
