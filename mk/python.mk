# `make test-python` installs the `minizinc` Python package under $(BUILD), and runs a registered solver from it.
PYTHON_PACKAGES := $(BUILD)/python

.PHONY: test-python
test-python: $(BUILD)/fzndom $(PYTHON_PACKAGES)
	@cd tests/e2e && FZNDOM=$(abspath $<) PYTHONPATH=$(abspath $(PYTHON_PACKAGES)) python3 -B -m unittest python_package

$(PYTHON_PACKAGES):
	rm -rf $@.part
	python3 -m pip install --quiet --target $@.part minizinc==0.10.0
	mv $@.part $@
