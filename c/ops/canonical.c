/* The canonical form: each binder becomes the first canonical name that captures nothing.
 *
 * The choice looks only at the free names of the abstraction, so a shared subterm has one result
 * for each way in which its own free names are renamed, and few names make few ways. Each is an
 * instance of its segment. Planning goes from the root down, and gives each step of an instance a
 * colour (the number of a canonical name) or a callee. Building then goes from the leaves up. */
#include "ops/hash.h"
#include "ops/predicates.h"
#include "walk/segments.h"

#include <stdio.h>
#include <string.h>

/* A canonical name is this and a decimal number: a generated name of a process that never runs. */
static const char name_prefix[] = "x$#000000000000";
enum { PREFIX_LENGTH = sizeof name_prefix - 1, MAX_DIGITS = 20, LARGE_PLAN = 1 << 20 };

#define NO_COLOUR SIZE_MAX

typedef struct {
  size_t segment;
  size_t arguments; /* where in `plans` the colours of its parameters are */
  size_t plan;      /* where its own start */
  size_t next;      /* one more than the previous instance of the same segment */
  bool changed;
} instance;

typedef struct {
  graph *g;
  segment_code code;
  size_t colours;   /* a power of two, enough for all names at once */
  size_t *next_use; /* a tree of maxima over each colour's next step, with leaves from `colours` */
  size_t *resume;   /* by step: the next use of its colour when its own chain has ended */
  size_t *last_instance; /* by segment: one more than an index into `instances` */
  vector instances;
  vector plans;
  word_table by_arguments;
  size_t work;
  term_t names, results; /* by colour, and by instance */
} renamer;

static size_t colour_of(const renamer *r, const graph_node *atom) {
  size_t length = 0;
  const char *text = PL_atom_nchars(atom->atom, &length);
  if (!text || length <= PREFIX_LENGTH || memcmp(text, name_prefix, PREFIX_LENGTH) != 0 ||
      (text[PREFIX_LENGTH] == '0' && length > PREFIX_LENGTH + 1))
    return NO_COLOUR;
  size_t colour = 0;
  for (size_t i = PREFIX_LENGTH; i < length; i++) {
    if (text[i] < '0' || text[i] > '9' || colour > graph_name_count(r->g))
      return NO_COLOUR;
    colour = 10 * colour + (size_t)(text[i] - '0');
  }
  return colour;
}

static void set_next_use(renamer *r, size_t colour, size_t next) {
  size_t *tree = r->next_use;
  size_t i = r->colours + colour;
  for (tree[i] = next; i > 1; i /= 2)
    tree[i / 2] = tree[i] > tree[i ^ 1] ? tree[i] : tree[i ^ 1];
}

static size_t first_colour_unused_before(const renamer *r, size_t end) {
  size_t i = 1;
  while (i < r->colours)
    i = r->next_use[2 * i] > end ? 2 * i : 2 * i + 1;
  return i - r->colours;
}

static instance *instance_at(const renamer *r, size_t index) {
  return (instance *)r->instances.items + index;
}

/* Finds or adds the instance whose arguments are at that place in `plans`. */
static bool instantiate(renamer *r, size_t callee, size_t arguments, size_t *index) {
  const size_t *plans = r->plans.items;
  size_t count = segment_at(&r->code, callee)->parameters;
  uint64_t key = hash_add(0, callee);
  for (size_t i = 0; i < count; i++)
    key = hash_add(key, plans[arguments + i]);
  key |= 1;
  for (const word_slot *slot; (slot = word_table_find(&r->by_arguments, key)); key += 2) {
    const instance *known = instance_at(r, *index = slot->value);
    if (known->segment == callee &&
        memcmp(plans + known->arguments, plans + arguments, count * sizeof *plans) == 0)
      return true;
  }
  *index = r->instances.count;
  instance *added = vector_push(&r->instances, sizeof *added);
  if (!added)
    return false;
  *added = (instance){callee, arguments, 0, r->last_instance[callee], false};
  r->last_instance[callee] = r->instances.count;
  return word_table_add(&r->by_arguments, key, *index);
}

/* Plans are about as large as the result, which has to fit on the stacks. */
static bool extend_plans(renamer *r, size_t count) {
  size_t needed = r->plans.count + count;
  int64_t limit = 0;
  if (needed > r->plans.capacity && needed > LARGE_PLAN) {
    atom_t flag = PL_new_atom("stack_limit");
    bool limited = PL_current_prolog_flag(flag, PL_INTEGER, &limit);
    PL_unregister_atom(flag);
    if (limited && needed > (uint64_t)limit / (4 * sizeof(size_t)))
      return PL_resource_error("memory");
  }
  if (needed > r->plans.capacity &&
      !vector_reserve(&r->plans, needed + r->plans.count, sizeof(size_t)))
    return false;
  r->plans.count = needed;
  return true;
}

/* Gives the step `to` a colour; NO_STEP ends the chain, and the colour goes back to its last owner.
 */
static void pass_colour(renamer *r, const instance *in, size_t to, size_t colour, size_t resume) {
  if (to != NO_STEP) {
    ((size_t *)r->plans.items)[in->plan + to - segment_at(&r->code, in->segment)->first_step] =
        colour;
    r->resume[to] = resume;
  }
  if (colour != NO_COLOUR)
    set_next_use(r, colour, to == NO_STEP ? resume : to);
}

static bool plan_instance(renamer *r, size_t index) {
  instance_at(r, index)->plan = r->plans.count;
  const instance in = *instance_at(r, index);
  const segment *s = segment_at(&r->code, in.segment);
  bool ok = extend_plans(r, s->steps);
  size_t *plans = r->plans.items;
  for (size_t i = 0; ok && i < s->parameters; i++)
    pass_colour(r, &in, segment_parameter(&r->code, s, i), plans[in.arguments + i], NO_STEP);
  for (size_t i = 0; ok && i < s->steps; i++) {
    const step *at = step_at(&r->code, s->first_step + i);
    size_t *planned = &plans[in.plan + i];
    if (at->kind == BIND_STEP) {
      *planned = first_colour_unused_before(r, at->other);
      pass_colour(r, &in, at->next, *planned, r->next_use[r->colours + *planned]);
    } else if (at->kind == USE_STEP) {
      pass_colour(r, &in, at->next, *planned, r->resume[s->first_step + i]);
    } else if (at->kind == CALL_STEP) {
      size_t arguments = in.plan + i - segment_at(&r->code, at->other)->parameters;
      ok = instantiate(r, at->other, arguments, planned);
    }
    ok = ok && call_poll(r->g->call, ++r->work);
  }
  return ok;
}

static bool plan(renamer *r) {
  size_t root = r->code.segments.count - 1;
  const segment *s = segment_at(&r->code, root);
  r->next_use = allocate_zeroed(2 * r->colours, sizeof(size_t));
  r->resume = r->next_use ? allocate_zeroed(r->code.steps.count, sizeof(size_t)) : NULL;
  r->last_instance = r->resume ? allocate_zeroed(root + 1, sizeof(size_t)) : NULL;
  if (!r->last_instance || !extend_plans(r, s->parameters + 1))
    return false;
  for (size_t i = 0; i < 2 * r->colours; i++)
    r->next_use[i] = NO_STEP;
  for (size_t i = 0; i < s->parameters; i++) {
    node_id atom = step_at(&r->code, segment_parameter(&r->code, s, i))->node;
    size_t colour = colour_of(r, graph_at(r->g, atom));
    ((size_t *)r->plans.items)[i] = colour < r->colours ? colour : NO_COLOUR;
  }
  size_t first = 0;
  bool ok = instantiate(r, root, 0, &first);
  for (size_t index = first; ok && index < r->instances.count; index++)
    ok = plan_instance(r, index);
  return ok;
}

/* Gives the reference that holds the name, or 0. */
static term_t canonical_name(const renamer *r, size_t colour) {
  term_t name = r->names + colour;
  if (!PL_is_integer(name))
    return name;
  char text[PREFIX_LENGTH + MAX_DIGITS + 1];
  int length = snprintf(text, sizeof text, "%s%zu", name_prefix, colour);
  return length > 0 && PL_put_atom_nchars(name, (size_t)length, text) ? name : 0;
}

static bool push(call *c, term_t term) {
  term_t top = term ? call_take(c, 1) : 0;
  return top && PL_put_term(top, term);
}

/* Runs a step. *changed_until is one more than the last step whose value is not the original. */
static bool build_step(renamer *r, size_t index, size_t planned, size_t *changed_until) {
  call *c = r->g->call;
  const step *at = step_at(&r->code, index);
  const graph_node *node = graph_at(r->g, at->node);
  term_t value = graph_term(r->g, at->node);
  bool changed = false;
  if (at->kind == BUILD_STEP) {
    functor_t functor = 0;
    term_t arguments = c->top -= node->arity;
    if (*changed_until > at->other)
      return call_take(c, 1) && PL_get_functor(value, &functor) &&
             PL_cons_functor_v(arguments, functor, arguments);
  } else if (at->kind == CALL_STEP) {
    c->top -= segment_at(&r->code, at->other)->parameters;
    changed = instance_at(r, planned)->changed;
    value = r->results + planned;
  } else if (at->kind != LEAF_STEP && planned != NO_COLOUR) {
    value = canonical_name(r, planned);
    changed = value && _PL_get_atomic(value) != node->atom;
  }
  if (changed)
    *changed_until = index + 1;
  return push(c, value);
}

static bool build_instance(renamer *r, size_t index) {
  call *c = r->g->call;
  instance *in = instance_at(r, index);
  const segment *s = segment_at(&r->code, in->segment);
  const size_t *planned = (size_t *)r->plans.items + in->plan;
  size_t changed_until = 0;
  for (size_t i = 0; i < s->steps; i++) {
    if (!call_poll(c, ++r->work) || !build_step(r, s->first_step + i, planned[i], &changed_until))
      return false;
  }
  in->changed = changed_until > 0;
  return PL_put_term(r->results + index, --c->top);
}

static bool build(renamer *r, term_t result) {
  r->names = call_take(r->g->call, r->colours + r->instances.count);
  r->results = r->names + r->colours;
  bool ok = r->names != 0;
  for (size_t colour = 0; ok && colour < r->colours; colour++)
    ok = PL_put_integer(r->names + colour, 0); /* not made yet */
  for (size_t callee = 0; ok && callee < r->code.segments.count; callee++) {
    for (size_t i = r->last_instance[callee]; ok && i > 0; i = instance_at(r, i - 1)->next)
      ok = build_instance(r, i - 1);
  }
  return ok && PL_unify(result, r->results);
}

/* Only binders and canonical names matter. Returns how many there are, or 0 if none is a binder. */
static size_t mark_names(const renamer *r, bool *matters) {
  const graph *g = r->g;
  size_t count = 0;
  bool binds = false;
  for (node_id id = 0; id < g->nodes.count; id++) {
    const graph_node *node = graph_at(g, id);
    if (is_renamable(node))
      binds = matters[graph_at(g, graph_child(g, node, 1))->name] = true;
  }
  for (size_t name = 0; binds && name < graph_name_count(g); name++) {
    if (colour_of(r, graph_at(g, graph_name_node(g, name))) != NO_COLOUR)
      matters[name] = true;
    count += matters[name];
  }
  return count;
}

static bool rename_binders(graph *g, node_id root, term_t result) {
  renamer r = {.g = g, .colours = 1};
  bool *matters = allocate_zeroed(graph_name_count(g), sizeof *matters);
  if (!matters)
    return false;
  size_t count = mark_names(&r, matters);
  while (r.colours < count)
    r.colours *= 2;
  word_table_init(&r.by_arguments);
  bool ok = count == 0
                ? PL_unify(result, graph_term(g, root))
                : segments_compile(&r.code, g, root, matters) && plan(&r) && build(&r, result);
  word_table_free(&r.by_arguments);
  vector_free(&r.plans);
  vector_free(&r.instances);
  free(r.last_instance);
  free(r.resume);
  free(r.next_use);
  segments_free(&r.code);
  free(matters);
  return ok;
}

static foreign_t pl_canonical_binders(term_t term, term_t canonical) {
  call c;
  graph g;
  node_id root = NO_NODE;
  if (!call_open(&c))
    return false;
  bool ok =
      graph_load(&g, &c, AS_NOMINAL_TERM, 1, &term, &root) && rename_binders(&g, root, canonical);
  graph_free(&g);
  call_close(&c);
  return ok;
}

void install_canonical(void) { REGISTER("canonical_binders", 2, pl_canonical_binders); }
