/* Every pass. The options come from the sum of the input's bytes, so that a seed or a finding is a plain
 * model, and nearly every mutation also tries other options. */
#include "base/rng.h"
#include "cli/pipeline.h"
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
    settings.effort = (int)rng_below(&rng, 2);
    settings.families_given = rng_below(&rng, 2);
    if (settings.families_given && rng_below(&rng, 2))
        settings.families &= (unsigned)rng_next(&rng);
    return settings;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    Run run = {.settings = settings_from(bytes, length)};
    Text error = {0};
    if (source_from_bytes(&run.source, "input", (const char *)bytes, length, &error) == STATUS_DONE &&
        run_pipeline(&run, &error) == STATUS_DONE)
        require_readable_output(&run.source, &run.model, &run.additions);
    run_free(&run);
    text_free(&error);
    return 0;
}
