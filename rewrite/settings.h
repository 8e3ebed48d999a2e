/* The options that decide what is derived and posted. */
#ifndef REWRITE_SETTINGS_H
#define REWRITE_SETTINGS_H

#include "mappings/family.h"

#include <stdbool.h>

typedef enum { MODE_DOM, MODE_STRICT, MODE_SYM } Mode;
typedef enum { SELECT_AUTO, SELECT_ALL } Selection;
typedef enum { TARGET_AUTO, TARGET_CP, TARGET_MIP } Target;
typedef enum { SWITCH_AUTO, SWITCH_YES, SWITCH_NO } Switch;

typedef struct {
    Mode mode;
    unsigned families;   /* --mappings, as a set of Family */
    bool families_given; /* false: families that show no promise on this model stop early */
    Selection selection;
    int effort; /* 0 to 3 */
    int solver; /* --for, as an index into SOLVER_CHOICES */
    Target target;
    Switch learning;      /* whether the solver learns nogoods; auto: judged from the model's predicates */
    Switch protect_first; /* whether to hold back constraints that may delay the first solution */
    const char *tune;     /* overrides of rewrite/select/tuning.h that tuning_override accepts, or NULL */
} Settings;

static inline Settings default_settings(void) {
    return (Settings){.families = ALL_FAMILIES, .effort = 1};
}

#endif
