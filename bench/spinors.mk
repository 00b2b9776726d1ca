# The yardstick of the action on spinors is built for this very processor.

BENCHES += spinors
$(BUILD)/bench/spinors: $(BUILD)/obj/bench/spinors/one_pass.o
$(BUILD)/obj/bench/spinors/one_pass.o: override CFLAGS += -O3 -march=native -ffp-contract=fast
