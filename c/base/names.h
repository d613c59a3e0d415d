/* Generated names.
 *
 * A generated name is a text atom, so that everything that stores or sends atoms can carry it:
 *
 *     hint  '$'  kind  process  serial
 *
 * `kind` is '$' for a name that the library made for itself and '#' for one that the program asked
 * for. `process` is 12 random digits, drawn anew in each process, and `serial` one or more digits;
 * digits are 0-9a-v. Stored terms hold this text: keep reading it. */
#ifndef NOMINAL_NAMES_H
#define NOMINAL_NAMES_H

#include <SWI-Prolog.h>
#include <stdbool.h>
#include <stdint.h>

typedef enum { LOCAL_NAME = '$', REQUESTED_NAME = '#' } name_kind;

void names_init(void);

/* Puts a new name in `term`. `hint` is a text atom; if it is generated, its own hint is used. */
bool put_new_name(term_t term, atom_t hint, name_kind kind);

/* False if the text atom `name` is not generated. Otherwise puts its hint in `hint`. */
bool get_generated_name(atom_t name, term_t hint, name_kind *kind);

/* Moments order the names of this process: each name is made at one of its own, above 0. */
uint64_t take_moment(void);
/* 0 for any atom that this process did not generate. */
uint64_t moment_of(atom_t atom);

#endif
