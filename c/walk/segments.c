#include "walk/segments.h"

/* A compound whose first `done` arguments have their steps. */
typedef struct {
  node_id id;
  size_t done;
  size_t first_step;
  size_t shadowed; /* for an abstraction: what `latest` held for its binder */
} frame;

typedef struct {
  segment_code *code;
  graph *g;
  const bool *matters;
  size_t first_step; /* of the segment being compiled */
  size_t *latest; /* by name: one more than the last step of its chain, maybe in an old segment */
  size_t *segment_of; /* by shared node */
  vector frames;
} compiler;

static bool emit(compiler *k, step_kind kind, node_id id, size_t other) {
  step *s = vector_push(&k->code->steps, sizeof *s);
  if (s)
    *s = (step){kind, id, NO_STEP, other};
  return s && call_poll(k->g->call, k->code->steps.count);
}

static bool emit_use(compiler *k, node_id atom) {
  size_t *latest = &k->latest[graph_at(k->g, atom)->name];
  size_t here = k->code->steps.count;
  if (*latest > k->first_step)
    step_at(k->code, *latest - 1)->next = here;
  else if (!vector_push_size(&k->code->parameters, here))
    return false;
  *latest = here + 1;
  return emit(k, USE_STEP, atom, 0);
}

static bool emit_call(compiler *k, node_id id) {
  const segment *callee = segment_at(k->code, k->segment_of[id]);
  for (size_t i = 0; i < callee->parameters; i++) {
    if (!emit_use(k, step_at(k->code, segment_parameter(k->code, callee, i))->node))
      return false;
  }
  return emit(k, CALL_STEP, id, k->segment_of[id]);
}

static size_t *latest_of_binder(const compiler *k, const graph_node *abstraction) {
  return &k->latest[graph_at(k->g, graph_child(k->g, abstraction, 1))->name];
}

static bool open_frame(compiler *k, node_id id) {
  const graph_node *node = graph_at(k->g, id);
  frame *f = vector_push(&k->frames, sizeof *f);
  if (!f)
    return false;
  *f = (frame){id, 0, k->code->steps.count, 0};
  if (!is_renamable(node))
    return true;
  f->done = 1;
  f->shadowed = *latest_of_binder(k, node);
  *latest_of_binder(k, node) = f->first_step + 1;
  return emit(k, BIND_STEP, graph_child(k->g, node, 1), 0);
}

static bool close_frame(compiler *k, frame f) {
  const graph_node *node = graph_at(k->g, f.id);
  if (is_renamable(node)) {
    step_at(k->code, f.first_step)->other = k->code->steps.count;
    *latest_of_binder(k, node) = f.shadowed;
  }
  return emit(k, BUILD_STEP, f.id, f.first_step);
}

static bool starts_segment(const graph_node *node) { return node->arity > 0 && node->parents > 1; }

static bool advance(compiler *k) {
  frame *f = (frame *)k->frames.items + k->frames.count - 1;
  const graph_node *node = graph_at(k->g, f->id);
  if (f->done == node->arity) {
    k->frames.count--;
    return close_frame(k, *f);
  }
  node_id id = graph_child(k->g, node, ++f->done);
  const graph_node *child = graph_at(k->g, id);
  if (child->arity > 0)
    return starts_segment(child) ? emit_call(k, id) : open_frame(k, id);
  if (child->kind == ATOM_NODE && k->matters[child->name] && !is_dict_label(node->atom, f->done))
    return emit_use(k, id);
  return emit(k, LEAF_STEP, id, 0);
}

static bool compile_segment(compiler *k, node_id id) {
  segment_code *code = k->code;
  size_t first_parameter = code->parameters.count;
  k->first_step = code->steps.count;
  bool ok = open_frame(k, id);
  while (ok && k->frames.count > 0)
    ok = advance(k);
  k->segment_of[id] = code->segments.count;
  segment *s = ok ? vector_push(&code->segments, sizeof *s) : NULL;
  if (s)
    *s = (segment){k->first_step, code->steps.count - k->first_step, first_parameter,
                   code->parameters.count - first_parameter};
  return s != NULL;
}

bool segments_compile(segment_code *code, graph *g, node_id root, const bool *matters) {
  *code = (segment_code){VECTOR_EMPTY, VECTOR_EMPTY, VECTOR_EMPTY};
  compiler k = {code, g, matters, 0, NULL, NULL, VECTOR_EMPTY};
  node_id *order = graph_order(g);
  k.latest = order ? allocate_zeroed(graph_name_count(g), sizeof *k.latest) : NULL;
  k.segment_of = k.latest ? allocate_zeroed(g->nodes.count, sizeof *k.segment_of) : NULL;
  bool ok = k.segment_of != NULL;
  for (size_t i = g->nodes.count; ok && i > 0; i--) {
    if (order[i - 1] == root || starts_segment(graph_at(g, order[i - 1])))
      ok = compile_segment(&k, order[i - 1]);
  }
  vector_free(&k.frames);
  free(k.segment_of);
  free(k.latest);
  free(order);
  return ok;
}

void segments_free(segment_code *code) {
  vector_free(&code->segments);
  vector_free(&code->steps);
  vector_free(&code->parameters);
}
