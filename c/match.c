#include "predicates.h"

void install_match(void) {}
