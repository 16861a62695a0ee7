"""Machine code, at any stage and for any target that has registers. docs/reference/machine-code.md has its keys."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from .graph import AnyBlock, AnyFunction, AnyInstruction, AnyModule, Json, Key, Node


class Register(Node):
    """An operand. A virtual register has only a `value`, and a base such as the stack pointer only a `register`."""

    value = Key[str | None]()
    register = Key[int | None]()

    def __repr__(self) -> str:
        return ":".join(part for part in (self.register is not None and f"r{self.register}", self.value) if part)

    @property
    def is_constant(self) -> bool:
        """No instruction gives a constant. An allocator makes it where it is needed."""
        return (self.value or "").startswith(("#", "["))


class MachineInstruction(AnyInstruction):
    kind = Key[str]()
    d = Key[int](int)

    def __repr__(self) -> str:
        labels = self.fields.get("labels", [])
        parts = [*self.operands, *filter(None, [self.fields.get("symbol"), self.fields.get("d")]), *labels]
        return f"{self.op} {', '.join(map(str, parts))}"

    def operand(self, key: str) -> Register | None:
        """`r`, `s` or `t`."""
        return Register(self.fields[key]) if self.fields.get(key) else None

    @property
    def operands(self) -> list[Register]:
        return [*filter(None, map(self.operand, "rst")), *map(Register, self.fields.get("args", []))]

    @property
    def result(self) -> Register | None:
        return self.operand("r") if self.fields.get("writes") else None

    @property
    def uses(self) -> list[Register]:
        return self.operands[1:] if self.result else self.operands

    @property
    def clobbers(self) -> list[int]:
        """The registers that a call may change, once that is known."""
        return list(self.fields.get("clobbers", []))

    # The three instructions that an allocator adds.

    @staticmethod
    def move(value: str, to: int, source: int) -> MachineInstruction:
        return carrier("move", value, to, writes=True, s={"value": value, "register": source})

    @staticmethod
    def spill(value: str, register: int) -> MachineInstruction:
        """Stores a value in its home, which the compiler finds."""
        return carrier("spill", value, register)

    @staticmethod
    def reload(value: str, register: int) -> MachineInstruction:
        """Loads a value from its home, or makes a constant."""
        return carrier("reload", value, register, writes=True)


def carrier(op: str, value: str, register: int, **keys: Any) -> MachineInstruction:
    return MachineInstruction({"kind": op, "op": op, "r": {"value": value, "register": register}, **keys})


class MachineBlock(AnyBlock[MachineInstruction]):
    def __init__(self, function: MachineFunction, fields: Json) -> None:
        super().__init__(function, fields, MachineInstruction)

    def with_live_values(self) -> list[tuple[MachineInstruction, set[str]]]:
        """Each instruction and the terminator, with the values that are live just before it. From `liveness`."""
        live = self.live_out
        pairs = []
        for instruction in reversed(list(self)):
            result = instruction.result
            live = {value for value in live if not result or value != result.value}
            live |= {use.value for use in instruction.uses if use.value and not use.is_constant}
            pairs.append((instruction, live))
        return pairs[::-1]


class MachineFunction(AnyFunction[MachineBlock]):
    def __init__(self, module: MachineModule, fields: Json) -> None:
        super().__init__(module, fields, MachineBlock)
        self.values: dict[str, Json] = {value["name"]: value for value in fields.get("values", [])}

    def instructions(self) -> Iterator[MachineInstruction]:
        """With the terminators."""
        return (instruction for block in self.blocks for instruction in block)

    def names(self) -> Iterable[str]:
        return [*super().names(), *self.values]

    @property
    def incoming(self) -> list[Register]:
        """The parameters that arrive in registers, and on TM the return address."""
        return [Register(each) for each in [*self.fields.get("parameters", []), self.fields.get("link")] if each]

    def new_value(self, like: str = "t", register_class: str = "integer") -> str:
        name = self.fresh_name(like)
        self.values[name] = {"name": name, "class": register_class}
        self.fields.setdefault("values", []).append(self.values[name])
        return name

    def usable_registers(self, value: str) -> list[int]:
        """Those that may hold the value, once the code is laid out."""
        return list(self.fields["usable"][self.values.get(value, {}).get("class", "integer")])


class MachineModule(AnyModule[MachineFunction]):
    def __init__(self, fields: Json) -> None:
        if fields["ir"] != "mir":
            raise ValueError(f"this is {fields['ir']}, and not machine code: put the pass after select-instructions")
        super().__init__(fields, MachineFunction)
        self.target: str = fields["target"]
        self.stage: str = fields["stage"]
