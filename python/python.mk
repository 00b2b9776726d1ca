# make python          the package, ready to import from $(BUILD)/python
# make test-python     its tests; FILTER='lift and not pose' picks some
# make lint-python     ruff, mypy, stubtest, and the C linters on the extension
# make bench-python    its times against SciPy, clifford and kingdon
# make bench-circuits  the same against Cirq, qsim and ffsim, on 20 or MODES modes
# make wheel           a wheel that holds the libraries it needs and their notices, in $(BUILD)/wheel
#
# PYTHON names the interpreter. The extension then works in Python 3.11 and in every later one.

PYTHON ?= python3
PACKAGE := $(BUILD)/python/spinlift
EXTENSION := $(PACKAGE)/_core.abi3.so
EXTENSION_FILES := $(wildcard python/extension/*.[ch])
EXTENSION_OBJECTS := $(call objects,$(filter %.c,$(EXTENSION_FILES)))
PACKAGE_FILES := $(patsubst python/%,$(BUILD)/python/%,$(wildcard python/spinlift/*.py*) \
    python/spinlift/py.typed)

# The interpreter is asked once, and only by a goal that needs the answer.
PYTHON_INCLUDE = $(eval PYTHON_INCLUDE := -isystem '$(shell "$(PYTHON)" -c \
    'import sysconfig; print(sysconfig.get_path("include"))')')$(PYTHON_INCLUDE)

.PHONY: python python-headers test-python lint-python bench-python bench-circuits wheel

python: $(EXTENSION) $(PACKAGE_FILES)

# Names what to install before anything is compiled, which a failed compilation would not.
python-headers:
	@CC='$(CC) $(CPPFLAGS)' sh python/check-headers $(PYTHON_INCLUDE)

$(EXTENSION_OBJECTS): INCLUDES = $(LIBRARY_INCLUDES) $(PUBLIC_INCLUDES) $(PYTHON_INCLUDE) -fPIC \
    -fvisibility=hidden
$(EXTENSION_OBJECTS): | python-headers

# The library's symbols are hidden, so that another libspinlift in the process cannot clash.
$(EXTENSION): $(EXTENSION_OBJECTS) $(BUILD)/libspinlift.a
	@mkdir -p $(@D)
	$(call step,LINK) $(LINK) -shared -Wl,--exclude-libs,ALL $^ $(LIBS) -o $@

$(PACKAGE)/%: python/spinlift/%
	@mkdir -p $(@D)
	@cp $< $@

# The test tools and the peers come from PyPI. Every BUILD shares one copy of them.
PEERS ?= build/peers
$(PEERS)/installed: python/requirements.txt
	$(call step,PIP,$<) "$(PYTHON)" -m venv $(PEERS) && \
	    $(PEERS)/bin/pip install --quiet --disable-pip-version-check -r $<
	@touch $@

$(PEERS)/large-installed: python/requirements-large.txt | $(PEERS)/installed
	$(call step,PIP,$<) $(PEERS)/bin/pip install --quiet --disable-pip-version-check -r $<
	@touch $@

# An extension built with AddressSanitizer needs its runtime loaded before the interpreter's own
# allocations. CPython keeps memory until exit, so the tests look for leaks themselves.
SANITIZER = $(if $(findstring sanitize=address,$(CFLAGS)),ASAN_OPTIONS=detect_leaks=0 \
    LD_PRELOAD="$$($(CC) -print-file-name=libasan.so) $$($(CC) -print-file-name=libstdc++.so.6)")
WITH_PACKAGE = PYTHONPATH=$(abspath $(BUILD)/python)

test-python: python $(BUILD)/spinlift $(PEERS)/installed
	@mkdir -p $(BUILD)/reports
	$(call step,TEST,python) $(WITH_PACKAGE) $(SANITIZER) $(PEERS)/bin/python -B -m pytest -q \
	    --junitxml=$(BUILD)/reports/python.xml $(if $(FILTER),-k '$(FILTER)')

PYTHON_SCRIPTS := python $(wildcard bench/python*.py docs/examples/*.py)
tidy/python/%.c: TEST_INCLUDES = $(LIBRARY_INCLUDES) $(PUBLIC_INCLUDES) $(PYTHON_INCLUDE)

lint-python: python $(PEERS)/installed
	@$(PEERS)/bin/ruff check --quiet --no-cache $(PYTHON_SCRIPTS)
	@$(PEERS)/bin/ruff format --quiet --no-cache --diff $(PYTHON_SCRIPTS)
	@$(PEERS)/bin/mypy --no-error-summary --cache-dir=$(BUILD)/mypy-python
	@cd $(BUILD)/python && $(abspath $(PEERS))/bin/python -m mypy.stubtest --concise \
	    --mypy-config-file $(abspath pyproject.toml) spinlift._core
	@$(MAKE) --no-print-directory lint FILES='$(EXTENSION_FILES)'

TIME_PYTHON = $(WITH_PACKAGE) $(BENCH_ENVIRONMENT) RAYON_NUM_THREADS=1 $(PEERS)/bin/python

bench-python: python $(BUILD)/$(SHARED) $(PEERS)/installed
	@$(TIME_PYTHON) bench/python_peers.py $(BUILD)/$(SHARED)

# Each of these names a script bench/python_NAME.py, which `make bench` runs too.
PYTHON_BENCHES := arrays fits group runner
.PHONY: $(PYTHON_BENCHES:%=bench-%)
$(PYTHON_BENCHES:%=bench-%): bench-%: python $(PEERS)/installed
	@$(TIME_PYTHON) bench/python_$*.py

bench-circuits: python $(PEERS)/large-installed
	@$(TIME_PYTHON) bench/python_circuits.py $(MODES)

# pip calls make again, through python/hatch_build.py, and finds the extension already built.
wheel: $(EXTENSION) $(PEERS)/installed
	@rm -rf $(BUILD)/wheel
	$(call step,WHEEL,$(BUILD)/wheel) SPINLIFT_BUILD=$(BUILD) $(PEERS)/bin/pip wheel --quiet --no-deps \
	    --disable-pip-version-check --wheel-dir $(BUILD)/wheel/linked . && \
	    PATH="$(abspath $(PEERS))/bin:$$PATH" auditwheel repair --wheel-dir $(BUILD)/wheel \
	    $(BUILD)/wheel/linked/*.whl
	@rm -r $(BUILD)/wheel/linked
	@PATH="$(abspath $(PEERS))/bin:$$PATH" bash python/add-notices $(BUILD)/wheel/*.whl $(EXTENSION)
