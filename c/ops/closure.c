/* Looking names up in the map of a closure; see prolog/nominal/constraints/closures.pl.
 *
 * A map is a chain of terms, the latest opening first, so that opening a binder is cheap:
 *
 *     opened(Binder, Name, Moment, root(Index, ...), Outer)
 *
 * All the chains of one root share an index, which holds one of them as a scope. A lookup first
 * moves the index to the chain that it is given. A program that walks down a term and up again
 * moves it a step at a time. The index is only a cache, so backtracking need not restore it. */
#include "base/name_map.h"
#include "base/names.h"
#include "ops/permute.h"
#include "ops/predicates.h"

/* A scope never forgets a name, so it is emptied when most of its names are stale. */
enum { STALE_FACTOR = 8, STALE_ALLOWANCE = 4096 };

typedef struct {
  atom_t binder, name;
  int64_t moment; /* identifies the link, and grows along a chain */
  size_t mark;    /* of the scope before this link */
} chain_link;

typedef struct {
  scope map;
  vector chain; /* of chain_link, the outermost first */
} chain_index;

static functor_t opened5;

static void discard(chain_index **index) {
  if (*index) {
    scope_free(&(*index)->map);
    vector_free(&(*index)->chain);
  }
  free(*index);
  *index = NULL;
}

static int release_index(atom_t blob) {
  discard((chain_index **)PL_blob_data(blob, NULL, NULL));
  return TRUE;
}

/* Holds a pointer, which is NULL until the first lookup. */
static PL_blob_t index_blob = {
    .magic = PL_BLOB_MAGIC, .name = "nominal_index", .release = release_index};

static foreign_t pl_new_index(term_t blob) {
  chain_index *none = NULL;
  return (foreign_t)PL_unify_blob(blob, (void *)&none, sizeof(chain_index *), &index_blob);
}

static foreign_t pl_name_for(term_t binder, term_t name, term_t moment) {
  atom_t hint = 0;
  term_t made = PL_new_term_ref();
  return made && get_name_or_variable(binder, &hint) && hint &&
         put_new_name(made, hint, LOCAL_NAME) && PL_unify(name, made) &&
         PL_unify_int64(moment, (int64_t)take_moment());
}

static chain_index **find_index(term_t map, term_t scratch) {
  void *data = NULL;
  PL_blob_t *type = NULL;
  if (PL_is_functor(map, opened5) && PL_get_arg_sz(4, map, scratch) &&
      PL_get_arg_sz(1, scratch, scratch) && PL_get_blob(scratch, &data, NULL, &type) &&
      type == &index_blob)
    return (chain_index **)data;
  (void)!PL_type_error("closure_map", map);
  return NULL;
}

static bool prepare(chain_index **slot, call *c) {
  chain_index *index = *slot;
  if (index && index->map.entries.count > STALE_FACTOR * index->chain.count + STALE_ALLOWANCE)
    discard(slot);
  if (*slot) {
    index->map.call = c;
    return true;
  }
  *slot = allocate_zeroed(1, sizeof **slot);
  return *slot && scope_init(&(*slot)->map, c);
}

/* Drops the links that are later than `moment`, and says whether that of `moment` is the last. */
static bool retreat(chain_index *index, int64_t moment) {
  const chain_link *links = index->chain.items;
  size_t *count = &index->chain.count;
  while (*count > 0 && links[*count - 1].moment > moment)
    scope_undo(&index->map, links[--*count].mark);
  return *count > 0 && links[*count - 1].moment == moment;
}

/* Lists the links of `map` that the index lacks, the latest first, and drops those it must not
 * have.
 */
static bool find_missing(chain_index *index, term_t map, term_t part, vector *missing) {
  for (; PL_is_functor(map, opened5); _PL_get_arg_sz(5, map, map)) {
    chain_link link = {0, 0, 0, 0};
    if (!PL_get_arg_sz(3, map, part) || !PL_get_int64_ex(part, &link.moment))
      return false;
    if (retreat(index, link.moment))
      return true;
    chain_link *added = vector_push(missing, sizeof *added);
    if (!added || !PL_get_arg_sz(1, map, part) || !PL_get_atom_ex(part, &link.binder) ||
        !PL_get_arg_sz(2, map, part) || !PL_get_atom_ex(part, &link.name))
      return false;
    *added = link;
  }
  retreat(index, 0);
  return true;
}

static bool advance(chain_index *index, chain_link link) {
  link.mark = scope_mark(&index->map);
  chain_link *added = vector_push(&index->chain, sizeof *added);
  if (added)
    *added = link;
  return added && scope_swap(&index->map, link.binder, link.name);
}

/* The scope that `map` stands for, or NULL. */
static scope *select_map(call *c, term_t map) {
  chain_link small[SCOPE_SMALL];
  vector missing = VECTOR_IN(small);
  term_t node = call_take(c, 2);
  chain_index **slot = node ? find_index(map, node) : NULL;
  bool ok = slot && prepare(slot, c) && PL_put_term(node, map) &&
            find_missing(*slot, node, node + 1, &missing);
  while (ok && missing.count > 0)
    ok = advance(*slot, ((chain_link *)missing.items)[--missing.count]);
  vector_free(&missing);
  if (slot && !ok)
    discard(slot);
  return ok ? &(*slot)->map : NULL;
}

static foreign_t pl_apply_map(term_t map, term_t term, term_t image) {
  call c;
  atom_t atom = 0;
  if (!call_open(&c))
    return false;
  scope *s = select_map(&c, map);
  term_t result = s ? call_take(&c, 1) : 0;
  bool ok = result && (PL_get_atom(term, &atom)
                           ? PL_unify_atom(image, scope_get(s, atom, IMAGE))
                           : permute_by_scope(s, term, result) && PL_unify(image, result));
  call_close(&c);
  return ok;
}

static foreign_t pl_after_swap(term_t before, term_t binder, term_t name, term_t after) {
  call c;
  atom_t old = 0;
  atom_t new = 0;
  term_t maps = call_open(&c) ? call_take(&c, 4) : 0;
  bool ok = maps && PL_get_atom_ex(binder, &old) && PL_get_atom_ex(name, &new) &&
            PL_get_arg_sz(1, before, maps) && PL_get_arg_sz(2, before, maps + 1);
  if (ok) {
    atom_t image = name_map_get(maps, old, maps + 2);
    image = image ? image : old;
    name_change images[] = {name_map_change(old, new), name_map_change(new, image)};
    name_change preimages[] = {name_map_change(new, old), name_map_change(image, new)};
    bool same_keys = old == new || image == new;
    ok = (!same_keys || PL_domain_error("new_name", name)) &&
         name_map_update(&c, maps, images, 2) && name_map_update(&c, maps + 1, preimages, 2) &&
         PL_cons_functor_v(maps, syntax.perm2, maps) && PL_unify(after, maps);
  }
  call_close(&c);
  return ok;
}

void install_closure(void) {
  opened5 = PL_new_functor(PL_new_atom("opened"), 5);
  REGISTER("new_index", 1, pl_new_index);
  REGISTER("name_for", 3, pl_name_for);
  REGISTER("after_swap", 4, pl_after_swap);
  REGISTER("apply_map", 3, pl_apply_map);
}
