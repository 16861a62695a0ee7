"""The main program of a pass: its side of the exchange that docs/reference/json.md describes."""

from __future__ import annotations

import json
import os
import stat
import sys
from collections.abc import Callable, Iterable
from contextlib import redirect_stdout

from .code import Function, Module
from .graph import EXCHANGE_VERSION, Json
from .machine import MachineFunction, MachineModule

FURTHER_INPUT = 100
"""The descriptor on which a pass that stays gets its modules."""


def send(message: Json) -> None:
    sys.stderr.flush()
    print(json.dumps(message, separators=(",", ":")), flush=True)


def can_stay() -> bool:
    """Not if some program between the compiler and this one has closed the descriptor."""
    try:
        return stat.S_ISFIFO(os.fstat(FURTHER_INPUT).st_mode)
    except OSError:
        return False


def serve(transform: Callable[[Json], Json], needs: Iterable[str], analyses: Iterable[str]) -> None:
    def answer(fields: Json) -> None:
        with redirect_stdout(sys.stderr):  # So that `print` makes a remark, and does not spoil the module.
            reply = transform(fields)
        send(reply)

    if sys.stdin.isatty():
        sys.exit(f"This is a pass for cminus. Try: cminus --insert-after=to-ssa=exec:{sys.argv[0]} FILE")
    first = json.load(sys.stdin)
    if "exchange" in first:
        return answer(first)
    stays = can_stay()
    send({"exchange": {"version": EXCHANGE_VERSION, "needs": list(needs), "analyses": list(analyses), "stays": stays}})
    if stays:
        for line in open(FURTHER_INPUT, "rb"):
            answer(json.loads(line))


def run_module_pass(change: Callable[[Module], object], *, needs: Iterable[str] = (), analyses: Iterable[str] = (),
                    form: str = "ssa") -> None:
    """Makes this program a pass that calls `change` on the whole module.

    The passes in `needs` run directly before it, and the `analyses` are those of `cminus --show=list`. The `form` is
    `ssa` or `tac`. One process may be given several modules, one after another.
    """
    def transform(fields: Json) -> Json:
        module = Module(fields)
        change(module)
        return module.to_json()

    serve(transform, [{"ssa": "to-ssa", "tac": "from-ssa"}[form], *needs], analyses)


def run_pass(change: Callable[[Function], object], *, needs: Iterable[str] = (), analyses: Iterable[str] = (),
             form: str = "ssa") -> None:
    """The same, for a pass that takes each function in turn."""
    def change_each(module: Module) -> None:
        for function in list(module.functions):
            change(function)

    run_module_pass(change_each, needs=needs, analyses=analyses, form=form)


def run_machine_pass(change: Callable[[MachineFunction], object], *, needs: Iterable[str] = (),
                     analyses: Iterable[str] = ()) -> None:
    """The same for machine code. Its place in the pipeline settles the stage that it gets."""
    def transform(fields: Json) -> Json:
        module = MachineModule(fields)
        for function in list(module.functions):
            change(function)
        return module.to_json()

    serve(transform, needs, analyses)
