# `make test-solvers` installs seven more solvers by package name and tests fzndom's output with each; it needs pip,
# cargo, a C++ compiler, Maven and a JDK. `make test-solver-Huub` tests one. `make test-solvers-quick` needs only pip.
SLOW_TARGETS += test-solvers-quick

SOLVERS := $(BUILD)/solvers
PYTHON_SOLVERS := ortools==9.15.6755 pyscipopt==6.3.0
SOLVER_RUNS := $(addprefix test-solver-,CpSat Scip Highs Pumpkin Huub Choco Jacop)
SOLVER_PATH = $(subst $() ,:,$(abspath tests/solvers tests/e2e $(SOLVERS)/python $(SOLVERS)/highs))
SOLVER_PYTHON = PYTHONPATH=$(SOLVER_PATH) PYTHONPYCACHEPREFIX=$(abspath $(SOLVERS))/bytecode python3
SOLVER_TESTS = @FZNDOM=$(abspath $(BUILD)/fzndom) SOLVERS_FOLDER=$(abspath $(SOLVERS)) $(SOLVER_PYTHON) -m unittest

.PHONY: bench-solvers test-solvers test-solvers-quick $(SOLVER_RUNS)
test-solvers: $(SOLVER_RUNS)

$(SOLVER_RUNS): test-solver-%: $(BUILD)/fzndom $(ORACLE)
	$(SOLVER_TESTS) test_solvers.$*

test-solvers-quick: export VARIANTS = a
test-solvers-quick: export PREDICATE_SAMPLES = 8
test-solvers-quick: $(BUILD)/fzndom $(ORACLE) $(SOLVERS)/python
	$(SOLVER_TESTS) test_solvers.CpSat test_solvers.Scip

# One process for each, since the two packages that hold a HiGHS cannot be loaded together.
bench-solvers: $(BUILD)/fzndom $(SOLVERS)/python $(SOLVERS)/highs
	@for solver in cp-sat scip highs; do $(SOLVER_PYTHON) tests/bench/solvers.py $$solver --fzndom $< \
		--work $(BUILD)/bench/solvers $(call bench_option,limit,$(LIMIT)) $(call bench_option,seeds,$(SEEDS)) \
		$(FILES) || exit; done

test-solver-CpSat test-solver-Scip: $(SOLVERS)/python
test-solver-Highs: $(SOLVERS)/highs
test-solver-Pumpkin: $(SOLVERS)/pumpkin/bin/pumpkin-solver
test-solver-Huub: $(SOLVERS)/huub/target/debug/fzn-huub
test-solver-Choco test-solver-Jacop: $(SOLVERS)/java

$(SOLVERS)/python: PACKAGES = $(PYTHON_SOLVERS)
$(SOLVERS)/highs: PACKAGES = highspy==1.15.1
$(SOLVERS)/python $(SOLVERS)/highs:
	@python3 -m pip --version > /dev/null 2>&1 || sh mk/install-packages.sh python3-pip
	rm -rf $@.part
	python3 -m pip install --quiet --no-compile --no-warn-conflicts --only-binary :all: --target $@.part $(PACKAGES)
	mv $@.part $@

# The test models are small, so compiling takes longer than any optimisation would save.
$(SOLVERS)/pumpkin/bin/pumpkin-solver:
	CARGO_PROFILE_RELEASE_OPT_LEVEL=1 CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 \
		cargo install --quiet --locked --root $(SOLVERS)/pumpkin pumpkin-solver@0.5.0

$(SOLVERS)/huub/target/debug/fzn-huub: tests/solvers/huub/Cargo.toml tests/solvers/huub/main.rs
	mkdir -p $(SOLVERS)/huub
	cp $^ $(SOLVERS)/huub
	cd $(SOLVERS)/huub && cargo build --quiet --target-dir target

$(SOLVERS)/java: tests/solvers/pom.xml
	rm -rf $@ $@.part
	mvn --batch-mode --quiet --file $< -Dmaven.repo.local=$(abspath $(SOLVERS))/maven \
		-DoutputDirectory=$(abspath $@.part) dependency:copy-dependencies
	mv $@.part $@
