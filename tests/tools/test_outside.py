"""What the compiler does for a pass in another program: the exchange, the Python package, and bisecting."""

import importlib.util
import json
import os
import sys
import tomllib
import unittest
from unittest import mock

import workspace
from workspace import BIN, ROOT

sys.path.insert(0, str(ROOT / "python"))
import cminus  # noqa: E402

PROGRAM = """
int twice(int x) { return x + x; }
int square(int x) { return x * x; }
void main(void) { int n; int sum; n = input(); sum = 0;
    while (n > 0) { if (n > 2) sum = sum + square(n); else sum = sum + twice(n); n = n - 1; }
    output(sum); }
"""

# `specialise-functions` gives each array a `fill` of its own.
TWO_COPIES = """
int a[9]; int b[9];
void fill(int v[], int n) { while (n > 0) { v[n] = v[n - 1] + v[0] + n; n = n - 1; } }
void main(void) { fill(a, input()); fill(b, 8); output(a[3] + b[4]); }
"""

# It has no package, and keeps each module that it is given.
PLAIN = """import json, sys
module = json.load(sys.stdin)
print(json.dumps(module), file=open("got", "a"))
{}
json.dump(module, sys.stdout)
"""
ASKS = "if 'exchange' not in module: module = {{'exchange': dict(version=1, {})}}"
MINE = "exec:python3 mine.py"


class Outside(workspace.Workspace):
    def setUp(self):
        super().setUp()
        self.write("p.cm", PROGRAM)

    def cminus(self, script, *options, status=0):
        self.write("mine.py", script)
        return self.program("cminus", *options, "p.cm", input="4", status=status)

    def modules_given(self):
        return [json.loads(line) for line in self.read("got").splitlines()]


class Exchange(Outside):
    def test_a_pass_that_asks_for_nothing_gets_the_dump_and_runs_once(self):
        self.cminus(PLAIN.format(""), f"--insert-after=to-ssa={MINE}", "--dump-after=exec")
        dump = self.program("cminus", "--stop-after=to-ssa", "--format=json", "p.cm").stdout
        self.assertEqual(self.modules_given(), [json.loads(dump)])

    def test_it_gets_what_show_gives_after_its_prerequisites(self):
        names = [row["name"] for row in json.loads(self.program("cminus", "--show=list", "--format=json").stdout)
                 if "ssa" in row["types"]]
        log = self.cminus(PLAIN.format(ASKS.format(f"needs=['rotate-loops'], analyses={names}")),
                          f"--passes={MINE}", "-v").stderr
        self.assertRegex(log, r"(?s)running to-ssa.*running shape-loops.*running rotate-loops.*running exec:")
        shown = self.program("cminus", "--passes=rotate-loops", "--format=json", "p.cm",
                             *(f"--show={name}@forward-copies" for name in names)).stdout
        expected = {name: json.loads(line) | {"pass": None} for name, line in zip(names, shown.splitlines())}
        self.assertEqual(self.modules_given()[-1]["exchange"], {"version": 1, "target": "tm", "analyses": expected})

    def test_a_request_that_cannot_be_met_is_explained(self):
        for request, status, message in [
                ("analyses=['lops']", 70, "did you mean 'loops'?"),
                ("analyses=['ranges']", 70, "asks for 'ranges' of tac, but that applies to ssa"),
                ("needs=['shape-lops']", 2, "cannot have what it needs: there is no pass 'shape-lops'"),
                ("needs=['peephole']", 2, "cannot run after"),
                ("needs=['exec:cat']", 2, "only the compiler's own passes"),
                ("needs=3", 70, ".exchange.needs: expected an array")]:
            said = self.cminus(PLAIN.format(ASKS.format(request)), f"--passes={MINE}", status=status).stderr
            self.assertIn(f"pass '{MINE}' ", said)
            self.assertIn(message, said)
        for reply, message in [(1, "made a second request"), (2, "version 2 is newer")]:
            script = PLAIN.format(f"module = {{'exchange': {{'version': {reply}}}}}")
            self.assertIn(message, self.cminus(script, f"--passes={MINE}", status=70).stderr)

    def test_ssa_is_repaired_only_on_request_and_only_if_it_can_be(self):
        again = "code = module['functions'][0]['blocks'][0]['instructions']; code += [code[0] | {'args': [%s, 1]}]"
        repair = "; module['exchange'] = {'version': 1, 'repair': True}"
        options = f"--passes=to-ssa,{MINE}", "--run"
        self.assertIn("defined twice", self.cminus(PLAIN.format(again % "'t'"), *options, status=70).stderr)
        self.assertEqual(self.cminus(PLAIN.format(again % "'t'" + repair), *options).stdout, "33\n")
        self.assertIn("'nothing' may be read before it is assigned",
                      self.cminus(PLAIN.format(again % "'nothing'" + repair), *options, status=70).stderr)


class Package(Outside):
    def with_package(self, body, *options, status=0):
        script = f"import cminus, os, time\ndef change(function):\n    {body}\ncminus.run_pass(change)\n"
        return self.cminus(script, f"--passes={MINE}", *options, status=status)

    def test_remarks_and_counters_reach_the_compiler(self):
        said = self.with_package("print('<b>'); function.count('seen', 2); function.missed(function, 'no\\nway')",
                                 "--remarks=exec", "--stats").stderr
        self.assertIn(f"p.cm:2:5: missed: no\\x0Away [{MINE}]".lower(), said.lower())
        self.assertIn(f"p.cm: remark: <b> [{MINE}]", said)
        self.assertIn(f"{MINE}: 6 seen", said)

    def test_a_new_edge_without_its_operands_is_named(self):
        body = ("for block in list(function.blocks):\n"
                "        if block.phis: block.predecessors[0].terminator.rename_label("
                "block.name, function.add_block('detour', cminus.jump(block)).name)")
        self.assertIn("has no input for the edge from detour", self.with_package(body, status=70).stderr)

    def test_one_process_serves_every_run(self):
        self.cminus("import cminus, os\ncminus.run_pass(lambda f: print(os.getpid(), file=open('ids', 'a')))",
                    f"--insert-after=clean-cfg={MINE}")
        self.assertGreater(len(self.read("ids").split()), 5)
        self.assertEqual(len(set(self.read("ids").split())), 1)

    def test_it_works_where_it_cannot_stay(self):
        self.write("wrapped", "#!/bin/bash\nexec python3 mine.py 100<&-\n")
        script = "import cminus\ncminus.run_pass(lambda f: f.count('loops', len(f.loops)), analyses=['loops'])"
        self.assertIn("exec:./wrapped: 1 loops", self.cminus(script, "--passes=exec:./wrapped", "--stats").stderr)

    def test_a_function_and_its_copy_are_told_apart(self):
        self.write("p.cm", TWO_COPIES)
        script = "import cminus\ncminus.run_%s(lambda f: f.count(f.name, len(f.loops)), analyses=['loops'])"
        for kind, after in [("pass", "specialise-functions"), ("machine_pass", "specialise-functions,book-layout")]:
            said = self.cminus(script % kind, f"--passes={after},{MINE}", "--stats").stderr
            self.assertIn(f"{MINE}: 1 fill.1\n", said)

    def test_a_failure_names_the_pass_and_the_cause(self):
        for body, cause in [("1 / 0", "ZeroDivisionError"), ("os.abort()", "killed by signal 6"),
                            ("time.sleep(60)", "timed out after 3 s"), ("function.loops", "not asked for 'loops'"),
                            ("function.blocks[0].terminator.op = 'leap'", "gave back an invalid module"),
                            ("os._exit(0)", "not JSON")]:
            said = self.with_package(body, f"--exec-timeout={3 if 'sleep' in body else 60}", status=70).stderr
            self.assertIn(f"error: pass '{MINE}' ", said)
            self.assertIn(cause, said)

    @unittest.skipUnless(importlib.util.find_spec("pip"), "this Python has no pip")
    def test_pip_installs_it_without_a_network(self):
        pip = [sys.executable, "-m", "pip", "install", "--disable-pip-version-check", "--no-index", "--target=site"]
        self.execute([*pip, str(ROOT / "python")], 0, "")
        self.assertTrue((self.folder / "site/cminus/py.typed").exists())
        self.shell("PYTHONPATH=site python3 -c 'from cminus import run_pass'")
        version = tomllib.loads((ROOT / "python/pyproject.toml").read_text())["project"]["version"]
        self.assertEqual(self.program("cminus", "--version").stdout.split(), ["cminus", version])


@mock.patch.dict(os.environ, CMINUS=str(BIN / "cminus"))
class Scripts(Outside):
    def load(self):
        return cminus.load(self.folder / "p.cm", "--passes=shape-loops", after="shape-loops",
                           analyses=["loops", "dominators", "liveness", "frequencies", "sizes"])

    def test_what_is_lent(self):
        [loop] = self.load()["main"].loops
        self.assertEqual(loop.header.idom, loop.preheader)
        self.assertTrue(all(loop.header.dominates(block) for block in loop.blocks))
        self.assertFalse(loop.header.dominates(loop.preheader))
        self.assertEqual([source for source, _ in loop.exits], [loop.header])
        self.assertLessEqual({phi.dest for phi in loop.header.phis}, loop.header.live_out)
        self.assertGreater(loop.header.frequency, 5 * loop.preheader.frequency)
        self.assertGreater(loop.size, loop.header.size)

    def test_the_edits_keep_a_program_right(self):
        module = self.load()
        main = module["main"]
        [loop] = main.loops
        for block in loop.blocks:
            for target in block.successors:
                main.split_edge(block, target)
        # Peel the first trip: the copy is entered in place of the loop, and goes on into it.
        inside = [block for block in main.blocks if block in loop.blocks or block.name.startswith("edge")]
        preheader, [latch] = main.blocks[0], [block for block in inside if loop.header in block.successors]
        copies = main.clone_blocks(inside)
        preheader.terminator = cminus.jump(copies[loop.header])
        copies[latch].terminator = cminus.jump(loop.header)
        loop.header.enter_like(latch, copies[latch])
        self.assertEqual([cminus.run(module, "-O0", input=n).output for n in "014"], ["0\n", "2\n", "31\n"])

        twice = module["twice"]
        more = twice.fresh_name("x")
        twice.replace_uses("x", more)
        twice.blocks[0].instructions.insert(0, cminus.Instruction("add", ["x", 1], dest=more))
        self.assertEqual((more, len(twice.uses("x")), cminus.run(module, input="1").output), ("x.1", 1, "4\n"))

    def test_what_it_does_not_know_goes_back_unharmed(self):
        strange = {"op": "blend", "dest": "y", "args": ["x", {"vector": [1]}], "lanes": [4]}
        block = {"name": "b", "instructions": [strange], "terminator": {"op": "switch", "labels": []}, "hot": 1}
        fields = {"ir": "ssa", "version": 9, "new": 1, "functions": [{"name": "f", "blocks": [block], "pure": True}]}
        module = cminus.Module(json.loads(json.dumps(fields)))
        [copy] = module["f"].clone_blocks(module["f"].blocks).values()
        self.assertEqual(copy.instructions[0].fields, strange)
        module["f"].blocks.remove(copy)
        self.assertEqual({key: module.to_json()[key] for key in fields}, fields)

    def test_compile_run_and_count(self):
        path = self.folder / "p.cm"
        slow, fast = (cminus.run(path, level, input="4") for level in ["-O0", "-O2"])
        self.assertEqual((slow.output, fast.output, fast.status), ("31\n", "31\n", 0))
        self.assertLess(fast.steps, slow.steps)
        self.assertIn("HALT", cminus.compile(path, "-O0"))
        self.assertEqual(cminus.run(path, "-O0").status, 3)
        self.assertEqual(cminus.run(cminus.load_machine_code(path, "-O0"), input="4").output, "31\n")
        self.write("bad.cm", "void main(void) { x = 1; }")
        for attempt in [cminus.run, cminus.compile, cminus.load]:
            self.assertRaisesRegex(cminus.Error, "bad.cm:1:19: error", attempt, self.folder / "bad.cm")
        self.assertRaisesRegex(cminus.Error, "--nonsense", cminus.run, path, "--nonsense")


class Bisecting(Outside):
    SPOILS = """import cminus
def spoil(function):
    for instruction in function.instructions():
        if instruction.op == "mul":
            instruction.op = "add"
cminus.run_pass(spoil)
"""

    def test_it_finds_the_pass_and_the_function_on_any_target(self):
        for target in ["tm", "x86-64"]:
            options = f"--target={target}", "-O1", f"--insert-after=number-values={MINE}"
            said = self.cminus(self.SPOILS, "--bisect", *options, status=70).stderr
            self.assertIn(f"pass '{MINE}' is the first to go wrong, in function 'square'", said)
            self.assertRegex(said, r"\n-31\n\+20\n(.*\n)*-.* = mul x, x.*\n\+.* = add x, x")
            for verdict, function, printed in [("right", "twice", "31\n"), ("wrong", "square", "20\n")]:
                option = f"--optimise-until={MINE}.1@{function}"
                self.assertIn(f"{verdict} with '{option}'", said)
                self.assertEqual(self.cminus(self.SPOILS, "--run", option, *options).stdout, printed)

    def test_it_says_when_nothing_is_wrong(self):
        self.assertIn("nothing to bisect", self.cminus("", "--bisect", "-O1").stderr)

    def test_optimising_until_the_start_is_no_optimising(self):
        plain, until = (self.cminus("", option, "-o", "-").stdout for option in ["-O0", "--optimise-until=to-tac"])
        self.assertEqual(plain, until)
        self.assertIn("cannot stop after a function 'f'", self.cminus("", "--optimise-until=sink@f", status=2).stderr)
