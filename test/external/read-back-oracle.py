"""Reads [format, text] pairs as JSON, and prints what libyaml, json or tomllib makes of each: null if it refuses."""

import json
import sys
import tomllib

import yaml

READERS = {
    "yaml": lambda text: list(yaml.load_all(text, Loader=yaml.CSafeLoader)),
    "json": lambda text: [json.loads(text)],
    "toml": lambda text: [tomllib.loads(text)],
}


def spelled(data):
    """Every scalar as text, so that the number 80 counts as the text "80", and 1.1 does not as "1.10"."""
    if isinstance(data, dict):
        return {"map": [[spelled(key), spelled(value)] for key, value in data.items()]}
    if isinstance(data, list):
        return [spelled(item) for item in data]
    if isinstance(data, bool):
        return json.dumps(data)
    return None if data is None else str(data)


def read(kind, text):
    try:
        return spelled(READERS[kind](text))
    except Exception:
        return None


json.dump([read(kind, text) for kind, text in json.load(sys.stdin)], sys.stdout)
