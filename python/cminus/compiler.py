"""Compiles, runs and counts, by starting `cminus`: the one that the variable CMINUS names, or else that in PATH."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from .code import Module
from .graph import AnyModule, Json
from .machine import MachineModule

Program = str | os.PathLike[str] | AnyModule[Any]
"""The path of a file, or a module."""


class Error(Exception):
    """`cminus` refused the program or the options, or a pass failed. The message is the compiler's."""


class Result(NamedTuple):
    output: str
    status: int
    messages: str
    """Standard error: warnings, remarks, a fault."""
    steps: int | None
    """The instructions that ran. Only the Tiny Machine counts them."""
    size: int | None


def start(program: Program, options: Iterable[str], input: str = "", arguments: Iterable[str] = (),
          timeout: float | None = None) -> Result:
    # A pass has no use for these two, and importing them would double the time that it takes to start.
    import subprocess
    import tempfile

    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        if isinstance(program, AnyModule):
            json.dump(program.to_json(), file)
            file.flush()
        path = file.name if isinstance(program, AnyModule) else os.path.join(".", program)
        command = [os.environ.get("CMINUS", "cminus"), *options, path, "--", *arguments]
        try:
            done = subprocess.run(command, input=input, capture_output=True, encoding="utf-8", errors="replace",
                                  timeout=timeout, check=False)
        except FileNotFoundError:
            raise Error(f"cannot start '{command[0]}': put it in PATH, or its path in CMINUS") from None

    figures = dict(re.findall(r"^(steps|size): (\d+)$", done.stderr, re.MULTILINE))
    steps, size = (int(figures[name]) if name in figures else None for name in ("steps", "size"))
    return Result(done.stdout, done.returncode, done.stderr, steps, size)


def compile(program: Program, *options: str) -> str:
    """What `cminus OPTIONS` writes: TM code, or else a dump, an analysis or with `-S` assembly."""
    only_looks = any(option.startswith(("--show", "--dump-", "--check")) for option in options)
    result = start(program, options if only_looks else ["-o", "-", *options])
    if result.status != 0:
        raise Error(result.messages.strip() or result.output.strip())
    return result.output


def run(program: Program, *options: str, input: str = "", arguments: Iterable[str] = (),
        timeout: float | None = None) -> Result:
    """Compiles and runs. A fault of the program is a result like any other, with status 3."""
    target = program.target if isinstance(program, MachineModule) else "tm"
    for option in options:
        target = option.removeprefix("--target=") if option.startswith("--target=") else target
    result = start(program, ["--run", *options, *(["--stats"] if target == "tm" else [])], input, arguments, timeout)
    # A program may end with any status, so only the compiler's words tell that it never ran.
    if result.status != 0 and re.search(r"^\S.*: (internal )?error: ", result.messages, re.MULTILINE):
        raise Error(result.messages.strip())
    return result


def dump(program: Program, options: Iterable[str], after: str, analyses: Iterable[str]) -> Json:
    shown = [f"--show={analysis}@{after}" for analysis in analyses]
    request = [f"--stop-after={after}", *shown, *options]
    result = start(program, ["--format=json", *request])
    if result.status != 0:
        raise Error(start(program, request).messages.strip())  # The same again, with messages that are not JSON.
    *lent, fields = map(json.loads, result.output.splitlines())
    return dict(fields, exchange={"analyses": {each["analysis"]: each for each in lent}})


def load(program: Program, *options: str, after: str = "to-ssa", analyses: Iterable[str] = ()) -> Module:
    """The `tac` or `ssa` after a pass, with those analyses of it. `run` and `compile` take it back."""
    return Module(dump(program, options, after, analyses))


def load_machine_code(program: Program, *options: str, after: str = "select-instructions",
                      analyses: Iterable[str] = ()) -> MachineModule:
    """The same for machine code."""
    return MachineModule(dump(program, options, after, analyses))
