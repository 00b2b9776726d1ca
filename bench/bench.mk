# Each bench/NAME.c is a program that prints Markdown tables; `make bench-NAME` runs one.

BENCHES := $(basename $(notdir $(wildcard bench/*.c)))
BENCH_SUPPORT := $(call objects,$(wildcard bench/support/*.c))
ONE_THREAD := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1

$(BUILD)/bench/%: $(BUILD)/obj/bench/%.o $(BENCH_SUPPORT) $(BUILD)/libspinlift.a
	@mkdir -p $(@D)
	$(LINK) $(filter %.o,$^) $(BUILD)/libspinlift.a $(LIBS) -o $@

bench-%: $(BUILD)/bench/%
	@$(ONE_THREAD) $< $(BUILD)

-include $(filter-out bench/bench.mk,$(wildcard bench/*.mk))
