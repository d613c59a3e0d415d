#define _DEFAULT_SOURCE // NOLINT: asks the C library for getentropy()
#define _CRT_RAND_S     // NOLINT: and that of Windows for rand_s()

#include "base/names.h"

#include "base/vector.h"

#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>
#ifndef _WIN32
#include <pthread.h>
#include <sys/random.h>
#endif

enum { DIGIT_BITS = 5, PROCESS_DIGITS = 12, MAX_SERIAL_DIGITS = 13, SHORT_NAME = 64 };
enum { MAX_SUFFIX = 2 + PROCESS_DIGITS + MAX_SERIAL_DIGITS };

static const char digits[] = "0123456789abcdefghijklmnopqrstuv";
static char process[PROCESS_DIGITS];
static _Atomic uint64_t next_serial;

static bool draw_random(uint64_t *bits) {
#ifdef _WIN32
  unsigned int low = 0, high = 0;
  bool drawn = rand_s(&low) == 0 && rand_s(&high) == 0;
  *bits = (uint64_t)high << 32 | low;
  return drawn;
#else
  return getentropy(bits, sizeof *bits) == 0;
#endif
}

static void draw_process_digits(void) {
  uint64_t bits = 0;
  if (!draw_random(&bits))
    bits = ((uint64_t)time(NULL) << 30 ^ (uint64_t)clock()) ^ (uint64_t)getpid() << 38;
  for (size_t i = 0; i < PROCESS_DIGITS; i++, bits >>= DIGIT_BITS)
    process[i] = digits[bits % (1U << DIGIT_BITS)];
}

void names_init(void) {
  draw_process_digits();
#ifndef _WIN32
  (void)pthread_atfork(NULL, NULL, draw_process_digits);
#endif
}

/* An atom's text is either Latin-1 or wide. */
typedef struct {
  const char *narrow;
  const pl_wchar_t *wide;
  size_t length;
} text;

static text text_of(atom_t atom) {
  text t = {NULL, NULL, 0};
  t.narrow = PL_atom_nchars(atom, &t.length);
  if (!t.narrow)
    t.wide = PL_atom_wchars(atom, &t.length);
  return t;
}

static long character(const text *t, size_t i) {
  return t->narrow ? (long)(unsigned char)t->narrow[i] : (long)t->wide[i];
}

static bool is_digit(long c) { return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'v'); }

/* The length of the text without the suffix of a generated name. */
static size_t hint_length(const text *t) {
  size_t start = t->length;
  while (start > 0 && is_digit(character(t, start - 1)))
    start--;
  size_t count = t->length - start;
  if (start < 2 || count <= PROCESS_DIGITS || count > PROCESS_DIGITS + MAX_SERIAL_DIGITS)
    return t->length;
  long kind = character(t, start - 1);
  bool marked = character(t, start - 2) == '$' && (kind == LOCAL_NAME || kind == REQUESTED_NAME);
  return marked ? start - 2 : t->length;
}

uint64_t take_moment(void) {
  return atomic_fetch_add_explicit(&next_serial, 1, memory_order_relaxed) + 1;
}

static size_t write_suffix(char *suffix, name_kind kind) {
  uint64_t serial = take_moment() - 1;
  size_t length = 2 + PROCESS_DIGITS + 1;
  for (uint64_t rest = serial >> DIGIT_BITS; rest; rest >>= DIGIT_BITS)
    length++;
  suffix[0] = '$';
  suffix[1] = (char)kind;
  memcpy(suffix + 2, process, PROCESS_DIGITS);
  for (size_t i = length; i > 2 + PROCESS_DIGITS; i--, serial >>= DIGIT_BITS)
    suffix[i - 1] = digits[serial % (1U << DIGIT_BITS)];
  return length;
}

/* The first `length` characters of `t`, then `suffix`. */
static bool put_joined(term_t term, const text *t, size_t length, const char *suffix,
                       size_t suffix_length) {
  pl_wchar_t *joined = allocate_zeroed(length + suffix_length, sizeof *joined);
  if (!joined)
    return false;
  for (size_t i = 0; i < length; i++)
    joined[i] = (pl_wchar_t)character(t, i);
  for (size_t i = 0; i < suffix_length; i++)
    joined[length + i] = (pl_wchar_t)suffix[i];
  bool ok = PL_put_variable(term) && PL_unify_wchars(term, PL_ATOM, length + suffix_length, joined);
  free(joined);
  return ok;
}

bool put_new_name(term_t term, atom_t hint, name_kind kind) {
  char name[SHORT_NAME + MAX_SUFFIX];
  text t = text_of(hint);
  size_t length = hint_length(&t);
  if (!t.narrow || length > SHORT_NAME)
    return put_joined(term, &t, length, name, write_suffix(name, kind));
  memcpy(name, t.narrow, length);
  return PL_put_atom_nchars(term, length + write_suffix(name + length, kind), name);
}

bool get_generated_name(atom_t name, term_t hint, name_kind *kind) {
  text t = text_of(name);
  size_t length = hint_length(&t);
  if (length == t.length)
    return false;
  *kind = (name_kind)character(&t, length + 1);
  return put_joined(hint, &t, length, "", 0);
}

uint64_t moment_of(atom_t atom) {
  text t = text_of(atom);
  if (!t.narrow && !t.wide)
    return 0;
  size_t i = hint_length(&t) + 2;
  if (i > t.length)
    return 0;
  for (size_t digit = 0; digit < PROCESS_DIGITS; digit++, i++) {
    if (character(&t, i) != process[digit])
      return 0;
  }
  uint64_t serial = 0;
  for (; i < t.length; i++) {
    long c = character(&t, i);
    serial = serial << DIGIT_BITS | (uint64_t)(c <= '9' ? c - '0' : c - 'a' + 10);
  }
  return serial + 1;
}
