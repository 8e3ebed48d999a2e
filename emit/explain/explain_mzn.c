/* Each constraint is sound without the others, so one that cannot be said in the model's names is left out.
 */
#include "emit/explain/explain.h"

enum { COMMENT_BYTES = 100, CONSTRAINT_BYTES = 1 << 20 };

static bool write_constraint(Text *out, const Account *account, const Breaker *breaker) {
    Printer *printer = account->printer;
    Text db = {0};
    printer->pasting = true;
    account_facet(&db, account, breaker, FACET_DB, CONSTRAINT_BYTES);
    printer->pasting = false;
    bool written = !printer->cut && !printer->foreign;
    if (written) {
        text_format(out, "constraint %s; %% ", db.bytes);
        account_facet(out, account, breaker, FACET_MAPPING, COMMENT_BYTES);
        text_add(out, "\n");
    }
    text_free(&db);
    return written;
}

static void write_declaration(Printer *printer, const Range *axes, size_t count, const char *type,
                              const char *name) {
    print_text(printer, "array[");
    print_ranges(printer, axes, count);
    text_format(printer->out, "] of %s: %s = ", type, name);
}

/* arrayNd takes an array of any shape and any index type. */
static void write_alias(Printer *printer, const Entity *entity, const char *alias) {
    static const char *const types[] = {[TYPE_BOOL] = "var bool",
                                        [TYPE_INT] = "var int",
                                        [TYPE_FLOAT] = "var float",
                                        [TYPE_SET] = "var set of int"};
    const Shape *shape = &entity->shape;
    write_declaration(printer, shape->axes, shape->count, types[entity->type], alias);
    text_format(printer->out, "array%ud(", shape->count);
    print_ranges(printer, shape->axes, shape->count);
    text_format(printer->out, ", %s);\n", entity->name);
}

static void write_declarations(Text *out, Printer *printer) {
    print_start(printer, out, SIZE_MAX);
    for (PrintedGlobal global = 0; global < PRINTED_COUNT; global++)
        if (printer->globals >> global & 1)
            text_format(out, "include \"%s.mzn\";\n", printed_global_name(global));
    for (size_t i = 0; i < printer->names.entities.count; i++)
        if (printer->aliases[i])
            write_alias(printer, &printer->names.entities.items[i], printer->aliases[i]);
    for (const Legend *entry = printer->legend; entry; entry = entry->hh.next) {
        write_declaration(printer, entry->array.axes, entry->array.axis_count, "int", entry->name);
        print_shaped(printer, &entry->array);
        text_add(out, ";");
        if (entry->array.name)
            text_format(out, " %% %s", entry->array.name);
        text_add(out, "\n");
    }
}

size_t explain_mzn(Text *out, const Account *account, const Indices *chosen) {
    text_format(out, "%% fzndom %s\n", account->summary);
    if (!chosen->count)
        return 0;
    text_add(out, "% These hold only for this model with this data.\n");
    Text constraints = {0};
    size_t missing = 0;
    VEC_EACH (index, chosen)
        missing += !write_constraint(&constraints, account, &account->plan->breakers.items[*index]);
    if (missing)
        text_format(out, "%% Left out for want of names: %zu\n", missing);
    write_declarations(out, account->printer);
    text_add(out, text_string(&constraints));
    text_free(&constraints);
    return missing;
}
