#include "base/word_table.h"

#include "base/vector.h"

#include <string.h>

static bool grow(word_table *table) {
  word_slot *old = table->slots;
  if (!old) {
    memset(table->small, 0, sizeof table->small);
    table->slots = table->small;
    table->mask = WORD_TABLE_SMALL - 1;
    return true;
  }
  size_t old_size = table->mask + 1;
  word_slot *slots = allocate_zeroed(2 * old_size, sizeof *slots);
  if (!slots)
    return false;
  table->slots = slots;
  table->mask = 2 * old_size - 1;
  for (size_t i = 0; i < old_size; i++) {
    if (old[i].key)
      *word_table_probe(table, old[i].key) = old[i];
  }
  if (old != table->small)
    free(old);
  return true;
}

bool word_table_add(word_table *table, uint64_t key, size_t value) {
  if (2 * table->count >= table->mask && !grow(table))
    return false;
  *word_table_probe(table, key) = (word_slot){key, value};
  table->count++;
  return true;
}

void word_table_free(word_table *table) {
  if (table->slots && table->slots != table->small)
    free(table->slots);
}
