#include "rewrite/plan.h"

void plan_retain(Plan *plan, const Indices *kept) {
    for (size_t family = 0; family < FAMILY_COUNT; family++)
        plan->families[family].posted = 0;
    plan->breakers.count = 0;
    VEC_EACH (index, kept) {
        plan->families[plan->breakers.items[*index].mapping.family].posted++;
        plan->breakers.items[plan->breakers.count++] = plan->breakers.items[*index];
    }
}

void plan_free(Plan *plan) {
    if (!plan)
        return;
    order_free(&plan->order);
    VEC_FREE(&plan->breakers);
    free(plan);
}
