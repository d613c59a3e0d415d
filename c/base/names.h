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

typedef enum { LOCAL_NAME = '$', REQUESTED_NAME = '#' } name_kind;

void names_init(void);

/* Puts a new name in `term`. `hint` is a text atom; if it is generated, its own hint is used. */
bool put_new_name(term_t term, atom_t hint, name_kind kind);

/* False if the text atom `name` is not generated. Otherwise puts its hint in `hint`. */
bool get_generated_name(atom_t name, term_t hint, name_kind *kind);

/* `name` was made after the generated name `moment`, by the same process. */
bool is_made_since(atom_t moment, atom_t name);

#endif
