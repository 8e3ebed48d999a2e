/* What it means for terms to be distinct, or to be the successors in a circuit. */
#ifndef VERIFY_NODE_CIRCUIT_H
#define VERIFY_NODE_CIRCUIT_H

#include "verify/node/node.h"

enum { LONGEST_CIRCUIT = 500 };

/* Node i has the label `first + i`. There are from 2 to LONGEST_CIRCUIT nodes. */
typedef struct {
    const Node *const *next;
    size_t count;
    int64_t first;
    bool is_partial; /* a subcircuit: a node that is its own successor is left out */
} Circuit;

/* Each of these appends conditions that together say what it is named after to `required`, and some that
 * follow from them to `implied`. */
void say_distinct(Dag *dag, const Node *const *items, size_t count, Nodes *required, Nodes *implied);
void say_circuit(Dag *dag, Circuit circuit, Nodes *required, Nodes *implied);
/* The successors are distinct labels, and each arc that does not lead to the origin raises `places` by 1.
 * Only a circuit has such places. Those that count its steps from the origin also meet what goes to
 * `counted`. */
void say_numbered(Dag *dag, Circuit circuit, const Node *const *places, size_t origin, Nodes *required,
                  Nodes *counted);

#endif
