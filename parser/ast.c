#include "parser/ast.h"

void model_free(Model *model) {
    VEC_FREE(&model->decls);
    VEC_FREE(&model->constraints);
    VEC_FREE(&model->predicates);
    arena_free(&model->arena);
    *model = (Model){0};
}
