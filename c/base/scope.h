/* Scopes: what the names on the right of an equation stand for on its left.
 *
 * Passing the binders of a\S = b\T pairs b with a, in constant time and without touching S or T.
 * The pairing is kept a bijection (the name that was paired with a takes b's old partner), and a
 * name that has thereby lost its true partner is forbidden on the right. So the closure equation
 * S = T under a scope says: S is T with each name replaced by its image, and no forbidden name is
 * free in T. The first half alone serves for permutations, and the second for freshness.
 *
 * During a walk a scope is a mutable table with undo. A scope that outlives the call is saved as
 * persistent maps, at a cost that follows the changes since it was last saved:
 *
 *     Permutation ::= identity | swap(A, B) | perm(ImageMap, PreimageMap)
 *     Names       ::= a list of names | names(Count, Map) */
#ifndef NOMINAL_SCOPE_H
#define NOMINAL_SCOPE_H

#include "base/call.h"
#include "base/vector.h"

typedef enum { IMAGE, PREIMAGE, FORBIDDEN, SCOPE_FIELDS } scope_field;

typedef struct {
  atom_t name;
  atom_t field[SCOPE_FIELDS]; /* FORBIDDEN holds the name or 0 */
  unsigned unsaved;           /* a bit for each field that differs from the saved maps */
} scope_entry;

typedef struct {
  size_t entry;
  scope_field field;
  atom_t before;
} scope_undo_record;

enum { SCOPE_SMALL = 8 };

typedef struct {
  call *call;
  term_t maps;  /* SCOPE_FIELDS saved maps, then two scratch references */
  bool backed;  /* names without an entry must be looked up in the maps */
  bool saved;   /* `maps` holds maps */
  size_t moved; /* how many names are not their own image */
  size_t forbidden;
  word_table index; /* from name to entry */
  vector entries;
  vector log;
  vector unsaved_entries;
  scope_entry small_entries[SCOPE_SMALL];
  scope_undo_record small_log[2 * SCOPE_SMALL];
  size_t small_unsaved[SCOPE_SMALL];
} scope;

/* The empty scope. Takes references from the call. Must be freed even if this fails. */
bool scope_init(scope *s, call *c);
void scope_free(scope *s);

/* Start an empty scope from a saved perm/2, which is then read-only, or from Names. A list of names
 * may also be added to a scope that is not empty. */
bool scope_load_permutation(scope *s, term_t permutation);
bool scope_load_forbidden(scope *s, term_t names);

bool scope_save_permutation(scope *s, term_t permutation);
bool scope_save_forbidden(scope *s, term_t names);

/* Defers fresh(Names, term) for the forbidden names, if there are any. */
bool scope_defer_forbidden(scope *s, term_t term);

atom_t scope_get_saved(scope *s, atom_t name, scope_field field);

static inline const scope_entry *scope_find(const scope *s, atom_t name) {
  const word_slot *slot = word_table_find(&s->index, name);
  return slot ? (const scope_entry *)s->entries.items + slot->value : NULL;
}

static inline atom_t scope_get(scope *s, atom_t name, scope_field field) {
  const scope_entry *entry = scope_find(s, name);
  if (entry)
    return entry->field[field];
  if (s->backed)
    return scope_get_saved(s, name, field);
  return field == FORBIDDEN ? 0 : name;
}

bool scope_forbid(scope *s, atom_t name, bool forbidden);

/* Exchanges the images of two names: the permutation becomes itself after the swap (a b). */
bool scope_swap(scope *s, atom_t a, atom_t b);

/* Passes under a pair of binders. */
bool scope_bind(scope *s, atom_t left, atom_t right);

static inline size_t scope_mark(const scope *s) { return s->log.count; }
void scope_undo(scope *s, size_t mark);

#endif
