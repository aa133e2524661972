# AGC_CONF chooses the environment: AGC_CONF=conf_prod.yaml make build
AGC_CONF ?= conf_uat.yaml
export AGC_CONF
# The agc that package.json pins, once it is installed.
AGC ?= $(or $(wildcard node_modules/.bin/agc),agc)

.PHONY: build all release diff check test

build:
	$(AGC) build

all:
	$(AGC) build --all

# Gives each environment that has changed its next number, and builds it.
release:
	$(AGC) release

diff:
	$(AGC) diff

check:
	$(AGC) check --exact --deny-warnings

# Has nginx itself read the build.
test: build
	"$$($(AGC) where)/test.sh"
