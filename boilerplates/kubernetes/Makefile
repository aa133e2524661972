# AGC_CONF chooses the environment: AGC_CONF=conf_prod.yaml make build
AGC_CONF ?= conf_dev.yaml
export AGC_CONF
AGC ?= agc

.PHONY: build all diff check apply

build:
	$(AGC) build

all:
	$(AGC) build --all

diff:
	$(AGC) diff

check:
	$(AGC) check

# Applies the build as it was committed, once it is known to match its sources.
apply:
	$(AGC) check --conf "$(AGC_CONF)"
	"$$($(AGC) where)/apply.sh"
