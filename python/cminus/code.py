"""Three-address code, as `tac` or as `ssa`.

A pass on `ssa` may assign a value in several places, and may leave blocks that cannot be reached, or phi operands for
edges that are gone. The compiler repairs all that. So copying code takes no renaming.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from .graph import AnyBlock, AnyFunction, AnyInstruction, AnyModule, Json, Key, Loop

Operand = str | int | dict[str, Any]
"""The name of a value, a global or a slot; an integer; or a constant such as `{"real": 0.5}`."""


class Instruction(AnyInstruction):
    """An instruction, a phi or a terminator, with the keys of docs/reference/json.md.

    Instruction("add", ["x", 1], dest="y", position=old.position)
    """

    args = Key[list[Operand]](list)
    dest = Key[str | None]()
    type = Key[str | None]()
    relation = Key[str | None]()
    callee = Key[str | None]()

    def __init__(self, op: str, args: Iterable[Operand] = (), **keys: Any) -> None:
        super().__init__({"op": op, "args": list(args), **keys})

    @staticmethod
    def of(fields: Json) -> Instruction:
        instruction = object.__new__(Instruction)
        instruction.fields = fields
        return instruction

    def __repr__(self) -> str:
        words = [self.dest and f"{self.dest} =", self.op, self.relation, self.callee, self.fields.get("format"),
                 ", ".join(map(str, self.args)), self.fields.get("offset") and f"+ {self.fields['offset']}",
                 self.labels and ("from " if self.op == "phi" else "-> ") + ", ".join(self.labels)]
        return " ".join(word for word in words if isinstance(word, str) and word)

    def rename_label(self, old: str, new: str) -> None:
        self.labels = [new if label == old else label for label in self.labels]


class Block(AnyBlock[Instruction]):
    """Its `instructions` start with the phis."""

    def __init__(self, function: Function, fields: Json) -> None:
        super().__init__(function, fields, Instruction.of)

    @property
    def phis(self) -> list[Instruction]:
        return [each for each in self.instructions if each.op == "phi"]

    def enter_like(self, old: Block, new: Block) -> None:
        """Gives each phi the operand for an edge from `new` that it has for the one from `old`."""
        for phi in self.phis:
            phi.args.append(phi.args[phi.labels.index(old.name)])
            phi.labels.append(new.name)


def jump(target: Block) -> Instruction:
    return Instruction("jump", labels=[target.name])


def branch(relation: str, left: Operand, right: Operand, if_true: Block, if_false: Block) -> Instruction:
    return Instruction("branch", [left, right], relation=relation, labels=[if_true.name, if_false.name])


class Function(AnyFunction[Block]):
    def __init__(self, module: Module, fields: Json) -> None:
        super().__init__(module, fields, Block)

    @property
    def parameters(self) -> list[str]:
        return [parameter["name"] for parameter in self.fields.get("parameters", [])]

    def instructions(self) -> Iterator[Instruction]:
        """With the phis and the terminators."""
        return (instruction for block in self.blocks for instruction in block)

    def names(self) -> Iterable[str]:
        return [*super().names(), *self.parameters, *(each.dest for each in self.instructions() if each.dest)]

    def definitions(self) -> dict[str, Instruction]:
        """The instruction that gives each value. In `tac`, the last of them."""
        return {each.dest: each for each in self.instructions() if each.dest}

    def uses(self, value: str) -> list[Instruction]:
        return [each for each in self.instructions() if value in each.args]

    def is_invariant(self, operand: Operand, loop: Loop[Block]) -> bool:
        """Whether nothing in the loop assigns it."""
        return not any(each.dest == operand for block in loop.blocks for each in block)

    def replace_uses(self, value: str, replacement: Operand, blocks: Iterable[Block] | None = None) -> None:
        """Everywhere, or only in these blocks."""
        for block in self.blocks if blocks is None else blocks:
            for instruction in block:
                instruction.args = [replacement if operand == value else operand for operand in instruction.args]

    def split_edge(self, source: Block, target: Block) -> Block:
        """Puts an empty block on the edge, and gives it."""
        if target.name not in source.terminator.labels:
            raise ValueError(f"there is no edge from {source.name} to {target.name}")
        middle = self.add_block("edge", jump(target).copy(position=source.terminator.position))
        source.terminator.rename_label(target.name, middle.name)
        for phi in target.phis:
            phi.rename_label(source.name, middle.name)
        return middle

    def clone_blocks(self, blocks: Iterable[Block]) -> dict[Block, Block]:
        """Copies the blocks with the edges among them and out of them, and gives the copy of each.

        Nothing leads to the copies yet. Their phis are ready for any edge that leads into the originals from outside.
        """
        copies = {block: self.add_block(block.name, block.terminator.copy(), map(Instruction.copy, block.instructions))
                  for block in list(blocks)}
        new_names = {block.name: copy.name for block, copy in copies.items()}
        for block, copy in copies.items():
            for instruction in [*copy.phis, copy.terminator]:
                instruction.labels = [new_names.get(label, label) for label in instruction.labels]
            for target in block.successors:
                if target not in copies:
                    target.enter_like(block, copy)
        return copies


class Module(AnyModule[Function]):
    def __init__(self, fields: Json) -> None:
        if fields["ir"] not in ("tac", "ssa"):
            raise ValueError(f"this is {fields['ir']}, and not tac or ssa")
        super().__init__(fields, Function)
