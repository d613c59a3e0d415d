#include "base/scope.h"

#include "base/name_map.h"

enum { SCRATCH = SCOPE_FIELDS, SCOPE_REFS = SCOPE_FIELDS + 2 };

static const size_t NO_ENTRY = SIZE_MAX;

bool scope_init(scope *s, call *c) {
  s->call = c;
  s->backed = false;
  s->saved = false;
  s->moved = 0;
  s->forbidden = 0;
  word_table_init(&s->index);
  s->entries = VECTOR_IN(s->small_entries);
  s->log = VECTOR_IN(s->small_log);
  s->unsaved_entries = VECTOR_IN(s->small_unsaved);
  s->maps = call_take(c, SCOPE_REFS);
  return s->maps != 0;
}

void scope_free(scope *s) {
  word_table_free(&s->index);
  vector_free(&s->entries);
  vector_free(&s->log);
  vector_free(&s->unsaved_entries);
}

static void start_maps(scope *s) {
  for (size_t field = 0; !s->saved && field < SCOPE_FIELDS; field++)
    _PL_put_atomic(s->maps + field, syntax.nil);
  s->saved = true;
}

static atom_t default_value(atom_t name, scope_field field) {
  return field == FORBIDDEN ? 0 : name;
}

atom_t scope_get_saved(scope *s, atom_t name, scope_field field) {
  atom_t value = name_map_get(s->maps + field, name, s->maps + SCRATCH);
  return value ? value : default_value(name, field);
}

static scope_entry *entry_at(const scope *s, size_t index) {
  return (scope_entry *)s->entries.items + index;
}

static size_t add_entry(scope *s, atom_t name) {
  size_t index = s->entries.count;
  scope_entry *entry = vector_push(&s->entries, sizeof *entry);
  /* With room for every entry among the unsaved ones, undoing cannot fail. */
  if (!entry || !vector_reserve(&s->unsaved_entries, s->entries.capacity, sizeof index) ||
      !word_table_add(&s->index, name, index))
    return NO_ENTRY;
  *entry = (scope_entry){name, {name, name, 0}, 0};
  if (s->backed)
    entry->field[FORBIDDEN] = scope_get_saved(s, name, FORBIDDEN);
  return index;
}

static inline size_t entry_of(scope *s, atom_t name) {
  const word_slot *slot = word_table_find(&s->index, name);
  return slot ? slot->value : add_entry(s, name);
}

static inline void store(scope *s, size_t index, scope_field field, atom_t value) {
  scope_entry *entry = entry_at(s, index);
  atom_t before = entry->field[field];
  if (field == IMAGE)
    s->moved += (size_t)(value != entry->name) - (size_t)(before != entry->name);
  else if (field == FORBIDDEN)
    s->forbidden += (size_t)(value != 0) - (size_t)(before != 0);
  entry->field[field] = value;
  if (!entry->unsaved)
    ((size_t *)s->unsaved_entries.items)[s->unsaved_entries.count++] = index;
  entry->unsaved |= 1U << field;
}

static inline bool set(scope *s, size_t index, scope_field field, atom_t value) {
  if (index == NO_ENTRY)
    return false;
  atom_t before = entry_at(s, index)->field[field];
  if (before == value)
    return true;
  scope_undo_record *record = vector_push(&s->log, sizeof *record);
  if (!record)
    return false;
  *record = (scope_undo_record){index, field, before};
  store(s, index, field, value);
  return true;
}

void scope_undo(scope *s, size_t mark) {
  while (s->log.count > mark) {
    const scope_undo_record *record = (scope_undo_record *)s->log.items + --s->log.count;
    store(s, record->entry, record->field, record->before);
  }
}

bool scope_forbid(scope *s, atom_t name, bool forbidden) {
  return set(s, entry_of(s, name), FORBIDDEN, forbidden ? name : 0);
}

static inline bool swap_entries(scope *s, size_t first, size_t second) {
  if (first == NO_ENTRY || second == NO_ENTRY)
    return false;
  scope_entry a = *entry_at(s, first);
  scope_entry b = *entry_at(s, second);
  return set(s, first, IMAGE, b.field[IMAGE]) && set(s, second, IMAGE, a.field[IMAGE]) &&
         set(s, entry_of(s, b.field[IMAGE]), PREIMAGE, a.name) &&
         set(s, entry_of(s, a.field[IMAGE]), PREIMAGE, b.name);
}

bool scope_swap(scope *s, atom_t a, atom_t b) {
  size_t first = entry_of(s, a);
  return first != NO_ENTRY && swap_entries(s, first, entry_of(s, b));
}

bool scope_bind(scope *s, atom_t left, atom_t right) {
  atom_t displaced = scope_get(s, left, PREIMAGE);
  if (displaced == right)
    return !scope_get(s, right, FORBIDDEN) || scope_forbid(s, right, false);
  size_t bound = entry_of(s, right);
  size_t lost = bound == NO_ENTRY ? NO_ENTRY : entry_of(s, displaced);
  return swap_entries(s, bound, lost) && set(s, lost, FORBIDDEN, displaced) &&
         set(s, bound, FORBIDDEN, 0);
}

bool scope_load_permutation(scope *s, term_t permutation) {
  if (!PL_is_functor(permutation, syntax.perm2))
    return PL_type_error("permutation", permutation);
  start_maps(s);
  _PL_get_arg_sz(1, permutation, s->maps + IMAGE);
  _PL_get_arg_sz(2, permutation, s->maps + PREIMAGE);
  s->backed = true;
  return true;
}

/* Not in the scratch references, which looking up a name in the saved maps overwrites. */
static bool forbid_list(scope *s, term_t list) {
  term_t head = call_take(s->call, 2);
  if (!head)
    return false;
  term_t tail = head + 1;
  bool ok = PL_put_term(tail, list);
  atom_t name = 0;
  while (ok && PL_get_list(tail, head, tail))
    ok = PL_get_atom_ex(head, &name) && scope_forbid(s, name, true);
  ok = ok && PL_get_nil_ex(tail);
  s->call->top = head;
  return ok;
}

bool scope_load_forbidden(scope *s, term_t names) {
  if (!PL_is_functor(names, syntax.names2))
    return forbid_list(s, names);
  term_t count = s->maps + SCRATCH;
  start_maps(s);
  _PL_get_arg_sz(1, names, count);
  _PL_get_arg_sz(2, names, s->maps + FORBIDDEN);
  s->backed = true;
  return PL_get_size_ex(count, &s->forbidden);
}

static bool save_field(scope *s, scope_field field) {
  name_change small[SCOPE_SMALL];
  vector changes = VECTOR_IN(small);
  bool ok = vector_reserve(&changes, s->unsaved_entries.count, sizeof *small);
  for (size_t i = 0; ok && i < s->unsaved_entries.count; i++) {
    const scope_entry *entry = entry_at(s, ((size_t *)s->unsaved_entries.items)[i]);
    atom_t value = entry->field[field];
    if (entry->unsaved & 1U << field)
      ((name_change *)changes.items)[changes.count++] =
          name_map_change(entry->name, value == default_value(entry->name, field) ? 0 : value);
  }
  ok = ok && name_map_update(s->call, s->maps + field, changes.items, changes.count);
  vector_free(&changes);
  return ok;
}

static bool save(scope *s) {
  start_maps(s);
  if (s->unsaved_entries.count == 0)
    return true;
  if (!save_field(s, IMAGE) || !save_field(s, PREIMAGE) || !save_field(s, FORBIDDEN))
    return false;
  while (s->unsaved_entries.count > 0)
    entry_at(s, vector_pop_size(&s->unsaved_entries))->unsaved = 0;
  return true;
}

bool scope_save_permutation(scope *s, term_t permutation) {
  if (s->moved == 0)
    return PL_put_atom(permutation, syntax.identity);
  return save(s) && PL_cons_functor_v(permutation, syntax.perm2, s->maps + IMAGE);
}

bool scope_save_forbidden(scope *s, term_t names) {
  if (s->forbidden == 0)
    return PL_put_nil(names);
  return save(s) && PL_put_int64(names, (int64_t)s->forbidden) &&
         PL_cons_functor(names, syntax.names2, names, s->maps + FORBIDDEN);
}

bool scope_defer_forbidden(scope *s, term_t term) {
  call *c = s->call;
  if (s->forbidden == 0)
    return true;
  term_t names = call_take(c, 1);
  if (!names)
    return false;
  bool ok = scope_save_forbidden(s, names) && call_defer(c, syntax.fresh2, names, term, 0);
  c->top = names;
  return ok;
}
