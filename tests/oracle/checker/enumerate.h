/* All solutions of an instance, by backtracking. */
#ifndef TESTS_ORACLE_CHECKER_ENUMERATE_H
#define TESTS_ORACLE_CHECKER_ENUMERATE_H

#include "tests/oracle/checker/schedule.h"

/* A variable that neither a domain nor a definition bounds is only tried this far from 0. */
enum { WINDOW = 24 };

typedef enum { SEARCH_EXHAUSTED, SEARCH_STOPPED, SEARCH_TOO_LONG } SearchEnd;

typedef struct {
    Instance *instance;
    Schedule schedule;
    uint64_t *conflicts; /* per step: the earlier steps that its failures depend on */
    int64_t nodes_left;  /* over all runs */
    Integers *found;     /* gets a value per Decl for each solution, unless it is NULL */
    size_t wanted;       /* the search stops when this many more solutions are found */
} Search;

/* The memory belongs to the instance. */
Search search_prepare(Instance *instance, size_t pinned, int64_t nodes);
SearchEnd search_run(Search *search, Integers *found, size_t wanted);

#endif
