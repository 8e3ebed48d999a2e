#include "ir/predicates/solvers.h"

#include <string.h>

static const Solver SOLVERS[] = {
    {"", "", .learns = false},
    {"gecode", "", .learns = false},
    {"chuffed", "chuffed bool_sum_", .learns = true},
    {"cp-sat", "ortools cp-sat", .learns = true},
    {"pumpkin", "pumpkin", .learns = true},
    {"huub", "huub", .learns = true},
};

static bool has_mark(const char *text, const char *marks) {
    for (size_t length; (length = strcspn(marks, " ")); marks += length + (marks[length] == ' '))
        for (const char *at = text; *at; at++)
            if (strncmp(at, marks, length) == 0)
                return true;
    return false;
}

static bool is_flattened_for(const Model *model, const Solver *solver) {
    bool found = has_mark(model->header, solver->marks);
    VEC_EACH (name, &model->predicates)
        found |= has_mark(*name, solver->marks);
    return found;
}

const Solver *solver_for(const Model *model, int choice) {
    for (size_t i = 1; choice == 0 && i < COUNT_OF(SOLVERS); i++)
        if (is_flattened_for(model, &SOLVERS[i]))
            return &SOLVERS[i];
    return &SOLVERS[choice];
}
