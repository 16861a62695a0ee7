#!/usr/bin/env python3
"""A register allocator for `--allocator=exec:./allocate.py`, on any target that has registers.

It takes one block at a time. Between blocks and across calls, every value is in memory. Within a block a value stays in
its register until that is needed, and the one that was used longest ago goes first.
"""
from cminus import MachineFunction, MachineInstruction, Register, run_machine_pass


class BlockAllocator:
    def __init__(self, function: MachineFunction, incoming: list[Register]) -> None:
        self.function = function
        self.held = {each.register: each.value for each in incoming if each.register is not None and each.value}
        self.unsaved = set(self.held.values())  # Newer than their homes in memory.
        self.code: list[MachineInstruction] = []

    def save(self, register: int) -> None:
        if self.held.get(register) in self.unsaved:
            self.unsaved.remove(self.held[register])
            self.code.append(MachineInstruction.spill(self.held[register], register))
            self.function.count("spills")

    def put(self, value: str, register: int) -> None:
        self.held.pop(register, None)
        self.held[register] = value  # The order of `held` is that of use.

    def choose(self, value: str, busy: list[int | None]) -> int:
        usable = [register for register in self.function.usable_registers(value) if register not in busy]
        holding = [register for register in usable if self.held.get(register) == value]
        free = [register for register in usable if register not in self.held]
        return (holding + free + [register for register in self.held if register in usable])[0]

    def fetch(self, value: str, register: int) -> None:
        if self.held.get(register) != value:
            self.save(register)
            sources = [source for source in self.held if self.held[source] == value]
            self.code.append(MachineInstruction.move(value, register, sources[0]) if sources
                             else MachineInstruction.reload(value, register))
        self.put(value, register)

    def add(self, instruction: MachineInstruction, live: set[str]) -> None:
        self.unsaved &= live
        if instruction.kind == "call" or instruction.labels:
            for register in self.held:
                self.save(register)

        # The operands that the calling convention places have their registers already.
        for use in instruction.uses:
            if use.value:
                if use.register is None:
                    use.register = self.choose(use.value, [other.register for other in instruction.uses
                                                           if other.value != use.value])
                self.fetch(use.value, use.register)
        self.held = {register: value for register, value in self.held.items() if register not in instruction.clobbers}

        result = instruction.result
        if result and result.value:
            self.held = {register: value for register, value in self.held.items() if value != result.value}
            if result.register is None:
                result.register = self.choose(result.value, [])
            self.save(result.register)
            self.put(result.value, result.register)
            self.unsaved.add(result.value)
        self.code.append(instruction)


def allocate(function: MachineFunction) -> None:
    for block in function.blocks:
        allocator = BlockAllocator(function, function.incoming if block is function.blocks[0] else [])
        for instruction, live in block.with_live_values():
            allocator.add(instruction, live)
        block.instructions = allocator.code[:-1]  # The last is the terminator.


run_machine_pass(allocate, analyses=["liveness"])
