# AGC_CONF chooses the environment: AGC_CONF=conf_prod.yaml make build
AGC_CONF ?= conf_dev.yaml
export AGC_CONF
AGC ?= agc

.PHONY: build all diff check schemas apply

build:
	$(AGC) build

all:
	$(AGC) build --all

diff:
	$(AGC) diff

check:
	$(AGC) check

# Saves the cluster's schemas, CRDs included, for `validate.kubernetes` in .agcrc.yaml. Commit them.
schemas:
	mkdir -p _schemas
	kubectl --context "$$($(AGC) inspect conf.context)" get --raw /openapi/v2 > _schemas/.new
	mv _schemas/.new _schemas/cluster.json

# Applies the build as it was committed, once it is known to match its sources.
apply:
	$(AGC) check --conf "$(AGC_CONF)"
	"$$($(AGC) where)/apply.sh"
