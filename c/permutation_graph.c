#include "predicates.h"

void install_permutation_graph(void) {}
