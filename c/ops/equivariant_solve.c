/* Permutation graphs: section 3 of Cheney, "Equivariant Unification".
 *
 * The vertices are variables, numbered from 0, and after them names. No rule derives an equality
 * from a freshness edge, so the normal form is reached in two passes. The first collapses equal
 * vertices until each permutation is an injective function. The second carries freshness edges
 * along permutation edges. The graph is satisfiable unless two names collapse, or the ends of a
 * freshness edge do.
 *
 * Freshness between two names is left implicit, so a graph with few variables stays small. */
#include "base/bit_set.h"
#include "base/functors.h"
#include "base/vector.h"
#include "base/word_table.h"
#include "ops/predicates.h"

enum { POLL_STRIDE = 4096 };

typedef struct {
  size_t from, to;
  size_t label; /* of an arrow: twice the permutation's number, plus 1 for its inverse */
  size_t next;  /* 1 + the next arrow from the same vertex, or 0 */
} edge;

typedef struct {
  size_t parent;     /* in the union-find forest, where a name is always a root */
  size_t arrows;     /* 1 + the first arrow from here, or 0 */
  size_t degree;     /* at least the length of that list */
  bit_set *apart;    /* the neighbours by a freshness edge */
  bit_set *unspread; /* those that the arrows have yet to carry */
} vertex;

typedef struct {
  size_t variables, labels, steps;
  vector names; /* atom_t */
  word_table name_numbers;
  vector same, apart, arrows, questions; /* edge */
  vertex *vertices;
  bit_set **domains; /* for each label */
  word_table images; /* the target of each label and vertex */
  vector agenda;     /* the vertices with something unspread */
} pgraph;

static size_t vertex_count(const pgraph *g) { return g->variables + g->names.count; }
static bool is_name(const pgraph *g, size_t v) { return v >= g->variables; }
static edge *edge_at(const vector *edges, size_t index) { return (edge *)edges->items + index; }
static bool poll(pgraph *g) { return ++g->steps % POLL_STRIDE != 0 || PL_handle_signals() >= 0; }

static bool add_edge(vector *edges, size_t from, size_t to, size_t label) {
  edge *added = vector_push(edges, sizeof *added);
  if (added)
    *added = (edge){from, to, label, 0};
  return added != NULL;
}

static bool read_vertex(pgraph *g, term_t term, size_t *v) {
  atom_t name = 0;
  if (!PL_get_atom(term, &name))
    return PL_get_size_ex(term, v) && (*v < g->variables || PL_domain_error("vertex", term));
  const word_slot *known = word_table_find(&g->name_numbers, name);
  *v = known ? known->value : vertex_count(g);
  if (known)
    return true;
  atom_t *added = vector_push(&g->names, sizeof *added);
  if (added)
    *added = name;
  return added && word_table_add(&g->name_numbers, name, *v);
}

static bool read_edges(pgraph *g, term_t list, vector *edges, size_t label) {
  term_t rest = PL_copy_term_ref(list);
  term_t pair = rest ? PL_new_term_refs(2) : 0;
  term_t end = pair + 1;
  bool ok = pair != 0;
  while (ok && PL_get_list(rest, pair, rest)) {
    size_t from = 0;
    size_t to = 0;
    ok = (PL_is_functor(pair, syntax.pair2) || PL_type_error("pair", pair)) &&
         PL_get_arg(1, pair, end) && read_vertex(g, end, &from) && PL_get_arg(2, pair, end) &&
         read_vertex(g, end, &to) && add_edge(edges, from, to, label) && poll(g);
  }
  return ok && PL_get_nil_ex(rest);
}

static bool read_permutations(pgraph *g, term_t list) {
  term_t rest = PL_copy_term_ref(list);
  term_t edges = rest ? PL_new_term_ref() : 0;
  bool ok = edges != 0;
  for (; ok && PL_get_list(rest, edges, rest); g->labels += 2)
    ok = read_edges(g, edges, &g->arrows, g->labels);
  for (size_t i = g->arrows.count; ok && i-- > 0;) {
    edge forward = *edge_at(&g->arrows, i);
    ok = add_edge(&g->arrows, forward.to, forward.from, forward.label + 1);
  }
  return ok && PL_get_nil_ex(rest);
}

static size_t find(pgraph *g, size_t v) {
  while (g->vertices[v].parent != v)
    v = g->vertices[v].parent = g->vertices[g->vertices[v].parent].parent;
  return v;
}

static uint64_t arrow_key(const pgraph *g, size_t label, size_t from) {
  return (uint64_t)label * vertex_count(g) + from + 1;
}

/* A second arrow with one label from one vertex is not kept: it makes the two targets equal. */
static bool attach_arrow(pgraph *g, size_t index, size_t from) {
  edge *arrow = edge_at(&g->arrows, index);
  uint64_t key = arrow_key(g, arrow->label, from);
  const word_slot *other = word_table_find(&g->images, key);
  if (other)
    return add_edge(&g->same, other->value, arrow->to, 0);
  arrow->next = g->vertices[from].arrows;
  g->vertices[from].arrows = index + 1;
  g->vertices[from].degree++;
  return word_table_add(&g->images, key, arrow->to) && poll(g);
}

static bool merge(pgraph *g, size_t v, size_t w) {
  if (v == w)
    return true;
  if (is_name(g, v) && is_name(g, w))
    return false;
  bool v_stays = is_name(g, v) || (!is_name(g, w) && g->vertices[v].degree > g->vertices[w].degree);
  size_t kept = v_stays ? v : w;
  vertex *solved = &g->vertices[v_stays ? w : v];
  solved->parent = kept;
  while (solved->arrows) {
    size_t index = solved->arrows - 1;
    solved->arrows = edge_at(&g->arrows, index)->next;
    if (!attach_arrow(g, index, kept))
      return false;
  }
  return true;
}

static bool collapse(pgraph *g) {
  for (size_t v = 0; v < vertex_count(g); v++)
    g->vertices[v].parent = v;
  bool ok = true;
  for (size_t i = 0; ok && i < g->arrows.count; i++)
    ok = attach_arrow(g, i, edge_at(&g->arrows, i)->from);
  while (ok && g->same.count > 0) {
    edge equal = *edge_at(&g->same, --g->same.count);
    ok = merge(g, find(g, equal.from), find(g, equal.to)) && poll(g);
  }
  return ok;
}

static bool are_apart(const pgraph *g, size_t v, size_t w) {
  return is_name(g, v) && is_name(g, w) ? v != w : bit_set_has(g->vertices[v].apart, w);
}

static bool add_neighbour(pgraph *g, size_t v, size_t neighbour) {
  vertex *at = &g->vertices[v];
  if (!bit_set_put(&at->apart, neighbour, true, vertex_count(g)))
    return false;
  return !at->arrows || ((at->unspread || vector_push_size(&g->agenda, v)) &&
                         bit_set_put(&at->unspread, neighbour, true, vertex_count(g)));
}

static bool set_apart(pgraph *g, size_t v, size_t w) {
  return v != w && (are_apart(g, v, w) || (add_neighbour(g, v, w) && add_neighbour(g, w, v)));
}

/* The source of `arrow` is apart from `others`, itself excepted; so is its target from theirs. */
static bool carry(pgraph *g, size_t from, const edge *arrow, bit_set *others) {
  bit_set *mapped = NULL;
  bool ok = bit_set_unite(&mapped, others) && bit_set_intersect(&mapped, g->domains[arrow->label]);
  for (size_t v = bit_set_next(mapped, 0); ok && v != SIZE_MAX; v = bit_set_next(mapped, v + 1)) {
    size_t image = word_table_probe(&g->images, arrow_key(g, arrow->label, v))->value;
    ok = (v == from || set_apart(g, find(g, arrow->to), find(g, image))) && poll(g);
  }
  bit_set_release(&mapped);
  return ok && poll(g);
}

/* Two names with names as images give nothing new, so only arrows to variables are followed. */
static bool carry_from_names(pgraph *g) {
  bit_set *names = NULL;
  bool ok = true;
  for (size_t v = g->variables; ok && v < vertex_count(g); v++)
    ok = bit_set_put(&names, v, true, vertex_count(g));
  for (size_t i = 0; ok && i < g->arrows.count; i++) {
    const edge *arrow = edge_at(&g->arrows, i);
    size_t from = find(g, arrow->from);
    if (is_name(g, from) && !is_name(g, find(g, arrow->to)))
      ok = carry(g, from, arrow, names);
  }
  bit_set_release(&names);
  return ok;
}

static bool spread_freshness(pgraph *g) {
  bool ok = true;
  for (size_t i = 0; ok && i < g->arrows.count; i++) {
    const edge *arrow = edge_at(&g->arrows, i);
    ok = bit_set_put(&g->domains[arrow->label], find(g, arrow->from), true, vertex_count(g));
  }
  for (size_t i = 0; ok && i < g->apart.count; i++) {
    const edge *fresh = edge_at(&g->apart, i);
    ok = set_apart(g, find(g, fresh->from), find(g, fresh->to)) && poll(g);
  }
  ok = ok && carry_from_names(g);
  while (ok && g->agenda.count > 0) {
    size_t v = vector_pop_size(&g->agenda);
    bit_set *others = g->vertices[v].unspread;
    g->vertices[v].unspread = NULL;
    for (size_t next = g->vertices[v].arrows; ok && next;) {
      const edge *arrow = edge_at(&g->arrows, next - 1);
      ok = carry(g, v, arrow, others);
      next = arrow->next;
    }
    bit_set_release(&others);
  }
  return ok;
}

static bool normalise(pgraph *g) {
  g->vertices = allocate_zeroed(vertex_count(g) + 1, sizeof *g->vertices);
  g->domains = g->vertices ? (bit_set **)allocate_zeroed(g->labels + 1, sizeof(bit_set *)) : NULL;
  return g->domains && collapse(g) && spread_freshness(g);
}

static bool unify_values(pgraph *g, term_t list) {
  term_t rest = PL_copy_term_ref(list);
  term_t value = rest ? PL_new_term_ref() : 0;
  bool ok = value != 0;
  for (size_t v = 0; ok && v < g->variables; v++) {
    size_t root = find(g, v);
    ok = PL_unify_list(rest, value, rest) &&
         (is_name(g, root) ? PL_unify_atom(value, ((atom_t *)g->names.items)[root - g->variables])
                           : PL_unify_uint64(value, root));
  }
  return ok && PL_unify_nil(rest);
}

static bool unify_answers(pgraph *g, term_t list) {
  term_t rest = PL_copy_term_ref(list);
  term_t answer = rest ? PL_new_term_ref() : 0;
  bool ok = answer != 0;
  for (size_t i = 0; ok && i < g->questions.count; i++) {
    const edge *question = edge_at(&g->questions, i);
    ok = PL_unify_list(rest, answer, rest) &&
         PL_unify_bool(answer, are_apart(g, find(g, question->from), find(g, question->to)));
  }
  return ok && PL_unify_nil(rest);
}

static void pgraph_free(pgraph *g) {
  for (size_t v = 0; g->vertices && v < vertex_count(g); v++) {
    bit_set_release(&g->vertices[v].apart);
    bit_set_release(&g->vertices[v].unspread);
  }
  for (size_t label = 0; g->domains && label < g->labels; label++)
    bit_set_release(&g->domains[label]);
  free(g->vertices);
  free((void *)g->domains);
  word_table_free(&g->name_numbers);
  word_table_free(&g->images);
  vector_free(&g->names);
  vector_free(&g->same);
  vector_free(&g->apart);
  vector_free(&g->arrows);
  vector_free(&g->questions);
  vector_free(&g->agenda);
}

static foreign_t pl_normal_graph(term_t variables, term_t same, term_t apart, term_t permutations,
                                 term_t questions, term_t values, term_t answers) {
  pgraph g = {0};
  bool ok = PL_get_size_ex(variables, &g.variables) && read_edges(&g, same, &g.same, 0) &&
            read_edges(&g, apart, &g.apart, 0) && read_permutations(&g, permutations) &&
            read_edges(&g, questions, &g.questions, 0) && normalise(&g) &&
            unify_values(&g, values) && unify_answers(&g, answers);
  pgraph_free(&g);
  return ok;
}

void install_equivariant_solve(void) { REGISTER("normal_graph", 7, pl_normal_graph); }
