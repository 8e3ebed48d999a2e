# `make demo` solves a knapsack with and without fzndom. `make bench` runs the parts in BENCH_PARTS, one at a
# time so that they do not disturb each other. docs/benchmarks.md describes the parts and the variables.
BENCH_PARTS := bench-gecode bench-larger bench-moves bench-reading bench-flattening bench-scaling bench-chuffed

bench_option = $(if $(2),--$(1) $(2))
bench_path = $(if $(2),--$(1) '$(2)')
BENCH = @NODE_PATH=$(abspath $(NPM))/node_modules python3 -B tests/bench/bench.py $(1) \
	--fzndom $(BUILD)/fzndom --work $(BUILD)/bench $(if $(CACHED),--cached) \
	$(call bench_option,limit,$(LIMIT)) $(call bench_option,seeds,$(SEEDS)) \
	$(call bench_option,problems,$(PROBLEMS)) $(call bench_option,variants,$(VARIANTS)) \
	$(call bench_path,results,$(RESULTS)) $(call bench_path,plot,$(PLOT))

.PHONY: demo bench bench-folder bench-plot $(BENCH_PARTS)

demo: $(BUILD)/fzndom
	$(call BENCH,demo)

bench: $(BUILD)/fzndom
	@$(MAKE) -j1 --no-print-directory $(BENCH_PARTS)

bench-gecode: $(BUILD)/fzndom
	$(call BENCH,paper)

bench-larger: LIMIT ?= 60
bench-larger bench-moves bench-reading bench-flattening bench-scaling: bench-%: $(BUILD)/fzndom
	$(call BENCH,$*)

bench-plot:
	$(call BENCH,plot)

# NPM is set in a later file.
.SECONDEXPANSION:
bench-chuffed: $(BUILD)/fzndom $$(NPM)
	$(call BENCH,paper) --solver chuffed

bench-folder: $(BUILD)/fzndom $$(if $$(filter chuffed,$$(SOLVER)),$$(NPM))
	$(call BENCH,folder) $(call bench_option,solver,$(SOLVER)) \
		$(call bench_path,folder,$(FOLDER)) $(call bench_path,match,$(MATCH))
