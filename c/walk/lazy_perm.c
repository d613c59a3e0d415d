#include "walk/lazy_perm.h"

typedef struct {
  perm_id id;
  size_t mark; /* of the scope before this swap */
} path_step;

bool perms_init(perm_store *store, call *c) {
  store->perms = store->path = store->word = VECTOR_EMPTY;
  bool ok = scope_init(&store->current, c);
  ok = scope_init(&store->scratch, c) && ok;
  lazy_perm *identity = ok ? vector_push(&store->perms, sizeof *identity) : NULL;
  if (identity)
    *identity = (lazy_perm){IDENTITY, 0, 0, 0, IDENTITY};
  return identity != NULL;
}

void perms_free(perm_store *store) {
  vector_free(&store->perms);
  vector_free(&store->path);
  vector_free(&store->word);
  scope_free(&store->current);
  scope_free(&store->scratch);
}

bool perm_extend(perm_store *store, perm_id rest, atom_t a, atom_t b, perm_id *result) {
  lazy_perm *perm = vector_push(&store->perms, sizeof *perm);
  if (!perm)
    return false;
  *perm = (lazy_perm){rest, a, b, perm_at(store, rest)->length + 1, IDENTITY};
  *result = store->perms.count - 1;
  return true;
}

static bool on_path(const perm_store *store, perm_id id) {
  size_t length = perm_at(store, id)->length;
  return length == 0 ||
         (length <= store->path.count && ((path_step *)store->path.items)[length - 1].id == id);
}

bool perm_select(perm_store *store, perm_id id) {
  for (store->word.count = 0; !on_path(store, id); id = perm_at(store, id)->rest) {
    if (!vector_push_size(&store->word, id))
      return false;
  }
  size_t kept = perm_at(store, id)->length;
  if (kept < store->path.count)
    scope_undo(&store->current, ((path_step *)store->path.items)[kept].mark);
  store->path.count = kept;
  while (store->word.count > 0) {
    path_step *step = vector_push(&store->path, sizeof *step);
    if (!step)
      return false;
    *step = (path_step){vector_pop_size(&store->word), scope_mark(&store->current)};
    if (!scope_swap(&store->current, perm_at(store, step->id)->a, perm_at(store, step->id)->b))
      return false;
  }
  return true;
}

/* Appends to the word the inverse of the swaps from `ancestor` down to `id`, or those swaps. */
static bool spell(perm_store *store, perm_id id, perm_id ancestor, bool inverted) {
  size_t first = store->word.count;
  for (; id != ancestor; id = perm_at(store, id)->rest) {
    if (!vector_push_size(&store->word, id))
      return false;
  }
  perm_id *word = store->word.items;
  for (size_t end = store->word.count; !inverted && first + 1 < end; first++, end--) {
    perm_id swap = word[first];
    word[first] = word[end - 1];
    word[end - 1] = swap;
  }
  return true;
}

/* If the scratch scope moves `name`, takes one swap out of it and appends that to *result. */
static bool take_swap(perm_store *store, atom_t name, perm_id *result) {
  atom_t source = scope_get(&store->scratch, name, PREIMAGE);
  return source == name || (scope_swap(&store->scratch, name, source) &&
                            perm_extend(store, *result, name, source, result));
}

/* The product of the word, in at most one swap a name. The scratch scope is given the inverse, and
 * the swaps that bring it back to the identity are the result. */
static bool multiply(perm_store *store, perm_id *result) {
  const perm_id *word = store->word.items;
  bool ok = true;
  for (size_t i = store->word.count; ok && i > 0; i--) {
    const lazy_perm *swap = perm_at(store, word[i - 1]);
    ok = scope_swap(&store->scratch, swap->a, swap->b);
  }
  *result = IDENTITY;
  for (size_t i = 0; ok && i < store->word.count; i++) {
    lazy_perm swap = *perm_at(store, word[i]);
    ok = take_swap(store, swap.a, result) && take_swap(store, swap.b, result);
  }
  scope_undo(&store->scratch, 0);
  return ok && call_poll(store->scratch.call, 0);
}

bool perm_reduce(perm_store *store, perm_id id, perm_id *result) {
  store->word.count = 0;
  return spell(store, id, IDENTITY, false) && multiply(store, result);
}

bool perm_inverse(perm_store *store, perm_id id, perm_id *result) {
  *result = perm_at(store, id)->inverse;
  if (id == IDENTITY || *result != IDENTITY)
    return true;
  store->word.count = 0;
  if (!spell(store, id, IDENTITY, true) || !multiply(store, result))
    return false;
  perm_at(store, id)->inverse = *result;
  return true;
}

bool perm_product(perm_store *store, perm_id outer, perm_id inner, perm_id *result) {
  if (outer == IDENTITY || inner == IDENTITY) {
    *result = outer == IDENTITY ? inner : outer;
    return true;
  }
  if (perm_at(store, outer)->inverse == inner) {
    *result = IDENTITY;
    return true;
  }
  store->word.count = 0;
  return spell(store, outer, IDENTITY, false) && spell(store, inner, IDENTITY, false) &&
         multiply(store, result);
}

bool perm_quotient(perm_store *store, perm_id divisor, perm_id id, perm_id *result) {
  if (divisor == IDENTITY || divisor == id) {
    *result = divisor == id ? IDENTITY : id;
    return true;
  }
  /* The swaps above the common ancestor cancel. */
  perm_id common = divisor;
  for (perm_id other = id; common != other;) {
    if (perm_at(store, common)->length > perm_at(store, other)->length)
      common = perm_at(store, common)->rest;
    else
      other = perm_at(store, other)->rest;
  }
  store->word.count = 0;
  return spell(store, divisor, common, true) && spell(store, id, common, false) &&
         multiply(store, result);
}
