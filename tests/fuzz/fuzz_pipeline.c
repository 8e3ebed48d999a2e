/* Every pass. The options come from the sum of the input's bytes, so that a seed or a finding is a plain
 * model, and nearly every mutation also tries other options. */
#include "base/rng.h"
#include "cli/pipeline.h"
#include "emit/explain/explain.h"
#include "emit/explain/focus.h"
#include "emit/explain/report.h"
#include "tests/fuzz/fuzz.h"

static Settings settings_from(const uint8_t *bytes, size_t length) {
    Rng rng = {0};
    for (size_t i = 0; i < length; i++)
        rng.state += bytes[i];
    Settings settings = default_settings();
    settings.mode = (Mode)rng_below(&rng, MODE_SYM + 1);
    settings.selection = (Selection)rng_below(&rng, SELECT_ALL + 1);
    settings.target = (Target)rng_below(&rng, TARGET_MIP + 1);
    settings.learning = (Switch)rng_below(&rng, SWITCH_NO + 1);
    settings.protect_first = (Switch)rng_below(&rng, SWITCH_NO + 1);
    settings.effort = rng_below(&rng, 8) == 0;
    settings.families_given = rng_below(&rng, 2);
    if (settings.families_given && rng_below(&rng, 2))
        settings.families &= (unsigned)rng_next(&rng);
    return settings;
}

/* FlatZinc is also MiniZinc, so the input serves as its own .ozn. */
static void inspect(const Run *run) {
    Outline outline = {0};
    outline_read(&outline, text_string(&run->source.text), true);
    Printer printer = {0};
    if (run->plan)
        printer_make(&printer, run->problem, &outline);
    Account account = {&run->source, &run->settings, &run->model, &run->additions,
                       "",           run->problem,   run->plan,   &printer};
    Indices chosen = {0};
    Text out = {0};
    focus_on(&chosen, &account, NULL);
    explain_text(&out, &account, &chosen, true);
    explain_mzn(&out, &account, &chosen);
    report_write(&out, &account, json_object());
    text_free(&out);
    VEC_FREE(&chosen);
    printer_free(&printer);
    outline_free(&outline);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    Run run = {.settings = settings_from(bytes, length)};
    Text error = {0};
    if (source_from_bytes(&run.source, "input", (const char *)bytes, length, &error) == STATUS_DONE &&
        run_pipeline(&run, &error) == STATUS_DONE) {
        require_readable_output(&run.source, &run.model, &run.additions);
        inspect(&run);
    }
    run_free(&run);
    text_free(&error);
    return 0;
}
