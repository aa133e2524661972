"""Prints what Python makes of a JSON list of template expressions: text, or null for an error.

With the argument `ansible`, Ansible's filters and tests are added to Jinja2's.
"""
import functools
import json
import sys
import warnings
from collections.abc import Iterator
from importlib import import_module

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
    from ansible.plugins.filter import core, mathstuff, urls, urlsplit
    from ansible.plugins.test import core as core_tests, files, mathstuff as math_tests, uri
    from ansible_collections.community.general.plugins.filter import json_query

    for module in core, mathstuff, urls, urlsplit:
        added = module.FilterModule().filters()
        engine.filters.update({name: listing(added[name]) for name in added if name not in engine.filters})
    for module in core_tests, files, math_tests, uri:
        engine.tests.update(module.TestModule().tests())

    for name in "ipaddr", "ipmath", "ipsubnet", "ipv4", "ipv6", "ipwrap", "nthhost":
        module = import_module(f"ansible_collections.ansible.utils.plugins.filter.{name}")
        engine.filters.update(module.FilterModule().filters())
    engine.filters.update(json_query.FilterModule().filters())


def printed(expression):
    try:
        return engine.from_string("{{ " + expression + " }}").render()
    except Exception:
        return None


json.dump([printed(expression) for expression in json.load(sys.stdin)], sys.stdout)
