"""What three-address code and machine code share: functions made of blocks, and what the compiler has lent about them.

Each object is a view of the JSON object in its `fields`. So whatever a later compiler adds, be it a key or a whole
instruction, goes back to it as it came.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any, Generic, Self, TypeVar, cast

Json = dict[str, Any]
Position = tuple[int, int]
"""A line and a column of the source."""

EXCHANGE_VERSION = 1

T = TypeVar("T")


def copied(value: T) -> T:
    """A deep copy of JSON."""
    if isinstance(value, dict):
        return cast(T, {key: copied(item) for key, item in value.items()})
    return cast(T, [copied(item) for item in value]) if isinstance(value, list) else value


class Key(Generic[T]):
    """An attribute that is kept in `fields`."""

    def __init__(self, default: Callable[[], T] | None = None) -> None:
        self.default = default

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, node: Node, owner: type) -> T:
        if self.default and self.name not in node.fields:
            node.fields[self.name] = self.default()
        return cast(T, node.fields.get(self.name))

    def __set__(self, node: Node, value: T) -> None:
        node.fields[self.name] = value


class Node:
    def __init__(self, fields: Json) -> None:
        self.fields = fields

    @property
    def position(self) -> Position | None:
        position = self.fields.get("position")
        return (position[0], position[1]) if position else None


class AnyInstruction(Node):
    """An instruction or a terminator."""

    op = Key[str]()
    labels = Key[list[str]](list)
    """The names of the blocks that a terminator leads to, or that a phi's operands come from."""

    def copy(self, **changes: Any) -> Self:
        """The same instruction, but for these keys."""
        twin = object.__new__(type(self))
        twin.fields = copied(self.fields | changes)
        return twin


InstructionT = TypeVar("InstructionT", bound=AnyInstruction)


class AnyBlock(Generic[InstructionT]):
    """A basic block. What is lent about it is as it was when the pass began."""

    def __init__(self, function: AnyFunction[Any], fields: Json, wrap: Callable[[Json], InstructionT]) -> None:
        self.function = function
        self.fields = fields
        self.name: str = fields["name"]
        self.instructions = [wrap(each) for each in fields["instructions"]]
        self.terminator = wrap(fields["terminator"])

    def __iter__(self) -> Iterator[InstructionT]:
        """The instructions, and then the terminator."""
        return iter([*self.instructions, self.terminator])

    def __repr__(self) -> str:
        return f"<block {self.name}>"

    def __str__(self) -> str:
        return "\n    ".join([f"{self.name}:", *map(str, self)])

    def to_json(self) -> Json:
        return self.fields | {"name": self.name, "instructions": [each.fields for each in self.instructions],
                              "terminator": self.terminator.fields}

    @property
    def position(self) -> Position | None:
        return next((each.position for each in self if each.position), None)

    @property
    def successors(self) -> list[Self]:
        return [self.function[label] for label in self.terminator.labels]

    @property
    def predecessors(self) -> list[Self]:
        return [block for block in self.function.blocks if self.name in block.terminator.labels]

    def lent(self, analysis: str) -> Json:
        """This block's row of an analysis."""
        return self.function.rows_of_blocks(analysis)[self.name]

    @property
    def frequency(self) -> float:
        """Its runs for each call of the function. From `frequencies`."""
        return float(self.lent("frequencies")["frequency"])

    @property
    def runs(self) -> float:
        """Its runs in the whole program. From `frequencies`, before instructions are selected."""
        return float(self.lent("frequencies")["runs"])

    @property
    def size(self) -> int:
        """In the target's instructions. From `sizes`."""
        return int(self.lent("sizes")["size"])

    @property
    def live_in(self) -> set[str]:
        """From `liveness`."""
        return set(self.lent("liveness")["in"])

    @property
    def live_out(self) -> set[str]:
        """From `liveness`."""
        return set(self.lent("liveness")["out"])

    @property
    def idom(self) -> Self | None:
        """Its immediate dominator. From `dominators`."""
        name = self.lent("dominators")["idom"]
        return self.function[name] if name else None

    def dominates(self, other: Self) -> bool:
        """From `dominators`."""
        return self.name in other.lent("dominators")["dominators"]


BlockT = TypeVar("BlockT", bound=AnyBlock[Any])


class Loop(Generic[BlockT]):
    """A natural loop, as it was when the pass began."""

    def __init__(self, function: AnyFunction[BlockT], fields: Json) -> None:
        self.fields = fields
        self.header = function[fields["header"]]
        self.blocks = [function[name] for name in fields["blocks"]]
        self.latches = [function[name] for name in fields["latches"]]
        self.depth: int = fields["depth"]
        self.trips: int | None = fields["trips"] if isinstance(fields["trips"], int) else None
        self.parent: Loop[BlockT] | None = None
        self.children: list[Loop[BlockT]] = []

    def __repr__(self) -> str:
        return f"<loop {self.header.name}>"

    @property
    def position(self) -> Position | None:
        return self.header.position

    @property
    def preheader(self) -> BlockT:
        """The one block that leads into the loop, and nowhere else."""
        outside = [block for block in self.header.predecessors if block not in self.blocks]
        if len(outside) != 1 or len(outside[0].successors) != 1:
            raise LookupError(f"the loop at {self.header.name} has no preheader: add 'shape-loops' to the pass's needs")
        return outside[0]

    @property
    def exits(self) -> list[tuple[BlockT, BlockT]]:
        """The edges that leave it."""
        return [(block, target) for block in self.blocks for target in block.successors if target not in self.blocks]

    @property
    def size(self) -> int:
        return sum(block.size for block in self.blocks)


class AnyFunction(Node, Generic[BlockT]):
    def __init__(self, module: AnyModule[Any], fields: Json, wrap: Callable[[Any, Json], BlockT]) -> None:
        super().__init__(fields)
        self.module = module
        self.name: str = fields["name"]
        self.blocks = [wrap(self, each) for each in fields["blocks"]]
        """The first is the entry."""
        self._wrap = wrap
        self._by_name = {block.name: block for block in self.blocks}
        self._rows: dict[str, dict[str, Json]] = {}
        self._loops: list[Loop[BlockT]] | None = None
        self._taken: set[str] = set()
        self._last_number: dict[str, int] = {}

    def __getitem__(self, label: str) -> BlockT:
        return self._by_name[label]

    def __repr__(self) -> str:
        return f"<function {self.name}>"

    def __str__(self) -> str:
        return "\n".join([f"function {self.name}", *map(str, self.blocks)])

    def to_json(self) -> Json:
        return self.fields | {"blocks": [block.to_json() for block in self.blocks]}

    # What the compiler has lent.

    def lent(self, analysis: str) -> Json:
        """This function's part of an analysis, as `--show` has it in JSON."""
        return self.module.lent_by_function(analysis)[self.name]

    def rows_of_blocks(self, analysis: str) -> dict[str, Json]:
        if analysis not in self._rows:
            self._rows[analysis] = {row["name"]: row for row in self.lent(analysis)["blocks"]}
        return self._rows[analysis]

    @property
    def loops(self) -> list[Loop[BlockT]]:
        """From `loops`."""
        if self._loops is None:
            loops = {row["header"]: Loop(self, row) for row in self.lent("loops")["loops"]}
            for loop in loops.values():
                loop.parent = loops.get(loop.fields["inside"])
                if loop.parent:
                    loop.parent.children.append(loop)
            self._loops = list(loops.values())
        return self._loops

    # Edits.

    def names(self) -> Iterable[str]:
        """Those of its values, slots and blocks, and of the globals."""
        yield from (block.name for block in self.blocks)
        yield from (each["name"] for each in [*self.fields.get("slots", []), *self.module.fields.get("globals", [])])

    def fresh_name(self, like: str = "t") -> str:
        """For a value, a slot or a block: `t.7`, if nothing has been called that."""
        self._taken = self._taken or set(self.names())
        stem, _, number = like.rpartition(".")
        stem = stem if number.isdigit() else like
        name = like
        while name in self._taken:
            self._last_number[stem] = self._last_number.get(stem, 0) + 1
            name = f"{stem}.{self._last_number[stem]}"
        self._taken.add(name)
        return name

    def add_block(self, like: str, terminator: AnyInstruction, instructions: Iterable[AnyInstruction] = ()) -> BlockT:
        """A new last block, with a fresh name."""
        block = self._wrap(self, {"name": self.fresh_name(like), "terminator": terminator.fields,
                                  "instructions": [each.fields for each in instructions]})
        self.blocks.append(block)
        self._by_name[block.name] = block
        return block

    # What the pass has to say.

    def remark(self, where: Node | AnyBlock[Any] | Loop[Any], message: str) -> None:
        """Says what the pass did, for `--remarks`."""
        self.module.remarks.append({"position": where.position or self.position, "message": message})

    def missed(self, where: Node | AnyBlock[Any] | Loop[Any], reason: str) -> None:
        """Says what it left alone, and why."""
        self.module.remarks.append({"position": where.position or self.position, "message": reason, "missed": True})

    def count(self, counter: str, more: int = 1) -> None:
        """Adds to a counter, for `--stats` and the lab."""
        self.module.counters[counter] = self.module.counters.get(counter, 0) + more


FunctionT = TypeVar("FunctionT", bound=AnyFunction[Any])


class AnyModule(Generic[FunctionT]):
    def __init__(self, fields: Json, wrap: Callable[[Any, Json], FunctionT]) -> None:
        self.fields = fields
        self.analyses: dict[str, Json] = fields.get("exchange", {}).get("analyses", {})
        self.functions = [wrap(self, each) for each in fields["functions"]]
        self.remarks: list[Json] = []
        self.counters: dict[str, int] = {}
        self._by_function: dict[str, dict[str, Json]] = {}

    def __getitem__(self, name: str) -> FunctionT:
        return {function.name: function for function in self.functions}[name]

    def __str__(self) -> str:
        return "\n\n".join(map(str, self.functions))

    def lent(self, analysis: str) -> Json:
        """An analysis, as `--show` has it in JSON."""
        if analysis not in self.analyses:
            raise LookupError(f"the compiler was not asked for '{analysis}': add it to `analyses`")
        return self.analyses[analysis]

    def lent_by_function(self, analysis: str) -> dict[str, Json]:
        if analysis not in self._by_function:
            self._by_function[analysis] = {each["name"]: each for each in self.lent(analysis)["functions"]}
        return self._by_function[analysis]

    def to_json(self) -> Json:
        """What the compiler takes back, from a pass or as a file."""
        exchange = {"version": EXCHANGE_VERSION, "repair": True, "remarks": self.remarks, "counters": self.counters}
        return self.fields | {"functions": [function.to_json() for function in self.functions], "exchange": exchange}
