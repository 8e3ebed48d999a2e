/* The kinds of problem that models are built around. Each posts its variables and constraints. */
#ifndef TESTS_ORACLE_GENERATOR_SCENARIOS_H
#define TESTS_ORACLE_GENERATOR_SCENARIOS_H

#include "tests/oracle/generator/shapes.h"

typedef struct {
    Row variables; /* integers or Booleans */
    Row costs;     /* what the objective is made of; not empty */
    Goal goal;     /* the one that suits the costs */
    bool peak;     /* their maximum suits better than their sum */
} Scene;

typedef Scene Scenario(Builder *b);

/* selection.c */
Scenario knapsack, packing, colouring, set_family;
/* arrangement.c */
Scenario permutation, bare_channel, matrix, sequence;
/* schedule.c */
Scenario schedule;
/* encodings.c */
Scenario pairing, running_order, tabled_costs, crowded_resource, branching_costs, price_list, round_table;
/* symmetries.c */
Scenario ruler, strip, words, due_orders, sites, points, labels, lessons, long_table, machines, implications,
    wide_channel;

/* tours.c */
Scenario tour, giant_tour;
/* free_form.c */
Scenario mixture, tangle, signs, slack, boxes;

#endif
