"""Reads {"values", "cases"} as JSON, and writes what Jinja2 renders for each case: text, or {"error"}."""
import copy
import json
import sys
import warnings

import jinja2

warnings.simplefilter("ignore")


def render(case, values):
    syntax = case["syntax"]
    environment = jinja2.Environment(
        loader=jinja2.DictLoader(case["files"]),
        extensions=["jinja2.ext.do", "jinja2.ext.loopcontrols"],
        trim_blocks=syntax["trimBlocks"],
        lstrip_blocks=syntax["lstripBlocks"],
        keep_trailing_newline=syntax["keepTrailingNewline"],
    )
    try:
        return environment.from_string(case["template"]).render(copy.deepcopy(values))
    except Exception as error:
        return {"error": repr(error)}


job = json.load(sys.stdin)
json.dump([render(case, job["values"]) for case in job["cases"]], sys.stdout)
