# AGC_CONF chooses the environment: AGC_CONF=conf_prod.yaml make build
AGC_CONF ?= conf_uat.yaml
export AGC_CONF
# The agc that package.json pins, once it is installed.
AGC ?= $(or $(wildcard node_modules/.bin/agc),agc)

.PHONY: build all release diff check create kill retire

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

# These two run the build as it was committed, once it is known to match its sources.
create:
	$(AGC) check --conf "$(AGC_CONF)"
	"$$($(AGC) where)/create_stack.sh"

kill:
	$(AGC) check --conf "$(AGC_CONF)"
	"$$($(AGC) where)/kill_stack.sh"

# Deletes the stack of an older build, and moves that build to _retired/: make retire NUMBER=1
retire:
	@test -n "$(NUMBER)" || { echo "Say which build: make retire NUMBER=1" >&2; exit 2; }
	@now=$$($(AGC) where) && old="$${now%/*}/$(NUMBER)" && \
	  if [ "$$old" -ef "$$now" ]; then echo "Build $(NUMBER) is the one in use." >&2; exit 2; fi && \
	  $(AGC) verify "$$old" && "$$old/kill_stack.sh"
	$(AGC) retire "$(NUMBER)"
