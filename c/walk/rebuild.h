/* The tree walk that edits a term. It builds a compound only if an argument changed, so unchanged
 * subterms are reused. Inlined, so that a constant editor costs no calls. */
#ifndef NOMINAL_REBUILD_H
#define NOMINAL_REBUILD_H

#include "base/call.h"
#include "base/vector.h"

#include <string.h>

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

/* A compound whose arguments lie on the reference stack, those before `next` already edited. The
 * compound itself is the argument before the `next` of the frame below. */
typedef struct {
  term_t arguments;
  term_t next;
  atom_t name;
  bool changed;
  sighting entered; /* for sparse editors */
} rebuild_frame;

enum { RECENT = 4, KEPT_SLOTS = 64, MAX_DUPLICATES = 1, BUILD_STRIDE = 32 };

typedef struct {
  atom_t name;
  size_t arity;
  functor_t functor;
} known_functor;

typedef struct {
  call *call;
  term_t root;
  vector frames;
  /* The latest compounds built, which keeps sharing such as f(X,X) exact in terms too small to be
   * sampled. Each is two references, old and new; the address of the old one is only a filter. */
  term_t recent;
  PL_atomic_t recent_address[RECENT];
  size_t built;
  known_functor functors[RECENT];
  size_t functor_count;
  word_table rebuilt; /* samples of the compounds that were built anew */
  size_t unsampled;   /* arguments to build before the next sample */
  size_t duplicates;
  size_t edits;
  sighting kept[KEPT_SLOTS]; /* compounds found unchanged, which need no second walk */
} rebuilder;

/* Terms can move only when one is built, or when the call says so. */
ALWAYS_INLINE sighting rebuild_sight(const rebuilder *r, term_t term) {
  return (sighting){_PL_get_atomic(term), r->edits + r->call->epoch};
}

ALWAYS_INLINE sighting *rebuild_kept_slot(rebuilder *r, PL_atomic_t address) {
  return &r->kept[(address * UINT64_C(0x9E3779B97F4A7C15) >> 32) % KEPT_SLOTS];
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
 * builds are sampled too, and an edit gives way once it has repeated about a hundred. */
ALWAYS_INLINE edit rebuild_count(rebuilder *r, term_t term, size_t arity) {
  if (r->unsampled > arity) {
    r->unsampled -= arity;
    return REPLACED;
  }
  PL_atomic_t address = _PL_get_atomic(term);
  bool sampled = arity >= BUILD_STRIDE || is_beacon(address);
  r->unsampled = sampled ? BUILD_STRIDE : 0;
  if (!sampled)
    return REPLACED;
  if (!word_table_find(&r->rebuilt, address))
    return word_table_add(&r->rebuilt, address, 0) ? REPLACED : EDIT_FAILED;
  r->duplicates += 1 + arity / BUILD_STRIDE;
  return r->duplicates > MAX_DUPLICATES ? GIVE_UP : REPLACED;
}

/* A term has few functors, so this saves a call for most compounds. */
ALWAYS_INLINE functor_t rebuild_functor(rebuilder *r, term_t term, atom_t name, size_t arity) {
  for (size_t i = 0; i < RECENT && i < r->functor_count; i++) {
    if (r->functors[i].name == name && r->functors[i].arity == arity)
      return r->functors[i].functor;
  }
  known_functor *known = &r->functors[r->functor_count++ % RECENT];
  *known = (known_functor){name, arity, 0};
  return PL_get_functor(term, &known->functor) ? known->functor : 0;
}

ALWAYS_INLINE edit rebuild_compound(rebuilder *r, term_t term, const rebuild_frame *frame) {
  size_t arity = frame->next - frame->arguments;
  functor_t functor = rebuild_functor(r, term, frame->name, arity);
  edit done = rebuild_count(r, term, arity);
  if (done != REPLACED)
    return done;
  if (r->call->samples > 0)
    return PL_cons_functor_v(term, functor, frame->arguments) ? REPLACED : EDIT_FAILED;
  size_t slot = r->built++ % RECENT;
  term_t old = r->recent + 2 * slot;
  r->recent_address[slot] = _PL_get_atomic(term);
  bool ok = PL_put_term(old, term) && PL_cons_functor_v(term, functor, frame->arguments) &&
            PL_put_term(old + 1, term);
  return ok ? REPLACED : EDIT_FAILED;
}

/* Leaves the compound of `frame`, whose arguments are all edited. */
ALWAYS_INLINE edit rebuild_finish(rebuilder *r, const rebuild_frame *frame, const editor *e,
                                  void *context) {
  size_t arity = frame->next - frame->arguments;
  edit done = frame->changed ? REPLACED : KEPT;
  if (done == KEPT && e->sparse)
    *rebuild_kept_slot(r, frame->entered.address) = frame->entered;
  if (done == REPLACED && e->changed_under && is_abstraction(frame->name, arity))
    done = e->changed_under(context, frame->arguments);
  if (done == REPLACED)
    done = rebuild_compound(r, frame[-1].next - 1, frame);
  r->call->top = frame->arguments;
  r->frames.count--;
  return done;
}

/* Settles a compound that has been met before, or says DESCEND. */
ALWAYS_INLINE edit rebuild_enter(rebuilder *r, term_t term, size_t arity, sighting *entered,
                                 const editor *e) {
  if (e->sparse) {
    *entered = rebuild_sight(r, term);
    const sighting *kept = rebuild_kept_slot(r, entered->address);
    if (kept->address == entered->address && kept->generation == entered->generation)
      return KEPT;
  }
  if (r->built > 0 && r->call->samples == 0 && rebuild_recall(r, term))
    return REPLACED;
  outcome step = call_step(r->call, term, arity, r->root);
  return step == DONE ? DESCEND : step == FAILED ? EDIT_FAILED : GIVE_UP;
}

/* Settles `term`, or pushes its frame and gives what was done to its binder, if any. */
ALWAYS_INLINE edit rebuild_visit(rebuilder *r, term_t term, const editor *e, void *context) {
  atom_t name = 0;
  size_t arity = 0;
  sighting entered = {0, 0};
  if (!PL_get_compound_name_arity_sz(term, &name, &arity))
    return e->leaf(context, term);
  edit done = rebuild_enter(r, term, arity, &entered, e);
  if (done != DESCEND)
    return done;
  term_t arguments = call_take(r->call, arity);
  if (!arguments)
    return EDIT_FAILED;
  for (size_t i = 0; i < arity; i++)
    _PL_get_arg_sz(i + 1, term, arguments + i);
  bool binds = e->binder && is_abstraction(name, arity);
  atom_t binder = 0;
  if (binds)
    done = get_name_or_variable(arguments, &binder) ? e->binder(context, arguments, binder)
                                                    : EDIT_FAILED;
  else if (e->compound)
    done = e->compound(context, term, name, arity, arguments);
  if (binds ? done != KEPT && done != REPLACED : done != DESCEND) {
    r->call->top = arguments;
    return done == SHADOWS ? KEPT : done;
  }
  rebuild_frame *frame = vector_push(&r->frames, sizeof *frame);
  if (!frame)
    return EDIT_FAILED;
  frame->arguments = arguments;
  frame->next = arguments + binds;
  frame->name = name;
  frame->changed = false;
  if (e->sparse)
    frame->entered = entered;
  return binds ? done : KEPT;
}

ALWAYS_INLINE edit rebuild_run(rebuilder *r, const editor *e, void *context) {
  edit done = KEPT;
  while (done == KEPT || done == REPLACED) {
    rebuild_frame *frame = (rebuild_frame *)r->frames.items + r->frames.count - 1;
    if (done == REPLACED) {
      frame->changed = true;
      r->edits++;
    }
    if (frame->next < r->call->top) {
      term_t term = frame->next++;
      done = is_dict_label(frame->name, frame->next - frame->arguments)
                 ? KEPT
                 : rebuild_visit(r, term, e, context);
    } else if (r->frames.count > 1) {
      done = rebuild_finish(r, frame, e, context);
    } else {
      break;
    }
  }
  return done;
}

/* Edits `root` into `result`. An editor must treat a subterm the same wherever it meets it, and
 * leave the call's reference stack as it found it. */
ALWAYS_INLINE outcome rebuild_tree(call *c, term_t root, term_t result, const editor *e,
                                   void *context) {
  if (!call_start_walk(c))
    return TOO_SHARED;
  rebuilder r; /* not zeroed as a whole, which would show in the cost of a small call */
  r.recent = call_take(c, 2 * (size_t)RECENT + 1);
  term_t top = c->top - 1;
  if (!r.recent || !PL_put_term(top, root))
    return FAILED;
  rebuild_frame small[16];
  small[0] = (rebuild_frame){.arguments = top, .next = top};
  r.call = c;
  r.root = root;
  r.frames = VECTOR_IN(small);
  r.frames.count = 1;
  r.built = r.functor_count = r.duplicates = r.edits = 0;
  r.unsampled = BUILD_STRIDE;
  word_table_init(&r.rebuilt);
  memset(r.recent_address, 0, sizeof r.recent_address);
  if (e->sparse)
    memset(r.kept, 0, sizeof r.kept);
  edit done = rebuild_run(&r, e, context);
  vector_free(&r.frames);
  word_table_free(&r.rebuilt);
  c->top = r.recent;
  if (done == GIVE_UP)
    return TOO_SHARED;
  return outcome_of(done != EDIT_FAILED && PL_put_term(result, top));
}

#endif
