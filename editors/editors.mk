# The editor integrations. The root Makefile includes this, and gives it $(VENV), $(PYTHON) and `install`.

EXTENSION := editors/vscode
NODE_MODULES := editors/node_modules/.package-lock.json
# The server as the extension and the playground carry it. This file is written last.
BUNDLED_SERVER := editors/dist/third-party-notices.txt
VSIX := dist/cclsp.vsix

# The editors and the toolchain for WebAssembly are large, so all checkouts share one copy.
CCLSP_EDITORS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/cclsp-editors
EDITOR_ENVIRONMENT = CCLSP="$(abspath $(VENV))/bin/cclsp" CCLSP_VSIX="$(abspath $(VSIX))" \
	CCLSP_EDITORS="$(CCLSP_EDITORS)"
WITH_SERVER = PATH="$(abspath $(VENV))/bin:$$PATH"

.PHONY: vsix web lint-editors install-editors test-editors test-shared test-neovim test-emacs \
	test-vscode test-old-vscode test-web screenshots try-to-compile

$(NODE_MODULES): $(wildcard editors/package*.json editors/*/package.json)
	cd editors && npm ci --loglevel=error

# The build looks for a Python that is new enough, unless make was given one and so exports PYTHON.
# An interpreted bundle is never up to date: the toolchain may be at hand by now.
$(BUNDLED_SERVER): $(NODE_MODULES) $(SOURCES) $(wildcard editors/bundling/* editors/shared/embedded/*) \
		$(if $(filter compiled,$(shell cat editors/dist/core.txt 2>/dev/null)),,try-to-compile)
	cd editors && CCLSP_EDITORS="$(CCLSP_EDITORS)" npm run --silent server

vsix: $(BUNDLED_SERVER)
	cd $(EXTENSION) && npm run --silent vsix

web: $(BUNDLED_SERVER)
	cd editors/web && npm run --silent build

lint-editors: $(NODE_MODULES)
	cd editors && npm run --silent lint

install-editors: install
	editors/tests/install-editors.sh "$(CCLSP_EDITORS)" "$(abspath $(VENV))/bin/python"

test-editors: test-shared test-neovim test-emacs test-vscode test-old-vscode

test-shared: install-editors $(VENV)/test.txt $(BUNDLED_SERVER)
	cd editors/shared && $(EDITOR_ENVIRONMENT) npm run --silent test

test-neovim: install-editors
	$(WITH_SERVER) "$(CCLSP_EDITORS)/neovim/bin/nvim" --headless -n -i NONE \
		-u editors/tests/neovim-init.lua -l editors/tests/neovim.lua

test-emacs: install-editors
	$(WITH_SERVER) emacs --batch -l editors/tests/emacs.el -f ert-run-tests-batch-and-exit

test-vscode: install-editors vsix
	cd $(EXTENSION) && $(EDITOR_ENVIRONMENT) npm run --silent test

# Only what rests on VS Code's own ways: links, webviews, the quick-fix key, and a worker on its Node.js.
test-old-vscode: install-editors vsix
	cd $(EXTENSION) && $(EDITOR_ENVIRONMENT) CCLSP_VSCODE=old npm run --silent test-files -- \
		test/builtIn.test.ts

test-web: install-editors web
	cd editors/web && npm run --silent test

screenshots: install-editors vsix
	cd $(EXTENSION) && $(EDITOR_ENVIRONMENT) CCLSP_VSCODE=old \
		npx --no tsx test/screenshots.ts ../../docs/images
