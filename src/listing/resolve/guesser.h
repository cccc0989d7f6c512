// What arguments.c, instances.c and initialisers.c share as they stand in for a driver.
#ifndef LISTING_RESOLVE_GUESSER_H
#define LISTING_RESOLVE_GUESSER_H

#include "listing/resolve/resolver.h"

typedef struct {
    Resolver *resolver;
    Table made; // the variables declared here, by the name of their type or parameter
    int depth;
} Guesser;

// arguments.c
Syntax *guesser_name(Resolver *r, Syntax *variable);
// A global like `model`, which the set-up makes.
Syntax *guesser_declare(Guesser *g, const char *key, Syntax model);
// `kind` is the thread's own id, the other's, or their count.
Syntax *guess_id(Resolver *r, SyntaxKind kind, Syntax *parameter);
// It is named like register().
bool is_enrolment(const Syntax *routine);

// instances.c
Syntax *instance_of(Guesser *g, Syntax *class);
Syntax *guess_reference(Guesser *g, Syntax *parameter);
Syntax *passed_global(const Resolver *r, const Syntax *parameter);

// initialisers.c
// A value that nothing tells, or the one case of it that is judged as a last resort.
Syntax *guess_unknown(Resolver *r, const Syntax *parameter);
Syntax *guess_setup_arguments(Guesser *g, Syntax *routine, bool is_thread);
void call_initialisers(Guesser *g);

#endif
