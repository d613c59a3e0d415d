/* A term graph as straight-line code, for the algorithms that look at binders.
 *
 * The root and each shared compound start a segment, which lists the tree below it in postorder and
 * stops at the next shared compounds. It calls those as procedures, whose parameters are their free
 * names. Within a segment, the steps that stand for one name form a chain, so that nothing later
 * needs a scope.
 *
 * An abstraction with a variable in it cannot be renamed, and counts as an ordinary compound. */
#ifndef NOMINAL_SEGMENTS_H
#define NOMINAL_SEGMENTS_H

#include "walk/graph.h"

#define NO_STEP SIZE_MAX

typedef enum {
  LEAF_STEP,  /* pushes a term that no renaming changes */
  BIND_STEP,  /* pushes a binder */
  USE_STEP,   /* pushes a name */
  BUILD_STEP, /* pops the arguments of a compound, and pushes it */
  CALL_STEP   /* pops the free names of a shared compound, and pushes it */
} step_kind;

typedef struct {
  step_kind kind;
  node_id node;
  size_t next;  /* BIND, USE: the next use of the same name under the same binder, or NO_STEP */
  size_t other; /* BIND: the step that builds its abstraction; BUILD: its first step;
                   CALL: the segment */
} step;

typedef struct {
  size_t first_step, steps;
  size_t first_parameter, parameters;
} segment;

typedef struct {
  vector segments;   /* callees first, so the root is last */
  vector steps;      /* of all segments */
  vector parameters; /* the first step that uses each */
} segment_code;

/* `matters` tells by name number which atoms get USE steps; it must hold for all binders. The code
 * must be freed even if this fails. */
bool segments_compile(segment_code *code, graph *g, node_id root, const bool *matters);
void segments_free(segment_code *code);

static inline step *step_at(const segment_code *code, size_t index) {
  return (step *)code->steps.items + index;
}

static inline segment *segment_at(const segment_code *code, size_t index) {
  return (segment *)code->segments.items + index;
}

static inline size_t segment_parameter(const segment_code *code, const segment *s, size_t index) {
  return ((const size_t *)code->parameters.items)[s->first_parameter + index];
}

static inline bool is_renamable(const graph_node *node) {
  return node->kind == ABSTRACTION_NODE && node->ground;
}

#endif
