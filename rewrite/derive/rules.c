#include "rewrite/derive/rules.h"

static const struct {
    const char *name;
    const char *description;
} RULES[RULE_COUNT] = {
    [RULE_UNCHANGED] = {"unchanged", "the mapping takes a constraint to itself (Table 3)"},
    [RULE_SUBSUMED] = {"subsumed", "the mapping takes a constraint to another of the model (Example 7)"},
    [RULE_DOMAIN] = {"domain", "a moved variable must stay inside its domain"},
    [RULE_IMAGE] = {"image", "the mapped constraint itself is the condition (Table 4)"},
    [RULE_LINEAR] = {"linear", "a sum must not move towards its bound (Table 5, Example 8)"},
    [RULE_MONOTONE] = {"monotone", "an argument may only move the way that is safe (Definition 1, Table 5)"},
    [RULE_ELEMENT] = {"element", "an array entry matters only if the index selects it (Table 5)"},
    [RULE_ALL_DIFFERENT] = {"all_different", "new values must differ from those that stay"},
    [RULE_RESOURCE_SHIFT] = {"resource_shift",
                             "a task can move one step unless another touches it (Example 12)"},
    [RULE_SAME_ARGUMENTS] = {"same_arguments", "the arguments must keep their values (Table 5)"},
    [RULE_CANCELLATION] = {"cancellation", "the objective is compared by the terms that change (Example 3)"},
    [RULE_PIECEWISE] = {"piecewise", "a minimum or maximum is compared term by term (section 3.4)"},
    [RULE_TIE_BREAK] = {"tie_break",
                        "at equal objective, using less of a capacity or a limit is better (Example 10)"},
    [RULE_LEX] = {"lex", "remaining ties go to the solution that the search meets first (section 4)"},
    [RULE_CHANNEL] = {"channel", "which of two values comes first is read off the inverse (Example 11)"},
    [RULE_DISTINCT] = {"distinct", "two variables of an all-different are never equal (Example 9)"},
    [RULE_BOUNDS] = {"bounds", "a condition is simplified by what the model says of the same term"},
    [RULE_TRANSITIVITY] = {"transitivity", "a comparison follows from others and the model's (Example 11)"},
    [RULE_TABULATION] = {"tabulation", "conditions on a few small domains are enumerated (Example 13)"},
    [RULE_VALUE_MOVE] = {"value_move",
                         "bounds on the change of every term hold whatever the other variables are"},
    [RULE_OBJECTIVE_BOUND] = {"objective_bound",
                              "a better objective cannot pass the bound on its worse side"},
    [RULE_DUAL_OBJECTIVE] = {"dual_objective",
                             "the objective of a permutation is compared over its inverse (Example 9)"},
    [RULE_PREFIX_COUNT] = {"prefix_count",
                           "what the later places of a permutation hold is read off the earlier ones"},
    [RULE_WITHIN_DOMAINS] = {"within_domains",
                             "on the values that stay in their domains, constraints only change places"},
    [RULE_LOST_LITERAL] = {"lost_literal",
                           "a clause can break only where the mapping makes one of its literals false"},
    [RULE_RESOURCE_MIRROR] = {"resource_mirror",
                              "tasks or boxes that are all mirrored alike overlap as before"},
    [RULE_START] = {"start", "a solution with the values of a warm start is never cut"},
    [RULE_REVERSAL] = {"reversal", "arcs that are the same in both directions can be reversed (2-opt)"},
    [RULE_ROUTE_EXCHANGE] = {"route_exchange",
                             "a giant tour stays one when two vehicles exchange their routes"},
    [RULE_SAME_ROWS] = {"same_rows", "the mapping takes each row of a table to a row of it"},
    [RULE_ROW_CONTENTS] = {"row_contents",
                           "a swap between rows of interchangeable places is stated on what they contain"},
};

const char *rule_name(Rule rule) {
    return RULES[rule].name;
}

const char *rule_description(Rule rule) {
    return RULES[rule].description;
}
