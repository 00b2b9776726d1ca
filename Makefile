# make            the command and both libraries, under build/
# make deps       install the Debian packages that are missing, as in `make deps demo`
# make demo       lift a Lorentz matrix
# make test       the tests; test-spin and so on run one folder, FILTER='suite/*' one suite
# make python     the Python package, in build/python; make wheel for a wheel
# make bench      the benchmarks
# make coverage   the lines of the library that no test runs
# make layers     checks that calls and includes run one way between folders
# make lint       clang-format and clang-tidy
# make fuzz       libFuzzer on every parser
# make install    also uninstall and dist; PREFIX, DESTDIR, CC, CFLAGS and LDFLAGS are honoured
# V=1             prints each command in full; -j1 runs one at a time

# Every processor is used, unless a calling make or MAKEFLAGS has decided. A -j on the command line
# overrides this one. The shell is asked because make before 4.4 hides -j while it reads this file.
ifeq ($(MAKELEVEL)$(filter j% -j% --jobs%,$(MAKEFLAGS) $(shell echo "$$MAKEFLAGS")),0)
MAKEFLAGS += -j$(shell env -u OMP_NUM_THREADS -u OMP_THREAD_LIMIT nproc 2>/dev/null || echo 1)
endif

# Several goals take turns, each in a make of its own, so that `make clean all` and `make format
# lint` do not race. deps comes first, since this make may have started without a compiler.
ifneq ($(filter deps,$(MAKECMDGOALS))$(word 2,$(MAKECMDGOALS)),)
.NOTPARALLEL:
.PHONY: $(MAKECMDGOALS)
$(sort $(filter-out deps,$(MAKECMDGOALS))): $(filter deps,$(MAKECMDGOALS))
	@$(MAKE) --no-print-directory $@
deps:
	@sh .ci/deps $(filter bench coverage,$(MAKECMDGOALS))
else

VERSION := $(shell sed -n 's/^\#define CLIFFORD_VERSION "\(.*\)"/\1/p' clifford/clifford.h)
MAJOR := $(firstword $(subst ., ,$(VERSION)))

# Only the command line can change BUILD: conda's compilers export that name for something else.
BUILD := build
CFLAGS ?= -O2
PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share

# A build keeps the settings below in settings.mk, so that a later `sudo make install`, which is
# not given them again, links and describes the same libraries. THREADS= builds without threads,
# and so does its other name, OPENMP=.
-include $(BUILD)/settings.mk
LAPACK_LIBS ?= -llapacke -lopenblas
JANSSON_LIBS ?= -ljansson
YAML_LIBS ?= -lyaml
CXX_LIBS ?= -lstdc++
OPENMP ?= yes
THREADS ?= $(OPENMP)
SETTINGS := LAPACK_LIBS JANSSON_LIBS YAML_LIBS CXX_LIBS THREADS

# A recipe starts with $(call step,WHAT), which prints one short line in place of the command.
# Under V=1 the command is printed instead, and under make -s neither is.
SILENT := $(findstring s,$(firstword -$(MAKEFLAGS)))
step = $(if $(V)$(SILENT),,@printf '  %-5s %s\n' $1 $(or $2,$@);)

# A loop that clang leaves rolled or scalar, despite a pragma, is slower but not wrong.
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
    -Wcast-qual -Wvla -Wno-pass-failed $(if $(WERROR),-Werror)
# No implicit fused multiply-add: a result then depends on the back end alone, not the compiler.
# -fopenmp-simd only lets a pragma vectorise a loop, and needs no library.
LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -D_FILE_OFFSET_BITS=64 -ffp-contract=off -fno-math-errno \
    -fopenmp-simd $(if $(THREADS),,-DCLIFFORD_NO_THREADS)
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(INCLUDES) $(CPPFLAGS) $(CFLAGS) -MMD -MP
LINK = $(CC) $(CFLAGS) $(LDFLAGS)
CORE_LIBS := $(if $(THREADS),-pthread) -lm
LIBS = $(LAPACK_LIBS) $(CORE_LIBS) $(LDLIBS)
CLI_LIBS = $(JANSSON_LIBS) $(YAML_LIBS) $(CXX_LIBS)

# Systems spell their names in many ways, such as x86_64 and amd64, so ask the compiler instead.
IS_X86_64 := $(filter __x86_64__,$(shell $(CC) $(CFLAGS) -dM -E -x c /dev/null 2>/dev/null))
BACKENDS := baseline $(if $(IS_X86_64),avx2 avx512)
FLAGS_avx2 := -mavx2 -mfma
FLAGS_avx512 := $(FLAGS_avx2) -mavx512f -mavx512dq -mavx512vl

# The shared library has three names: for the linker, for the loader, and for the installed file.
SHARED := libspinlift.so
SONAME := $(SHARED).$(MAJOR)
SHARED_FILE := $(SHARED).$(VERSION)
SHARED_FLAGS := -shared -Wl,-soname,$(SONAME)
# LAPACK is written in Fortran, so a static link needs that language's run-time libraries too.
FORTRAN_LIBS ?= -lgfortran \
    $(if $(filter /%,$(shell $(CC) -print-file-name=libquadmath.a)),-lquadmath)

FOLDERS := clifford spin bases
HEADERS := clifford/clifford.h clifford/tables.h \
    $(filter-out spin/checks.h,$(wildcard spin/*.h)) bases/bases.h
PUBLIC_HEADERS := $(addprefix $(BUILD)/include/spinlift/,$(notdir $(HEADERS)))
sources = $(sort $(shell find $1 -name '*.c' -o -name '*.cpp'))
LIBRARY_SOURCES := $(call sources,$(FOLDERS))
objects = $(patsubst %,$(BUILD)/obj/%.o,$(basename $(filter-out %_kernel.c,$1))) \
    $(foreach backend,$(BACKENDS),$(patsubst %.c,$(BUILD)/obj/%.$(backend).o,$(filter %_kernel.c,$1)))
LIBRARY_OBJECTS := $(call objects,$(LIBRARY_SOURCES))
CLI_OBJECTS := $(call objects,$(call sources,cli))

# The command and the benchmarks include <spinlift/...>, as any other program does.
LIBRARY_INCLUDES := -I. -Iclifford -Ispin
PUBLIC_INCLUDES := -I$(BUILD)/include
INCLUDES = $(PUBLIC_INCLUDES)
$(LIBRARY_OBJECTS): INCLUDES = $(LIBRARY_INCLUDES) -fPIC -fvisibility=hidden \
    -fno-semantic-interposition
$(CLI_OBJECTS): INCLUDES = $(PUBLIC_INCLUDES) -Icli

# This file refuses a compiler whose long double is too narrow, so it is compiled before the rest.
FIRST_OBJECT := $(BUILD)/obj/clifford/algebra.o
$(filter-out $(FIRST_OBJECT),$(LIBRARY_OBJECTS) $(CLI_OBJECTS)): | $(FIRST_OBJECT)

.PHONY: all demo clean install uninstall dist
.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/spinlift $(BUILD)/libspinlift.a $(BUILD)/$(SHARED)

demo: $(BUILD)/spinlift
	@cat docs/examples/lorentz.txt
	$(BUILD)/spinlift lift -s 3,1 docs/examples/lorentz.txt

define header_rule
$(BUILD)/include/spinlift/$(notdir $1): $1
	@mkdir -p $$(@D)
	@cp $$< $$@
endef
$(foreach header,$(HEADERS),$(eval $(call header_rule,$(header))))

$(BUILD)/obj/%.o: %.c | $(PUBLIC_HEADERS)
	@mkdir -p $(@D)
	$(call step,CC,$<) $(COMPILE) -c $< -o $@

# The command's one C++ file goes through CC too, so that CC and CFLAGS alone choose the target.
CXX_LANGUAGE := -x c++ -std=c++17 -fno-exceptions -fno-rtti
$(BUILD)/obj/cli/%.o: cli/%.cpp | $(PUBLIC_HEADERS)
	@mkdir -p $(@D)
	$(call step,CXX,$<) $(CC) $(CXX_LANGUAGE) $(filter-out %-prototypes,$(WARNINGS)) $(INCLUDES) \
	    $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

define kernel_rule
$(BUILD)/obj/%.$1.o: %.c | $(PUBLIC_HEADERS)
	@mkdir -p $$(@D)
	$$(call step,CC,'$$< ($1)') $$(COMPILE) -DCLIFFORD_BUILD_$1 $(FLAGS_$1) -c $$< -o $$@
endef
$(foreach backend,$(BACKENDS),$(eval $(call kernel_rule,$(backend))))

$(BUILD)/libspinlift.a: $(LIBRARY_OBJECTS)
	@rm -f $@
	$(call step,AR) $(AR) qcs $@ $^

$(BUILD)/$(SHARED): $(LIBRARY_OBJECTS)
	$(call step,LINK) $(LINK) $(SHARED_FLAGS) $^ $(LIBS) -o $@
	@ln -sf $(SHARED) $(BUILD)/$(SONAME)
	@printf '%s\n' $(foreach name,$(SETTINGS),'$(name) ?= $($(name))') >$(BUILD)/settings.mk

$(BUILD)/spinlift: $(CLI_OBJECTS) $(BUILD)/libspinlift.a
	$(call step,LINK) $(LINK) $^ $(CLI_LIBS) $(LIBS) -o $@

clean:
	rm -rf $(BUILD)

INSTALLED := $(BINDIR)/spinlift $(DATADIR)/man/man1/spinlift.1 \
    $(DATADIR)/bash-completion/completions/spinlift $(LIBDIR)/pkgconfig/spinlift.pc \
    $(addprefix $(LIBDIR)/,libspinlift.a $(SHARED) $(SONAME) $(SHARED_FILE)) \
    $(addprefix $(INCLUDEDIR)/spinlift/,$(notdir $(HEADERS)))

install: all
	install -d $(foreach folder,$(sort $(dir $(INSTALLED))),"$(DESTDIR)$(folder)")
	install -m 755 $(BUILD)/spinlift "$(DESTDIR)$(BINDIR)"
	install -m 644 docs/spinlift.1 "$(DESTDIR)$(DATADIR)/man/man1"
	install -m 644 cli/completion.bash "$(DESTDIR)$(DATADIR)/bash-completion/completions/spinlift"
	install -m 644 $(HEADERS) "$(DESTDIR)$(INCLUDEDIR)/spinlift"
	install -m 644 $(BUILD)/libspinlift.a "$(DESTDIR)$(LIBDIR)"
	install -m 755 $(BUILD)/$(SHARED) "$(DESTDIR)$(LIBDIR)/$(SHARED_FILE)"
	ln -sf $(SHARED_FILE) "$(DESTDIR)$(LIBDIR)/$(SONAME)"
	ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/$(SHARED)"
	printf '%s\n' 'prefix=$(PREFIX)' 'libdir=$(LIBDIR)' 'includedir=$(INCLUDEDIR)' '' \
	    'Name: spinlift' 'Description: Matrices of SO+(p,q) to rotors, and Clifford algebra' \
	    'Version: $(VERSION)' 'Cflags: -I$${includedir}' 'Libs: -L$${libdir} -lspinlift' \
	    'Libs.private: $(strip $(LAPACK_LIBS) $(FORTRAN_LIBS) $(CORE_LIBS) $(LDLIBS))' \
	    >"$(DESTDIR)$(LIBDIR)/pkgconfig/spinlift.pc"
	chmod 644 "$(DESTDIR)$(LIBDIR)/pkgconfig/spinlift.pc"

uninstall:
	rm -f $(foreach file,$(INSTALLED),"$(DESTDIR)$(file)")
	-rmdir "$(DESTDIR)$(INCLUDEDIR)/spinlift"

dist:
	@mkdir -p $(BUILD)
	tar -czf $(BUILD)/spinlift-$(VERSION).tar.gz --sort=name --owner=0 --group=0 \
	    --exclude=.editable --exclude='*.so' \
	    --transform 's,^,spinlift-$(VERSION)/,' Makefile README.md .clang-format .clang-tidy .ci \
	    $(FOLDERS) cli python tests bench docs pyproject.toml .gitignore

include tests/tests.mk bench/bench.mk .ci/lint.mk
-include tests/fuzz/fuzz.mk python/python.mk
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
endif
