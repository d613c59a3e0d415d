#include "base/vector.h"

#include <SWI-Prolog.h>
#include <stdint.h>
#include <string.h>

void *allocate_zeroed(size_t count, size_t item_size) {
  void *items = calloc(count ? count : 1, item_size);
  if (!items)
    (void)!PL_resource_error("memory");
  return items;
}

bool vector_reserve(vector *v, size_t capacity, size_t item_size) {
  if (capacity <= v->capacity)
    return true;
  void *items = NULL;
  if (capacity <= SIZE_MAX / item_size)
    items = realloc(v->on_heap ? v->items : NULL, capacity * item_size);
  if (!items) {
    (void)!PL_resource_error("memory");
    return false;
  }
  if (!v->on_heap && v->count > 0)
    memcpy(items, v->items, v->count * item_size);
  v->items = items;
  v->capacity = capacity;
  v->on_heap = true;
  return true;
}
