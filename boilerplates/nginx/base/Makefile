# AGC_CONF chooses the environment: AGC_CONF=conf_prod.yaml make build
AGC_CONF ?= conf_uat.yaml
export AGC_CONF
AGC ?= agc

.PHONY: build all diff check test

build:
	$(AGC) build

all:
	$(AGC) build --all

diff:
	$(AGC) diff

check:
	$(AGC) check

# Has nginx itself read the build.
test: build
	"$$($(AGC) where)/test.sh"
