/* Marks let a walk in Prolog see which subterms are shared; see prolog/nominal/base/marks.pl. */
#ifndef NOMINAL_MARKS_H
#define NOMINAL_MARKS_H

void install_marks(void);

#endif
