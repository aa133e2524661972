"""Prints what Python makes of a JSON list of template expressions: text, or null for an error.

With the argument `ansible`, Ansible's filters and tests are added to Jinja2's.
"""
import functools
import json
import sys
import warnings
from collections.abc import Iterator

import jinja2
import yaml

warnings.simplefilter("ignore")
engine = jinja2.Environment()
engine.filters.update(jsonify=json.dumps, yamlify=yaml.dump)


def listing(function):
    """Ansible turns an iterator that a filter gives into a list."""

    @functools.wraps(function)
    def wrapped(*args, **keywords):
        result = function(*args, **keywords)
        return list(result) if isinstance(result, Iterator) else result

    return wrapped


if sys.argv[1:] == ["ansible"]:
    from ansible.plugins.filter import core, mathstuff, urlsplit
    from ansible.plugins.test import core as tests

    for module in core, mathstuff, urlsplit:
        added = module.FilterModule().filters()
        engine.filters.update({name: listing(added[name]) for name in added if name not in engine.filters})
    engine.tests.update(tests.TestModule().tests())


def printed(expression):
    try:
        return engine.from_string("{{ " + expression + " }}").render()
    except Exception:
        return None


json.dump([printed(expression) for expression in json.load(sys.stdin)], sys.stdout)
