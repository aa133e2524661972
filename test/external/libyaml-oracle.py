"""Reads a JSON list of texts, and prints what libyaml makes of each: its documents as trees, or its error."""

import json
import sys

import yaml

STANDARD = "tag:yaml.org,2002:"


def written(tag):
    if tag is None or tag.startswith("!"):
        return tag
    return "!!" + tag[len(STANDARD) :] if tag.startswith(STANDARD) else f"!<{tag}>"


def tree(event, events, anchors):
    if isinstance(event, yaml.AliasEvent):
        return anchors[event.anchor]
    anchors.pop(event.anchor, None)
    if isinstance(event, yaml.ScalarEvent):
        node = ["quoted" if event.style else "plain", written(event.tag), event.value]
    else:
        children = []
        while not isinstance(child := next(events), yaml.CollectionEndEvent):
            children.append(tree(child, events, anchors))
        node = ["map" if isinstance(event, yaml.MappingStartEvent) else "list", written(event.tag), children]
    if event.anchor:
        anchors.setdefault(event.anchor, node)
    return node


def read(text):
    try:
        events = yaml.parse(text, Loader=yaml.CBaseLoader)
        starts = (event for event in events if isinstance(event, yaml.DocumentStartEvent))
        return {"documents": [tree(next(events), events, {}) for _ in starts]}
    except KeyError:
        return {"error": "undefined alias"}
    except (yaml.YAMLError, UnicodeError) as error:
        return {"error": getattr(error, "problem", None) or error.reason}


json.dump([read(text) for text in json.load(sys.stdin)], sys.stdout)
