"""Write passes for the cminus compiler, and compile, run and count from Python.

    import cminus

    def double_by_adding(function: cminus.Function) -> None:
        for instruction in function.instructions():
            if instruction.op == "mul" and instruction.args[1] == 2:
                instruction.op, instruction.args[1] = "add", instruction.args[0]
                function.remark(instruction, "this product is a sum")

    cminus.run_pass(double_by_adding)

docs/reference/python.md is the manual.
"""

from .code import Block, Function, Instruction, Module, Operand, branch, jump
from .compiler import Error, Result, compile, load, load_machine_code, run
from .exchange import run_machine_pass, run_module_pass, run_pass
from .graph import Loop, Position
from .machine import MachineBlock, MachineFunction, MachineInstruction, MachineModule, Register

__all__ = [
    "Block", "Error", "Function", "Instruction", "Loop", "MachineBlock", "MachineFunction", "MachineInstruction",
    "MachineModule", "Module", "Operand", "Position", "Register", "Result", "branch", "compile", "jump", "load",
    "load_machine_code", "run", "run_machine_pass", "run_module_pass", "run_pass",
]
