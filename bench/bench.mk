# Each bench/NAME.c is a program that prints Markdown tables. `make bench-NAME` runs one, and
# `make bench` runs them all into $(BUILD)/bench/results.md and draws the plots beside it.

BENCHES := lift compare threads factorize products multivectors stream bases factors poses
BENCH_SUPPORT := $(call objects,$(wildcard bench/support/*.c))
# OpenBLAS picks its own kernels, whatever the environment has pinned.
BENCH_ENVIRONMENT := env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE OMP_NUM_THREADS=1 \
    OPENBLAS_NUM_THREADS=1

$(BUILD)/bench/%: $(BUILD)/obj/bench/%.o $(BENCH_SUPPORT) $(BUILD)/libspinlift.a
	@mkdir -p $(@D)
	$(call step,LINK) $(LINK) $(filter %.o,$^) $(BUILD)/libspinlift.a $(LIBS) -o $@

include $(filter-out bench/bench.mk,$(wildcard bench/*.mk))

.PHONY: bench benches
benches: $(addprefix $(BUILD)/bench/,$(BENCHES))

bench-%: $(BUILD)/bench/%
	@$(BENCH_ENVIRONMENT) $< $(BUILD)

bench: SHELL := /bin/bash
bench: benches
	@set -eo pipefail; for name in $(BENCHES) python $(PYTHON_BENCHES); do \
	    $(MAKE) -s --no-print-directory bench-$$name; echo; done | tee $(BUILD)/bench/results.md
	@if command -v gnuplot >/dev/null; then gnuplot -c bench/plots.gp $(BUILD)/bench; \
	    else echo "gnuplot is not installed, so the plots are skipped."; fi
