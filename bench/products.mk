# The unrolled yardstick gets the compiler's best, whatever CFLAGS says.
$(BUILD)/obj/bench/products.o: override CFLAGS += -O3 -ffp-contract=fast
