# The yardstick for text is a script, which runs among the peers of python/python.mk.
PEERS ?= build/peers
bench-stream benches: $(BUILD)/spinlift $(PEERS)/installed
bench-stream bench: export BENCH_PYTHON = $(PEERS)/bin/python
