name(nominal).
title('Names and binders: nominal unification and binder-aware clauses').
version('0.2.0').
keywords([nominal, unification, binders, 'alpha-equivalence', freshness, constraints]).
pack_version(2).
requires(prolog >= '9.0.4').
