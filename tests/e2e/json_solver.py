#!/usr/bin/env python3
"""Solves integer FlatZinc-JSON with fzn-gecode, since none of the installed solvers reads it."""

import json
import subprocess
import sys


def written(value):
    """An argument or an annotation as FlatZinc text."""
    if isinstance(value, list):
        return f"[{','.join(map(written, value))}]"
    if isinstance(value, dict) and "id" in value:
        return f"{value['id']}({written(value['args'])[1:-1]})"
    if isinstance(value, dict):
        (first, last), *others = ranges = value["set"]
        members = [member for lo, hi in ranges for member in range(lo, hi + 1)]
        return f"{{{written(members)[1:-1]}}}" if others else f"{first}..{last}"
    return value if isinstance(value, str) else json.dumps(value)


def items(model):
    for name, variable in model["variables"].items():
        domain = written({"set": variable["domain"]}) if "domain" in variable else variable["type"]
        yield f"var {domain}: {name}{' :: output_var' * (name in model['output'])}"
    for name, array in model["arrays"].items():
        types = [model["variables"][item]["type"] for item in array["a"] if isinstance(item, str)]
        kind = f"var {types[0]}" if types else "int"
        yield f"array [1..{len(array['a'])}] of {kind}: {name} = {written(array['a'])}"
    for constraint in model["constraints"]:
        yield f"constraint {written(constraint)}"
    yield f"solve {model['solve']['method']} {model['solve'].get('objective', '')}"


if __name__ == "__main__":
    *flags, path = sys.argv[1:]
    with open(path) as file:
        text = "".join(f"{item};\n" for item in items(json.load(file)))
    sys.exit(subprocess.run(["fzn-gecode", *flags, "-"], input=text, text=True).returncode)
