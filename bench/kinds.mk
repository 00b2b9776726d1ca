# The table of kinds walks the list of records, which is private to the library.

BENCHES += kinds
KINDS_OBJECTS := $(call objects,$(addprefix tests/support/,element.c ordinary.c ordinary_calls.c))
$(BUILD)/bench/kinds: $(KINDS_OBJECTS)
$(BUILD)/obj/bench/kinds.o: INCLUDES = $(LIBRARY_INCLUDES) $(PUBLIC_INCLUDES)
