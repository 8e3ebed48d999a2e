/* Every tuned number. None of them bears on what is true: any values give a right output.
 *
 * A row is X(name, least, most, values, meaning). `values` is ALWAYS(value), or BY_EFFORT with one for each
 * --effort. `--tune name=value,...` overrides them for one run. Shares are out of CERTAIN, a cost is about
 * one for each operand of each propagator, and work is counted as in Store.work. */
#ifndef REWRITE_SELECT_TUNING_H
#define REWRITE_SELECT_TUNING_H

#include "base/text.h"

#include <stdbool.h>

enum { CERTAIN = 1024, EFFORTS = 4 };

#define ALWAYS(value) BY_EFFORT(value, value, value, value)
#define BY_EFFORT(...) (__VA_ARGS__)
#define MUCH 4000000000

/* clang-format off */
#define TUNING_TABLE(X) \
    /* Budgets of the families */ \
    X(total_work,        0, MUCH,    BY_EFFORT(2000000, 8000000, 32000000, 128000000), "work for all families") \
    X(work_per_edge,     0, 4096,    BY_EFFORT(2, 8, 32, 128), "more work for each edge between terms") \
    X(stall_limit,       0, MUCH,    BY_EFFORT(150000, 600000, 2400000, 9600000), "work of a family without a result") \
    X(stall_divisor,     1, 1024,    ALWAYS(8), "divides the work for edges that is added to the stall limit") \
    X(symmetry_divisor,  1, 16,      ALWAYS(3), "divides the work that is left into a family's, for symmetries") \
    X(family_divisor,    1, 16,      ALWAYS(2), "the same for other mappings") \
    X(reversal_cells,    0, MUCH,    BY_EFFORT(100000, 1500000, 9000000, 36000000), "pairs of arcs looked at for 2-opt") \
    /* Forms of conditions */ \
    X(narrow_size,       0, 254,     ALWAYS(12), "nodes of a term that is compared with its image whole") \
    X(scond_limit,       0, 65536,   BY_EFFORT(64, 128, 256, 512), "conditions of a step, or of anything under --select all") \
    X(scond_divisor,     1, 64,      ALWAYS(6), "divides that limit for other mappings") \
    X(table_condition,   1, 4096,    ALWAYS(64), "entries of a table that count as one more condition") \
    X(key_limit,         1, 90,      ALWAYS(90), "decisions compared in one lexicographic order") \
    X(key_reach,         0, CERTAIN, ALWAYS(CERTAIN / 6), "chance of a tie below which later keys are left out") \
    /* Nogoods */ \
    X(nogood_length,     1, 4,       BY_EFFORT(2, 3, 4, 4), "decisions in a nogood") \
    X(nogood_atoms,      0, 65535,   BY_EFFORT(1024, 2048, 4096, 8192), "pairs of a decision and a value looked at") \
    X(nogood_count,      0, MUCH,    BY_EFFORT(5000, 40000, 200000, 1000000), "nogoods kept") \
    X(pair_domain,       0, 256,     BY_EFFORT(4, 10, 16, 32), "values of a decision in a nogood of one or two") \
    X(triple_domain,     0, 256,     BY_EFFORT(0, 5, 8, 12), "the same of three") \
    X(quadruple_domain,  0, 256,     BY_EFFORT(0, 0, 4, 6), "the same of four") \
    X(step_work,         0, MUCH,    BY_EFFORT(300000, 2000000, 10000000, 100000000), "work on changes of one value") \
    X(nogood_work,       0, MUCH,    BY_EFFORT(3000000, 160000000, 600000000, 2000000000), "work on all nogoods") \
    X(nogood_volume,     0, MUCH,    BY_EFFORT(40000000, 150000000, 1000000000, MUCH), "triples of values that share no term") \
    X(nogood_stall,      0, MUCH,    BY_EFFORT(100000, 600000, 5000000, 50000000), "work without a new nogood") \
    X(reward_divisor,    1, 1024,    ALWAYS(8), "divides that into what each new nogood adds to it") \
    X(nogood_savings,    0, MUCH,    BY_EFFORT(400000, 4000000, 20000000, 200000000), "the most that these add up to") \
    /* Dives */ \
    X(dive_work,         0, MUCH,    BY_EFFORT(300000, 400000, 1600000, 4800000), "work on making the dives") \
    X(improving_work,    0, MUCH,    ALWAYS(500000), "work on applying chosen mappings to the dives") \
    X(improving_passes,  1, 64,      ALWAYS(8), "passes of that") \
    X(fewest_solutions,  1, 32,      ALWAYS(3), "dives that break no constraint, below which a gain is a guess") \
    X(decision_bits,     1, 32,      ALWAYS(12), "bits of search that one decision counts for at most") \
    /* Costs */ \
    X(propagator_cost,   0, 1024,    ALWAYS(4), "of a propagator apart from its operands") \
    X(entries_per_cost,  1, 4096,    ALWAYS(16), "entries of a table that cost as one operand") \
    X(most_sharers,      1, 16,      ALWAYS(16), "candidates among which the cost of a term is shared") \
    X(expected_sharers,  1, 64,      ALWAYS(4), "divides the cost of a candidate until all are known") \
    X(node_cost,         1, MUCH,    ALWAYS(1000), "of a search node apart from propagators") \
    X(awake_cost,        0, MUCH,    ALWAYS(4000), "of the part of a model that runs at every node") \
    X(asleep_divisor,    1, 1024,    ALWAYS(8), "divides the cost of a model into what more of it runs") \
    X(base_allowance,    0, MUCH,    BY_EFFORT(15000, 30000, 60000, 120000), "cost that may be added to any model") \
    X(growth,            0, 1024,    ALWAYS(2), "multiple of the model's cost that may be added too") \
    X(cost_weight,       0, 65536,   ALWAYS(CERTAIN * 3 / 10), "weight of a slowdown against a gain") \
    X(batch_growth,      0, 1000,    ALWAYS(50), "percent by which the model grows before gains are measured again") \
    X(costly,            0, MUCH,    ALWAYS(80), "cost above which a constraint waits for that") \
    /* Gains */ \
    X(ordering_gain,     0, CERTAIN, ALWAYS(CERTAIN / 8), "least gain of breaking a symmetry") \
    X(unseen_gain,       0, CERTAIN, ALWAYS(4), "gain of a cheap constraint that cuts no dive") \
    X(clause_gain,       0, CERTAIN, ALWAYS(24), "least gain of a clause that rules out values of one decision") \
    X(cheap,             0, MUCH,    ALWAYS(40), "cost of such a constraint at most") \
    X(guess_divisor,     1, 64,      ALWAYS(3), "divides a gain that is a guess") \
    X(leaf_share,        0, CERTAIN, ALWAYS(CERTAIN / 14), "least share of the search below a narrow constraint") \
    X(narrow_scope,      0, 64,      ALWAYS(4), "decisions of a constraint that propagates before they are fixed") \
    X(step_share,        0, CERTAIN, ALWAYS(CERTAIN / 2), "least share of the search below a step; half of it counts") \
    X(short_clause,      1, 1024,    ALWAYS(6), "literals above which a clause's gain falls with their square") \
    /* The search with and without the chosen constraints */ \
    X(probe_work,        0, MUCH,    BY_EFFORT(1500000, 6000000, 24000000, 96000000), "work of one such search; 0 for none") \
    X(probe_turns,       1, 64,      ALWAYS(4), "times that they are compared, and may end") \
    X(easy_work,         0, MUCH,    ALWAYS(250000), "work of a plain search within which a model gets less effort") \
    X(fewest_rounds,     1, 1024,    ALWAYS(16), "work for each edge of the model, below which no search is begun") \
    X(busy_divisor,      1, 64,      ALWAYS(2), "divides earlier work into what a search loses for it") \
    X(least_share,       1, CERTAIN, ALWAYS(CERTAIN / 3), "of its work that a search keeps") \
    X(fewest_failures,   0, MUCH,    ALWAYS(8), "failures of an unfinished search below which it shows nothing") \
    X(idle_nodes,        0, MUCH,    ALWAYS(256), "nodes after which constraints that have cut nothing are idle") \
    X(least_cut,         0, CERTAIN, ALWAYS(CERTAIN / 10), "share of the failures that counts as a cut") \
    X(idle_size,         0, MUCH,    ALWAYS(200), "operands that may be added to an easy model without a cut") \
    X(harmless_failures, 0, MUCH,    ALWAYS(16), "failures that they may add") \
    X(large_kind,        0, CERTAIN, ALWAYS(CERTAIN / 5), "share of the constraints from which a kind is tried without") \
    X(idle_speedup,      0, 1 << 20, ALWAYS(CERTAIN * 5 / 4), "progress without it at which it is dropped") \
    X(first_delay,       1, 65536,   ALWAYS(8), "factor by which the first solution may be delayed") \
    X(lag_slowdown,      0, MUCH,    ALWAYS(2L * CERTAIN), "slower progress allowed without a better objective") \
    X(clear_speedup,     0, MUCH,    ALWAYS(4), "factor of progress that makes up for finding no solution") \
    X(near_proof,        0, MUCH,    ALWAYS(10000), "multiple of the search's work within which a proof is near") \
    X(active_share,      0, MUCH,    ALWAYS(CERTAIN / 20), "cuts for each node that justify slower nodes") \
    X(blind_overhead,    0, 1 << 20, ALWAYS(CERTAIN / 5), "slowdown of each node that needs no justification") \
    /* The first solution */ \
    X(short_permutation, 0, 256,     ALWAYS(14), "items above which a permutation's first solution is protected") \
    X(deep_search,       0, MUCH,    ALWAYS(100), "bits of search above which any first solution is") \
    X(longest_reach,     0, MUCH,    ALWAYS(20), "bits that a cut against the search may span on such a permutation")
/* clang-format on */

#define TUNING_FIELD(name, least, most, values, meaning) int64_t name;
typedef struct {
    TUNING_TABLE(TUNING_FIELD)
} Tuning;

Tuning tuning_for(int effort);
/* Applies "name=value,...", which may be NULL. False if that is malformed; `error` then says why. */
bool tuning_override(Tuning *tuning, const char *overrides, Text *error);

#endif
