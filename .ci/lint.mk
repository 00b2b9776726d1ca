# `make lint` checks everything; `make lint FILES='spin/lift.c'` and `make format` take a list.

FILES ?= $(shell find $(FOLDERS) cli tests bench docs -name '*.[ch]' -o -name '*.cpp')
TIDY = clang-tidy --quiet $< -- $(LANGUAGE) -fopenmp $(TEST_INCLUDES)

.PHONY: lint format
lint: $(addprefix tidy/,$(filter %.c,$(FILES)))
	clang-format --dry-run --Werror $(FILES)

tidy/%_kernel.c: %_kernel.c $(PUBLIC_HEADERS)
	@$(TIDY) -DCLIFFORD_BUILD_$(lastword $(BACKENDS)) $(FLAGS_$(lastword $(BACKENDS)))

tidy/%.c: %.c $(PUBLIC_HEADERS)
	@$(TIDY)

format:
	clang-format -i $(FILES)
