#include "predicates.h"

void install_canonical(void) {}
