# `make deps` installs the Debian packages that are missing for building, the demo and the tests;
# `make deps-build` only those for building, and `make deps-lint` the linters.
BUILD_PACKAGES := gcc libc6-dev flex bison pkgconf libjansson-dev libnauty2-dev uthash-dev
TEST_PACKAGES := check minizinc flatzinc python3 parallel patch strace man-db git dpkg-dev time z3 cvc5
LINT_PACKAGES := clang-format clang-tidy shellcheck flake8 mypy

# MiniZinc 2.10 with Chuffed and HiGHS, which Debian lacks, as WebAssembly.
NPM ?= $(BUILD)/npm

# Debian's nodejs and npm conflict with a Node from elsewhere.
NODE_PACKAGES = $(if $(shell command -v node),,nodejs) $(if $(shell command -v npm),,npm)

DEPS_TARGETS := deps deps-build deps-lint deps-slurm
.PHONY: $(DEPS_TARGETS)

deps: PACKAGES = $(BUILD_PACKAGES) $(TEST_PACKAGES) $(NODE_PACKAGES)
deps-build: PACKAGES = $(BUILD_PACKAGES)
deps-lint: PACKAGES = $(LINT_PACKAGES)
deps-slurm: PACKAGES = slurmctld slurmd slurm-client munge
$(DEPS_TARGETS):
	@sh mk/install-packages.sh $(PACKAGES)

# Beside other goals, even under -j, the packages must come first. Make brings its included files up to date
# before any goal, so one that is never written serves as the barrier.
DEPS_GOALS := $(filter $(DEPS_TARGETS),$(MAKECMDGOALS))
ifneq ($(and $(DEPS_GOALS),$(filter-out $(DEPS_TARGETS),$(MAKECMDGOALS))$(word 2,$(DEPS_GOALS))),)
include packages-first
packages-first:
	@$(foreach goal,$(DEPS_GOALS),$(MAKE) --no-print-directory $(goal) &&) true
endif

$(NPM):
	rm -rf $@.part
	npm install --prefix $@.part --no-audit --no-fund --ignore-scripts minizinc@4.5.1
	mv $@.part $@
