/* What the families share. */
#ifndef MAPPINGS_PROPOSER_H
#define MAPPINGS_PROPOSER_H

#include "mappings/propose.h"

/* Decisions that the model lists together. */
typedef struct {
    const uint32_t *members; /* NO_INDEX where the list has a constant or a defined variable */
    size_t count;
    const size_t *extents; /* its dimensions as far as the file gives them; else just `count` */
    size_t rank;
    bool has_members;    /* it is an array of sets, whose members are the last dimension */
    bool is_distinct;    /* no two members are equal */
    bool is_listed;      /* its order is the model's, and not just that of the declarations */
    uint32_t first_rank; /* groups are in the order in which the search reaches them, then of `serial` */
    uint32_t serial;
    const Term *ends[2]; /* what its first and last item stand for, decisions or not; NULL if unknown */
} Group;

/* The constraints above something, hashed into bits. */
typedef struct {
    uint64_t words[4];
} Footprint;

/* One of several things that may be exchanged: a decision, a row, a value. */
typedef struct {
    uint64_t signature; /* the same for things that a symmetry exchanges */
    Footprint footprint;
    uint64_t rank; /* where the search meets it */
} Profile;

typedef struct Seen Seen;

struct Proposer {
    Problem *problem;
    Store *store;
    int effort;
    Arena arena;
    VEC(Group) groups;
    uint32_t *rank;          /* per decision: its index in the search */
    uint64_t *signatures;    /* per term */
    Footprint *footprints;   /* per decision */
    uint32_t *interchanged;  /* a partition of the decisions, by the swaps that are symmetries */
    VEC(Mapping) symmetries; /* those that were posted */

    Request request;
    bool stopped;
    bool gave_up;

    /* The candidate under construction. */
    StoreMark mark;
    VEC(Move) moves;
    const Term **images; /* per decision, or NULL */
    const Term *guard;
    const RowChange *row_changes;
    Seen *seen;
};

/* ---- groups.c ---- */

void groups_find(Proposer *proposer);
/* The values of a group's small members, in the proposer's arena; empty if they span too many. */
IntSet group_values(Proposer *proposer, const uint32_t *members, size_t count);

/* ---- subsets.c ---- */

/* Subsets of a list, as positions in it. */
typedef struct {
    const uint32_t *positions;
    size_t count;
} Subset;

typedef VEC(Subset) Subsets;

/* The disjoint subsets of the members that share a term, and each other member alone; none if no term is so.
 * The caller frees the vector, and the positions are in the proposer's arena. */
Subsets subsets_find(Proposer *proposer, const uint32_t *members, size_t count);

/* ---- profiles.c ---- */

void profiles_compute(Proposer *proposer);
Profile profile_of_members(const Proposer *proposer, const uint32_t *members, size_t count);
Profile profile_of_value(Proposer *proposer, const uint32_t *members, size_t count, int64_t value);

/* What the tables of a small decision add to the objective, at `costs[v - lo]`. */
void profile_costs(Proposer *proposer, uint32_t decision, int64_t *costs);

/* ---- contents.c ---- */

/* Where a group falls into rows of interchangeable places, swaps values between rows. True if that yields
 * anything. */
bool swap_contents(Proposer *proposer, const Group *group);

/* ---- draft.c: building a candidate. Decisions that cannot move, and NO_INDEX, are passed over. ---- */

typedef struct {
    int64_t from, to;
} ValuePair;

void draft_begin(Proposer *proposer);

void draft_image(Proposer *proposer, uint32_t decision, const Term *image);
void draft_copy(Proposer *proposer, uint32_t to, uint32_t from);
void draft_swap(Proposer *proposer, uint32_t a, uint32_t b);
/* Each small member takes `to` where, after the moves so far, it would have had `from`. */
void draft_values(Proposer *proposer, const uint32_t *members, size_t count, const ValuePair *pairs,
                  size_t pair_count);
void draft_value_swap(Proposer *proposer, const uint32_t *members, size_t count, int64_t a, int64_t b);
/* Completes the candidate across channels, and has it evaluated unless it was before. */
Verdict draft_submit(Proposer *proposer);
void draft_discard(Proposer *proposer);
void drafts_forget(Proposer *proposer);

/* ---- propose.c ---- */

/* Counts down on useless candidates, and up on the others. */
typedef struct {
    int64_t left;
    int64_t work_end; /* it also ends after so much work without a result */
} Stall;

Stall stall_begin(const Proposer *proposer, int64_t tries);
/* Whether to go on after this verdict. */
bool stall_allows(Proposer *proposer, Stall *stall, Verdict verdict);

static inline bool is_useful(Verdict verdict) {
    return verdict == VERDICT_CONDITIONAL || verdict == VERDICT_SYMMETRY;
}

/* ---- pairs.c: which of the pairs of some things to exchange ---- */

typedef struct {
    const Profile *profiles;
    size_t count;
    Verdict (*exchange)(Proposer *proposer, const void *context, size_t a, size_t b);
    const void *context;
} Exchanges;

/* Symmetric things are exchanged only with their neighbours in the search, which orders them completely.
 * Returns the partition into such classes, in the proposer's arena. */
uint32_t *exchange_symmetric(Proposer *proposer, const Exchanges *exchanges);
/* Then the pairs that are in different classes, the most alike first. */
void exchange_alike(Proposer *proposer, const Exchanges *exchanges, uint32_t *classes);
/* Then the pairs within a class, for an exchange of only a part of them. */
void exchange_within(Proposer *proposer, const Exchanges *exchanges, uint32_t *classes);

/* ---- sequences.c ---- */

enum { SEQUENCE_LIMIT = SMALL_SPAN };

/* A group read as a sequence: of its variables, or of its values if they are a permutation. */
typedef struct {
    const Group *group;
    IntSet values; /* empty for a sequence of variables */
    size_t length;
} Sequence;

void sequences_each(Proposer *proposer, void (*propose_for)(Proposer *proposer, const Sequence *sequence));
/* Submits the mapping that gives each place p in [first, first + count) what stood at `sources[p - first]`.
 */
Verdict sequence_submit(Proposer *proposer, const Sequence *sequence, size_t first, const size_t *sources,
                        size_t count);

/* ---- The families ---- */

void propose_var_perm(Proposer *proposer);
void propose_var_swap(Proposer *proposer);
void propose_slice_swap(Proposer *proposer); /* row_swap and col_swap */
void propose_shift_sub_seq(Proposer *proposer);
void propose_flip_sub_seq(Proposer *proposer);
void propose_val_perm(Proposer *proposer);
void propose_shift_val(Proposer *proposer);
void propose_value_move(Proposer *proposer);
void propose_reflect(Proposer *proposer);

#endif
