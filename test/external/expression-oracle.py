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
    import jmespath
    import netaddr
    from ansible.plugins.filter import core, mathstuff, urls, urlsplit
    from ansible.plugins.test import core as core_tests, files, mathstuff as math_tests, uri

    for module in core, mathstuff, urls, urlsplit:
        added = module.FilterModule().filters()
        engine.filters.update({name: listing(added[name]) for name in added if name not in engine.filters})
    for module in core_tests, files, math_tests, uri:
        engine.tests.update(module.TestModule().tests())

    # These come from collections that Debian's ansible-core lacks, so the libraries under them are the judges.
    NETWORK_QUERIES = {
        "cidr": str,
        "network": lambda net: str(net.network),
        "netmask": lambda net: str(net.netmask),
        "hostmask": lambda net: str(net.hostmask),
        "subnet": lambda net: str(net.cidr),
        "prefix": lambda net: net.prefixlen,
        "size": lambda net: net.size,
        "version": lambda net: net.version,
        "revdns": lambda net: net.ip.reverse_dns,
        "bool": lambda net: True,
    }

    def ipaddr(text, query):
        try:
            net = netaddr.IPNetwork(text)
        except netaddr.AddrFormatError:
            return False
        if query in NETWORK_QUERIES:
            return NETWORK_QUERIES[query](net)
        if isinstance(query, int):
            return f"{net[query]}/{net.prefixlen}" if -net.size <= query < net.size else False
        return text if net in netaddr.IPNetwork(query) else None

    def ipsubnet(text, prefix, index):
        subnets = list(netaddr.IPNetwork(text).subnet(prefix))
        return str(subnets[index]) if -len(subnets) <= index < len(subnets) else False

    engine.filters.update(json_query=lambda data, query: jmespath.search(query, data), ipaddr=ipaddr, ipsubnet=ipsubnet)


def printed(expression):
    try:
        return engine.from_string("{{ " + expression + " }}").render()
    except Exception:
        return None


json.dump([printed(expression) for expression in json.load(sys.stdin)], sys.stdout)
