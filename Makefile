# `make build` compiles the example in boilerplates/single_ec2 into _builds/. AGC_CONF chooses the environment.
AGC_CONF ?= conf_uat.yaml
export AGC_CONF

EXAMPLE = node dist/agc.cjs -C boilerplates/single_ec2 --builds-dir "$(CURDIR)/_builds"
INSTALLED = node_modules/.package-lock.json
PROGRAMS = test/external/programs
SOURCES = $(shell find src filters scripts -type f) package.json tsconfig.json

.PHONY: build build-all diff check test test-faults test-properties test-external differential bench docs

build: dist/agc.cjs
	$(EXAMPLE) build

build-all: dist/agc.cjs
	$(EXAMPLE) build --all

diff: dist/agc.cjs
	$(EXAMPLE) diff

check: dist/agc.cjs
	$(EXAMPLE) check --deny-warnings

test: dist/agc.cjs
	npm run lint
	npm run typecheck
	npx vitest run --exclude 'test/{external,faults}/**' --exclude '**/*{propert,fuzz}*'

test-properties: dist/agc.cjs
	npx vitest run propert fuzz --exclude 'test/external/**'

# These kill a command, or fill its disk, at each of its writes in turn.
test-faults: dist/agc.cjs
	npx vitest run test/faults

# These compare agc with other programs. docs/development.md lists the Debian packages that they need.
test-external: dist/agc.cjs $(PROGRAMS)/bin
	npx vitest run test/external --exclude '**/differential*'

differential: dist/agc.cjs
	npx vitest run test/external/differential

bench: dist/agc.cjs $(PROGRAMS)/bin
	node bench/run.mjs

docs: dist/agc.cjs
	node scripts/command-reference.mjs > docs/commands.md

dist/agc.cjs: $(INSTALLED) $(SOURCES)
	npm run build

$(PROGRAMS)/bin: $(PROGRAMS)/package-lock.json
	$(PROGRAMS)/install

$(INSTALLED): package-lock.json
	npm ci --include=dev --ignore-scripts
	touch $@
