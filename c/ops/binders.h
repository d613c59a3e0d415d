#ifndef NOMINAL_BINDERS_H
#define NOMINAL_BINDERS_H

void install_binders(void);

#endif
