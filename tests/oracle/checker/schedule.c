#include "tests/oracle/checker/schedule.h"

enum { NARROW_DOMAIN = 8, TIERS = 4 };

typedef struct {
    Instance *instance;
    Schedule schedule;
    size_t pinned;
    Indices *scopes;  /* per check: its distinct variables that are not pinned */
    Indices *checks;  /* per Decl: the checks that read it */
    size_t *bounding; /* per Decl: how many inequalities lack only this variable */
    size_t *open;     /* per check: how many of its variables have no step yet */
} Scheduler;

static void add_to_scope(Scheduler *s, uint32_t check, uint32_t slot) {
    if (slot < s->pinned || !is_variable(s->instance->model, slot))
        return;
    if (s->checks[slot].count && VEC_LAST(&s->checks[slot]) == check)
        return;
    VEC_PUSH(&s->checks[slot], check);
    VEC_PUSH(&s->scopes[check], slot);
    s->open[check]++;
}

static void find_scopes(Scheduler *s) {
    for (uint32_t c = 0; c < s->instance->checks.count; c++) {
        const Check *check = &s->instance->checks.items[c];
        for (size_t arg = 0; arg < check->count; arg++)
            for (size_t i = 0; i < check->args[arg].count; i++)
                add_to_scope(s, c, check->args[arg].slots[i]);
        if (check->form != FORM_PLAIN)
            add_to_scope(s, c, check->control);
    }
}

static bool is_sum(const Check *check) {
    int relation = check->meaning->variant;
    return check->meaning->evaluate == linear_holds && check->form == FORM_PLAIN &&
           (relation == IS_EQ || relation == IS_LE);
}

static bool computes(const Check *check, uint32_t slot) {
    if (!check->meaning->is_function || check->form != FORM_PLAIN)
        return false;
    for (size_t arg = 0; arg + 1 < check->count; arg++)
        for (size_t i = 0; i < check->args[arg].count; i++)
            if (check->args[arg].slots[i] == slot)
                return false;
    return check->args[check->count - 1].slots[0] == slot;
}

static bool determines(const Check *check, uint32_t slot) {
    return computes(check, slot) || (is_sum(check) && check->meaning->variant == IS_EQ) ||
           (check->form == FORM_REIF && check->control == slot);
}

static void place(Scheduler *s, uint32_t slot);

/* Among linear constraints alone, an auxiliary variable is defined by a pair of inequalities. */
static bool is_tied(Scheduler *s, const Check *check, uint32_t slot) {
    return is_sum(check) && s->instance->model->decls.items[slot].introduced && ++s->bounding[slot] > 1;
}

static void place_determined(Scheduler *s, uint32_t index) {
    const Check *check = &s->instance->checks.items[index];
    for (size_t i = 0; i < s->scopes[index].count && s->open[index] == 1; i++) {
        uint32_t slot = s->scopes[index].items[i];
        if (!s->schedule.position[slot] && (determines(check, slot) || is_tied(s, check, slot)))
            place(s, slot);
    }
}

static void place(Scheduler *s, uint32_t slot) {
    s->schedule.steps[s->schedule.count++].slot = slot;
    s->schedule.position[slot] = (uint32_t)s->schedule.count;
    VEC_EACH (check, &s->checks[slot])
        s->open[*check]--;
    VEC_EACH (check, &s->checks[slot])
        place_determined(s, *check);
}

static int tier_of(const Instance *instance, uint32_t slot) {
    const Decl *decl = &instance->model->decls.items[slot];
    int64_t size = intset_size(instance->domains[slot]);
    return size > NO_BOUND ? 3 : size > NARROW_DOMAIN ? 2 : decl->introduced || decl->defined;
}

static void order_variables(Scheduler *s) {
    const Model *model = s->instance->model;
    for (uint32_t check = 0; check < s->instance->checks.count; check++)
        place_determined(s, check);
    for (int tier = 0; tier < TIERS; tier++)
        for (uint32_t slot = (uint32_t)s->pinned; slot < model->decls.count; slot++)
            if (is_variable(model, slot) && !s->schedule.position[slot] && tier_of(s->instance, slot) == tier)
                place(s, slot);
}

static void assign(Scheduler *s, Duty **list, Duty duty) {
    duty.next = *list;
    *list = arena_copy(&s->instance->arena, &duty, 1, sizeof duty);
}

static void assign_duties(Scheduler *s, uint32_t index) {
    uint64_t *scope = ARENA_NEW(&s->instance->arena, uint64_t, s->schedule.words);
    Duty duty = {&s->instance->checks.items[index], scope, NULL};
    size_t end = 0;
    VEC_EACH (slot, &s->scopes[index]) {
        size_t at = s->schedule.position[*slot] - 1;
        scope[at / 64] |= UINT64_C(1) << at % 64;
        end = at < end ? end : at + 1;
        if (is_sum(duty.check))
            assign(s, &s->schedule.steps[at].sums, duty);
    }
    if (end == 0) {
        assign(s, &s->schedule.tests, duty);
        return;
    }
    Step *last = &s->schedule.steps[end - 1];
    assign(s, !last->definition && computes(duty.check, last->slot) ? &last->definition : &last->tests, duty);
}

Schedule schedule_make(Instance *instance, size_t pinned) {
    Arena *arena = &instance->arena;
    size_t decls = instance->model->decls.count;
    size_t checks = instance->checks.count;
    Scheduler s = {.instance = instance, .pinned = pinned, .open = ARENA_NEW(arena, size_t, checks)};
    s.bounding = ARENA_NEW(arena, size_t, decls);
    s.scopes = ARENA_NEW(arena, Indices, checks);
    s.checks = ARENA_NEW(arena, Indices, decls);
    s.schedule.steps = ARENA_NEW(arena, Step, decls);
    s.schedule.position = ARENA_NEW(arena, uint32_t, instance->values.count);
    find_scopes(&s);
    order_variables(&s);
    s.schedule.words = s.schedule.count / 64 + 1;
    for (uint32_t i = 0; i < checks; i++) {
        assign_duties(&s, i);
        VEC_FREE(&s.scopes[i]);
    }
    for (size_t i = 0; i < decls; i++)
        VEC_FREE(&s.checks[i]);
    return s.schedule;
}
