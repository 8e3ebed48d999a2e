/* Trying each step alone in the cone. */
#include "rewrite/nogoods/steps.h"

#include "ir/term/globals.h"

/* A loss beyond GAIN_LIMIT counts as LOSS_LIMIT, which the other steps of a move cannot make up. */
#define GAIN_LIMIT (INFINITE / 4 / LONGEST_NOGOOD)
#define LOSS_LIMIT (INFINITE / 4)

enum { EFFECT_WORK = 12 };

/* How a constraint is screened. A linear one has a row for its lower bound, then one for its upper bound. */
typedef struct {
    uint32_t row; /* 0 until the constraint is first reached */
    bool is_screened;
} Screening;

typedef struct {
    Steps *steps;
    Cone *cone;
    const Term *objective;
    Screening *screenings; /* per constraint */
    uint32_t *group_of;    /* per term, or 0; that of a decision has those whose neighbour it is */
    Indices latest;        /* per group: 1 + the first atom of the decision that last joined it */
    GroupEntries entries;
} Builder;

static uint32_t group_of(Builder *builder, const Term *term) {
    if (!builder->group_of[term->id]) {
        builder->group_of[term->id] = (uint32_t)builder->latest.count;
        VEC_PUSH(&builder->latest, 0);
    }
    return builder->group_of[term->id];
}

/* Puts the decision whose steps are being tried into the term's group. */
static uint32_t join(Builder *builder, const Term *term) {
    uint32_t first = VEC_LAST(&builder->steps->atoms).first;
    uint32_t group = group_of(builder, term);
    if (builder->latest.items[group] != first + 1)
        VEC_PUSH(&builder->entries, (GroupEntry){group, first, term->op != OP_VAR});
    builder->latest.items[group] = first + 1;
    return group;
}

/* How far the atoms of one nogood can move a bound of the sum. */
static int64_t reach_of(const Term *sum) {
    int64_t widest = 0;
    for (size_t i = 0; i < sum->count; i++) {
        Range share = range_scale(term_part(sum, i)->bounds, sum->parts[i].coef);
        widest = max64(widest, share.hi - share.lo);
    }
    return checked_mul(widest, LONGEST_NOGOOD);
}

static bool is_all_different_of_decisions(const Term *term) {
    if (!term_is_global(term, GLOBAL_ALL_DIFFERENT))
        return false;
    for (size_t i = 0; i < term_part(term, 0)->count; i++)
        if (term_part(term_part(term, 0), i)->op != OP_VAR)
            return false;
    return true;
}

/* A comparison that a few atoms can make sure of may lose slack and still hold, so it is opaque. */
static Screening screening_of(Builder *builder, uint32_t constraint) {
    Screening *screening = &builder->screenings[constraint];
    if (screening->row)
        return *screening;
    const Term *term = builder->cone->problem->constraints.items[constraint].term;
    bool linear = term->op == OP_IN && term_set(term).count == 1 && term_part(term, 0)->op == OP_SUM;
    if (linear) {
        Range allowed = term_set(term).ranges[0];
        Range bounds = term_part(term, 0)->bounds;
        int64_t reach = reach_of(term_part(term, 0));
        builder->cone->work += term_part(term, 0)->count;
        linear = bounds.lo + reach < allowed.lo || bounds.hi - reach > allowed.hi;
        screening->is_screened = linear && bounds.hi - reach >= allowed.lo && bounds.lo + reach <= allowed.hi;
    }
    screening->row = (uint32_t)builder->steps->rows.count;
    Row row = {constraint, linear ? 0 : group_of(builder, term), is_all_different_of_decisions(term)};
    for (int side = 0; side <= linear; side++)
        VEC_PUSH(&builder->steps->rows, row);
    return *screening;
}

static void add_joint(Builder *builder, const Term *term, Range change) {
    const Problem *problem = builder->cone->problem;
    if (term->arity < 2)
        return;
    size_t other = term->support[0] == VEC_LAST(&builder->steps->atoms).decision;
    Joint joint = {min64(change.hi - change.lo, LOSS_LIMIT), join(builder, term), 0};
    if (term_is_pairwise(&problem->store, term, other))
        joint.neighbour = join(builder, problem_variable(problem, term->support[other]));
    if (joint.width)
        VEC_PUSH(&builder->steps->joints, joint);
    builder->cone->work += EFFECT_WORK;
}

static void add_joints(Builder *builder, const Shift *shift) {
    if (shift->term->op != OP_SUM) {
        add_joint(builder, shift->term, shift->change);
        return;
    }
    LINKS_EACH (link, builder->cone, shift) {
        Part part = shift->term->parts[link->slot];
        add_joint(builder, part.term, range_scale(cone_shift(builder->cone, part.term).change, part.coef));
    }
}

/* Its joints are those from `first_joint` on. */
static void add_effect(Builder *builder, uint32_t row, Range gain, size_t first_joint) {
    Steps *steps = builder->steps;
    if (gain.lo == 0 && gain.hi == 0)
        return;
    VEC_PUSH(&steps->effects,
             (Effect){.worst = gain.lo < -GAIN_LIMIT ? -LOSS_LIMIT : min64(gain.lo, GAIN_LIMIT),
                      .best = clamp64(gain.hi, -LOSS_LIMIT, LOSS_LIMIT),
                      .row = row,
                      .first_joint = (uint32_t)first_joint,
                      .joint_count = (uint32_t)(steps->joints.count - first_joint),
                      .opaque = steps->rows.items[row].group != 0});
    builder->cone->work += EFFECT_WORK;
}

/* Returns whether the constraint is settled by the totals of the effects. */
static bool add_constraint_effects(Builder *builder, const Shift *shift, uint32_t constraint) {
    Steps *steps = builder->steps;
    Screening screening = screening_of(builder, constraint);
    size_t first_joint = steps->joints.count;
    if (steps->rows.items[screening.row].group) {
        uint32_t group = join(builder, shift->term);
        if (!shift_is_safe(shift)) {
            VEC_PUSH(&steps->joints, (Joint){1, group, 0});
            add_effect(builder, screening.row, (Range){-1, 0}, first_joint);
        }
        /* What a constraint over two decisions forbids is known to the NogoodSet. */
        return shift->term->arity < SUPPORT_MANY && shift->term->size < UINT8_MAX;
    }
    Shift sum = cone_shift(builder->cone, term_part(shift->term, 0));
    Range allowed = term_set(shift->term).ranges[0];
    add_joints(builder, &sum);
    if (!is_infinite(allowed.lo))
        add_effect(builder, screening.row, sum.change, first_joint);
    if (!is_infinite(allowed.hi))
        add_effect(builder, screening.row + 1, range_scale(sum.change, -1), first_joint);
    return screening.is_screened;
}

/* For each comparison of a sum that the cone has reached, and that is opaque. */
static void add_tallies(Builder *builder, Atom *atom) {
    Steps *steps = builder->steps;
    const Cone *cone = builder->cone;
    atom->first_tally = (uint32_t)steps->tallies.count;
    VEC_EACH (shift, &cone->shifts) {
        uint32_t constraint = cone->problem->constraint_of[shift->term->id];
        if (constraint == NO_INDEX || shift->term->op != OP_IN)
            continue;
        uint32_t row = builder->screenings[constraint].row;
        Shift sum = cone_shift(cone, term_part(shift->term, 0));
        if (!steps->rows.items[row].group || sum.term->op != OP_SUM || !sum.term->is_expressible)
            continue;
        Tally tally = {sum.before.lo - sum.term->bounds.lo, sum.before.hi - sum.term->bounds.hi, row, true};
        LINKS_EACH (link, cone, &sum)
            tally.is_exact &= term_is_unary(&cone->problem->store, term_part(sum.term, link->slot));
        VEC_PUSH(&steps->tallies, tally);
    }
    atom->tally_count = (uint32_t)steps->tallies.count - atom->first_tally;
}

static Step try_step(Builder *builder, uint32_t from, uint32_t to) {
    Steps *steps = builder->steps;
    Cone *cone = builder->cone;
    Atom *atom = &steps->atoms.items[from];
    Step step = {(uint16_t)from, (uint16_t)to, (uint32_t)steps->effects.count, 0, 1, from != to};
    if (from == to)
        return step;
    cone_propagate(cone, &(Replacement){atom->decision, atom->value, steps->atoms.items[to].value}, 1);
    VEC_EACH (shift, &cone->shifts) {
        uint32_t constraint = cone->problem->constraint_of[shift->term->id];
        if (shift->term == builder->objective) {
            size_t first_joint = steps->joints.count;
            add_joints(builder, shift);
            add_effect(builder, OBJECTIVE_ROW, range_scale(shift->change, -1), first_joint);
        }
        if (constraint != NO_INDEX)
            step.is_screened &= add_constraint_effects(builder, shift, constraint);
    }
    step.effect_count = (uint32_t)steps->effects.count - step.first_effect;
    if (!atom->tally_count)
        add_tallies(builder, atom);
    return step;
}

static void add_decision(Builder *builder, uint32_t decision, IntSet domain) {
    Steps *steps = builder->steps;
    uint32_t first = (uint32_t)steps->atoms.count;
    uint32_t count = (uint32_t)intset_size(domain);
    VALUES_EACH (value, domain)
        VEC_PUSH(&steps->atoms, (Atom){.value = value, .decision = decision, .first = first, .count = count});
    for (uint32_t from = first; from < first + count; from++) {
        steps->atoms.items[from].first_step = (uint32_t)steps->steps.count;
        for (uint32_t to = first; to < first + count; to++) {
            Step step = try_step(builder, from, to);
            VEC_PUSH(&steps->steps, step);
        }
    }
}

/* Counts the shares of each atom, or with `fill` writes them. */
static void visit_shares(Steps *steps, const Order *order, const uint32_t *first_of, int64_t *values,
                         bool fill) {
    for (uint32_t index = 0; index < order->sums.count; index++) {
        const Term *sum = order->sums.items[index];
        for (size_t i = 0; i < (sum->op == OP_SUM ? sum->count : sum->arity); i++) {
            Part part = sum->op == OP_SUM ? sum->parts[i] : (Part){sum, 1};
            uint32_t decision = part.term->support[0];
            if (!first_of[decision])
                continue;
            Atom *first = &steps->atoms.items[first_of[decision] - 1];
            for (Atom *atom = first; atom < first + first->count; atom++) {
                values[decision] = atom->value;
                if (fill)
                    steps->shares.items[atom->first_share + atom->share_count] =
                        (Share){index, checked_mul(part.coef, term_value(part.term, values))};
                atom->share_count++;
            }
        }
    }
}

static void add_shares(Steps *steps, const Store *store, const Order *order) {
    uint32_t *first_of = heap_array(store->decisions.count, sizeof(uint32_t));
    int64_t *values = heap_array(store->decisions.count, sizeof(int64_t));
    VEC_EACH (atom, &steps->atoms)
        first_of[atom->decision] = atom->first + 1;
    visit_shares(steps, order, first_of, values, false);
    VEC_EACH (atom, &steps->atoms) {
        atom->first_share = (uint32_t)steps->shares.count;
        steps->shares.count += atom->share_count;
        atom->share_count = 0;
    }
    VEC_RESERVE(&steps->shares, steps->shares.count + 1);
    visit_shares(steps, order, first_of, values, true);
    free(first_of);
    free(values);
}

void steps_build(Steps *steps, Cone *cone, const Order *order, StepLimits limits) {
    const Problem *problem = cone->problem;
    *steps = (Steps){0};
    Builder builder = {.steps = steps,
                       .cone = cone,
                       .objective = order->objective,
                       .screenings = heap_array(problem->constraints.count, sizeof(Screening)),
                       .group_of = heap_array(problem->term_count, sizeof(uint32_t))};
    VEC_PUSH(&steps->rows, (Row){NO_INDEX, 0, false});
    VEC_PUSH(&builder.latest, 0);
    VEC_RESERVE(&steps->effects, 1);
    VEC_EACH (branch, &problem->search) {
        const Decision *decision = store_at(&problem->store, branch->decision);
        int64_t size = decision->movable && !decision->half_reified ? intset_size(decision->domain) : 0;
        if (size < 2 || size > limits.domain || decision->term->id >= problem->term_count ||
            (limits.searched_only && !branch->searched))
            continue;
        steps->truncated = steps->atoms.count + (size_t)size > limits.atoms || cone->work > limits.work;
        if (steps->truncated)
            break;
        add_decision(&builder, branch->decision, decision->domain);
    }
    add_shares(steps, &problem->store, order);
    steps_relate(steps, &builder.entries, builder.latest.count);
    free(builder.screenings);
    free(builder.group_of);
    VEC_FREE(&builder.latest);
    VEC_FREE(&builder.entries);
}

void steps_free(Steps *steps) {
    VEC_FREE(&steps->atoms);
    VEC_FREE(&steps->steps);
    VEC_FREE(&steps->effects);
    VEC_FREE(&steps->rows);
    VEC_FREE(&steps->shares);
    VEC_FREE(&steps->joints);
    VEC_FREE(&steps->tallies);
    free(steps->supports.bits);
    free(steps->groups.bits);
    free(steps->related.bits);
}
