# The tasks. CMake does the building, into build/. A task installs the packages that it lacks.

PREFIX ?= /usr/local
# More for CMake, such as OPTIONS=-DCAIRN_PAM=OFF
OPTIONS ?=
FUZZ_SECONDS ?= 180
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
MAKEFLAGS += --no-print-directory

all: ## Build the libraries, the command and the PAM module
	@scripts/build.sh build $(OPTIONS)

help: ## List the tasks
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' Makefile | expand -t 15

setup: ## Install the packages that the build needs
	@scripts/need.sh build

demo: setup ## Make, spend and verify a chain
	@$(MAKE) all
	@PATH="$$PWD/build:$$PATH" examples/demo.sh

test: ## Run the tests
	@scripts/test.sh build $(OPTIONS)
	@scripts/test-javascript.sh bindings/javascript/test/*.test.js

test-npm: ## Install the npm package in each way, and drive the page in Chromium and WebKit
	@scripts/need.sh build browser
	@TARGETS=cairn-command scripts/build.sh build $(OPTIONS)
	@$(MAKE) npm page
	@scripts/test-javascript.sh bindings/javascript/test/installed/*.test.js \
		$$(find bindings/javascript/page -name '*.test.js')

sanitize: ## Run the C and command tests under ASan and UBSan
	@scripts/test.sh build/sanitize -DCAIRN_SANITIZE=ON -DCMAKE_BUILD_TYPE=RelWithDebInfo \
		-DCMAKE_C_FLAGS_RELWITHDEBINFO="-O2 -g1 -DNDEBUG"

bench: ## Time Cairn beside OpenSSL, two JavaScript libraries and bare database updates
	@bench/run.sh $(PARTS)

install: ## Install under PREFIX, and DESTDIR if it is given
	@scripts/build.sh build -DCMAKE_INSTALL_PREFIX="$(PREFIX)" $(OPTIONS)
	@DESTDIR="$(DESTDIR)" cmake --install build
	@# Only on Linux. OpenBSD's ldconfig, run bare, would forget the system's library paths.
	@if [ -z "$(DESTDIR)" ] && [ "$$(id -u) $$(uname)" = "0 Linux" ]; then ldconfig; fi

package: ## Build a .deb in build/package
	@scripts/package.sh $(OPTIONS)

npm: ## Write the npm package as build/npm/cairn-chain-VERSION.tgz
	@scripts/javascript.sh
	@node bindings/javascript/pack.js

page: ## Write the checking page as build/page/index.html
	@scripts/javascript.sh
	@node bindings/javascript/page/build.js

wheel: ## Build the Python package in build/wheel
	@scripts/need.sh build wheel
	@rm -rf build/wheel
	@$(PYTHON) -m pip wheel --quiet --no-index --no-deps --wheel-dir build/wheel .
	@ls build/wheel/*.whl

amalgamation: ## Write the core as build/amalgamation/cairn_core.c and .h, and as a library
	@scripts/amalgamate.sh build/amalgamation

firmware: amalgamation ## Run the core on an emulated Cortex-M0 and Uno, and measure it
	@checks/firmware.sh

lint: ## Check layers, formatting, warnings and scripts
	@checks/lint.sh

test-posix: ## Run the tests on the plain POSIX path
	@checks/posix.sh

portable: test-posix ## Do that, compile for musl, and link for macOS and FreeBSD
	@checks/musl.sh
	@checks/foreign.sh

cross: ## Test on ARM64, 32-bit ARM and big-endian s390x, under emulation
	@checks/cross.sh

constant-time: ## Show under Valgrind that no branch or address depends on a value
	@checks/constant-time.sh

proof: ## Prove the release memory-safe, with Frama-C
	@checks/proof.sh

fuzz: ## Fuzz each parser, or those in FUZZERS, for FUZZ_SECONDS
	@checks/fuzz.sh $(FUZZ_SECONDS) $(FUZZERS)

coverage: test-posix ## Measure which lines the tests run
	@checks/coverage.sh

planner: ## Hold the thorough search to its figures; this takes minutes
	@checks/planner.sh

abi: ## Compare the exported interface with its baseline
	@checks/abi.sh

released: ## Run each release's tests and programs against this build
	@checks/released.sh

installcheck: package ## Install in each way, and use what was installed
	@checks/install.sh

wheelcheck: wheel ## Install the Python package in each way, and use it
	@checks/wheel.sh

clean: ## Remove all that was built or fetched
	rm -rf build node_modules bindings/javascript/dist bindings/javascript/src/embedded.ts

.PHONY: $(shell sed -n 's/^\([a-z-]*\):.*/\1/p' Makefile)
