# `make lint` checks everything; `make lint FILES='spin/lift/lift.c'` and `make format` take a list.

FILES ?= $(shell find $(FOLDERS) cli tests bench -name '*.[ch]' -o -name '*.cpp' -o -name '*.py') \
    $(wildcard .ci/*.py)
C_FILES = $(filter-out %.py,$(FILES))
SCRIPTS = $(filter %.py,$(FILES))

# The linters come from PyPI in fixed versions, so that every system gives the same verdict.
LINTERS ?= $(BUILD)/linters
$(LINTERS)/installed: .ci/linters.txt
	$(call step,PIP,$<) python3 -m venv $(LINTERS) && \
	    $(LINTERS)/bin/pip install --quiet --disable-pip-version-check -r $<
	@touch $@

TIDY = $(LINTERS)/bin/clang-tidy --quiet $< -- $(LANGUAGE) $(TEST_INCLUDES)

.PHONY: lint format layers
lint: $(addprefix tidy/,$(filter %.c cli/%.cpp,$(FILES))) | $(LINTERS)/installed
	$(if $(C_FILES),@$(LINTERS)/bin/clang-format --dry-run --Werror $(C_FILES))
	$(if $(SCRIPTS),@$(LINTERS)/bin/ruff check --quiet --no-cache $(SCRIPTS))
	@$(LINTERS)/bin/mypy --strict --no-error-summary --cache-dir=$(BUILD)/mypy .ci/*.py tests/*.py
	@! grep -rn --include='*.c' '\.timeout *=' tests || \
	    { echo 'Tests share one time limit: see tests/support/support.h.' && false; }

tidy/%_kernel.c: %_kernel.c $(PUBLIC_HEADERS) | $(LINTERS)/installed
	$(call step,TIDY,$<) $(TIDY) -DCLIFFORD_BUILD_$(lastword $(BACKENDS)) \
	    $(FLAGS_$(lastword $(BACKENDS)))

tidy/%.c: %.c $(PUBLIC_HEADERS) | $(LINTERS)/installed
	$(call step,TIDY,$<) $(TIDY)

tidy/%.cpp: %.cpp $(PUBLIC_HEADERS) | $(LINTERS)/installed
	$(call step,TIDY,$<) $(LINTERS)/bin/clang-tidy --quiet $< -- $(CXX_LANGUAGE) $(TEST_INCLUDES)

format: | $(LINTERS)/installed
	@$(LINTERS)/bin/clang-format -i $(C_FILES)

layers: $(LIBRARY_OBJECTS) $(CLI_OBJECTS)
	@python3 .ci/layers.py .ci/layers.txt $(BUILD)/obj $^
