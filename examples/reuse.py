#!/usr/bin/env python3
"""A pass for `--passes=to-ssa,exec:./reuse.py`: within a block, do nothing that has been done already."""
import json
import sys
from typing import Any

REPEATABLE = {"add", "sub", "mul", "div", "rem", "load", "check_lower", "check_upper"}
MAY_WRITE_MEMORY = {"store", "call", "call_import"}


def reuse(block: dict[str, Any]) -> None:
    done: dict[tuple[str, str], str] = {}  # Each computation so far, and the value that holds its result.
    kept = []
    for instruction in block["instructions"]:
        op = instruction["op"]
        key = op, json.dumps([instruction["args"], instruction.get("offset"), instruction.get("type")])
        if op in MAY_WRITE_MEMORY:
            done = {old: value for old, value in done.items() if old[0] != "load"}
        if key not in done:
            kept.append(instruction)
            if op in REPEATABLE:
                done[key] = instruction.get("dest")
        elif "dest" in instruction:  # A check has no result, so a repeated one just goes.
            kept.append(instruction | {"op": "copy", "args": [done[key]]})
    block["instructions"] = kept


module = json.load(sys.stdin)
if module["ir"] != "ssa":
    sys.exit("this pass needs ssa, where a name always means the same value: put to-ssa before it")
for function in module["functions"]:
    for each in function["blocks"]:
        reuse(each)
json.dump(module, sys.stdout)
