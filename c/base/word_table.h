/* A hash table from Prolog words (atom handles, term addresses) to indices. Zero is no key. */
#ifndef NOMINAL_WORD_TABLE_H
#define NOMINAL_WORD_TABLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  uint64_t key;
  size_t value;
} word_slot;

enum { WORD_TABLE_SMALL = 16 };

/* Open addressing, at most half full. Not to be moved once used: `slots` may point at `small`. */
typedef struct {
  word_slot *slots;
  size_t count;
  size_t mask;
  word_slot small[WORD_TABLE_SMALL];
} word_table;

static inline void word_table_init(word_table *table) {
  table->slots = NULL;
  table->count = 0;
  table->mask = 0;
}

static inline word_slot *word_table_probe(const word_table *table, uint64_t key) {
  size_t i = (size_t)((key * UINT64_C(0x9E3779B97F4A7C15)) >> 32) & table->mask;
  while (table->slots[i].key != key && table->slots[i].key != 0)
    i = (i + 1) & table->mask;
  return &table->slots[i];
}

/* The slot of `key`, or NULL. */
static inline const word_slot *word_table_find(const word_table *table, uint64_t key) {
  if (table->count == 0)
    return NULL;
  const word_slot *slot = word_table_probe(table, key);
  return slot->key ? slot : NULL;
}

/* `key` must be absent. */
bool word_table_add(word_table *table, uint64_t key, size_t value);
void word_table_free(word_table *table);

#endif
