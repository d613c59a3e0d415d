/* Growable arrays. A vector may start in a buffer of its owner, so that small calls never allocate.
 * Running out of memory raises a Prolog resource error. */
#ifndef NOMINAL_VECTOR_H
#define NOMINAL_VECTOR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

typedef struct {
  void *items;
  size_t count;
  size_t capacity;
  bool on_heap;
} vector;

#define VECTOR_IN(buffer) ((vector){(buffer), 0, sizeof(buffer) / sizeof *(buffer), false})
#define VECTOR_EMPTY ((vector){NULL, 0, 0, false})

/* calloc() that raises the resource error when it returns NULL. */
void *allocate_zeroed(size_t count, size_t item_size);

bool vector_reserve(vector *v, size_t capacity, size_t item_size);

/* Room for one more item, or NULL. Pointers to earlier items are invalid afterwards. */
static inline void *vector_push(vector *v, size_t item_size) {
  if (v->count == v->capacity && !vector_reserve(v, 2 * v->capacity + 16, item_size))
    return NULL;
  return (char *)v->items + item_size * v->count++;
}

static inline bool vector_push_size(vector *v, size_t value) {
  size_t *item = vector_push(v, sizeof *item);
  if (item)
    *item = value;
  return item != NULL;
}

static inline size_t vector_pop_size(vector *v) { return ((size_t *)v->items)[--v->count]; }

static inline void vector_free(vector *v) {
  if (v->on_heap)
    free(v->items);
}

#endif
