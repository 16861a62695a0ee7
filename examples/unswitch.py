#!/usr/bin/env python3
"""Loop unswitching: a test that a loop cannot change is made once, and chooses between two copies of the loop."""
import cminus

LARGEST = 100  # In instructions.


def unswitch(function: cminus.Function) -> None:
    for loop in function.loops:
        if loop.children or loop.header.runs < 2:
            continue
        for block in loop.blocks:
            test = block.terminator
            if test.op != "branch" or not all(function.is_invariant(operand, loop) for operand in test.args):
                continue
            if loop.size > LARGEST:
                function.missed(test, f"this test never changes, but its loop has {loop.size} instructions")
                break
            copies = function.clone_blocks(loop.blocks)
            loop.preheader.terminator = test.copy(labels=[loop.header.name, copies[loop.header].name])
            block.terminator = cminus.jump(block.successors[0])
            copies[block].terminator = cminus.jump(copies[block].successors[1])
            function.remark(test, "this test is now made before its loop")
            function.count("loops unswitched")
            break


cminus.run_pass(unswitch, needs=["hoist-invariants", "shape-loops"], analyses=["loops", "frequencies", "sizes"])
