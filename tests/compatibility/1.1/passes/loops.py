"""A pass on `ssa` that uses what the compiler lends, an edit, a remark and a counter."""

import cminus


def mark_loops(function: cminus.Function) -> None:
    for loop in function.loops:
        function.split_edge(loop.preheader, loop.header)
        function.remark(loop, f"depth {loop.depth}, {loop.size} instructions, {loop.header.runs} runs")
        function.count("loops")
    for instruction in function.instructions():
        if instruction.op == "mul" and instruction.args[1] == 2:
            instruction.op, instruction.args[1] = "add", instruction.args[0]


cminus.run_pass(mark_loops, needs=["shape-loops"], analyses=["loops", "frequencies", "sizes"])
