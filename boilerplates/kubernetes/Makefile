# AGC_CONF chooses the environment: AGC_CONF=conf_prod.yaml make build
AGC_CONF ?= conf_dev.yaml
export AGC_CONF
# The agc that package.json pins, once it is installed.
AGC ?= $(or $(wildcard node_modules/.bin/agc),agc)

.PHONY: build all release diff check schemas apply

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

# Saves the cluster's schemas, CRDs included, for `validate.kubernetes` in .agcrc.yaml. Commit them.
schemas:
	mkdir -p _schemas
	context=$$($(AGC) inspect conf.context) && kubectl --context "$$context" get --raw /openapi/v2 > _schemas/.new \
	  || { rm -f _schemas/.new; exit 1; }
	mv _schemas/.new _schemas/cluster.json

# Applies the build as it was committed, once it is known to match its sources.
apply:
	$(AGC) check --conf "$(AGC_CONF)"
	"$$($(AGC) where)/apply.sh"
