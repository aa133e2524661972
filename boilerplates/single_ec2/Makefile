# AGC_CONF chooses the environment: AGC_CONF=conf_prod.yaml make build
AGC_CONF ?= conf_uat.yaml
export AGC_CONF
AGC ?= agc

.PHONY: build all diff check create kill

build:
	$(AGC) build

all:
	$(AGC) build --all

diff:
	$(AGC) diff

check:
	$(AGC) check

# These two run the build as it was committed, once it is known to match its sources.
create:
	$(AGC) check --conf "$(AGC_CONF)"
	"$$($(AGC) where)/create_stack.sh"

kill:
	$(AGC) check --conf "$(AGC_CONF)"
	"$$($(AGC) where)/kill_stack.sh"
