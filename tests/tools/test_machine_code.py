"""Machine code that reads back, and passes and allocators that work on it from outside."""

import json
import re

import workspace
from workspace import ROOT

TARGETS = ["tm", "riscv64", "x86-64"]
ALLOCATOR = (ROOT / "examples/allocate.py").read_text()

# Its names are words of the text form, and of registers. It has more arguments than any machine has registers for.
PROGRAM = """
int table[3] = {4, 5, 6};
int pick(int to, int from, int fault, int r1, int a0, int rax, int frame, int values, int with) {
    int own[2];
    own[to] = from; own[1 - to] = fault;
    if (r1 < a0) return own[0] / rax + frame + values;
    return pick(to, from, fault, a0, r1, rax, frame, values, with + 1) * with;
}
int down(int n) { if (n <= 0) return n; return down(n - 1) + table[n % 3]; }
int main() {
    int n = getint();
    float half = n / 2.0;
    putint(pick(n % 2, 20, 30, n, 2, 3, 1, 1, 2) + down(n)); putfloat(half);
    return 0;
}
"""
PRINTED = "500x1.4p+1"

SMALL = """mir 1 tm selected {"start": "main"}
function main()
entry:
    IN x
    OUT x
    halt
"""


def without_comments(code):
    return re.findall(r"^ *\d+: +\w+ +\S+|^[^*#\n]*[^*#\s]", code, re.MULTILINE)


class MachineCode(workspace.Workspace):
    def setUp(self):
        super().setUp()
        self.write("p.sy", PROGRAM)

    def cminus(self, *options, **more):
        return self.program("cminus", "-w", *options, **more)

    def test_a_dump_for_a_real_machine_can_be_watched_as_it_runs(self):
        self.write("p.cm", workspace.DOUBLE)
        for stop in ["to-tac", "allocate-locally"]:
            self.cminus("--target=x86-64", "-O0", f"--stop-after={stop}", "-o", "dump", "p.cm")
            for watch in ["--report=page.html", "--run-each"]:
                ran = self.cminus("--target=x86-64", "-O0", "--run", watch, "dump", input="21")
                self.assertEqual(ran.stdout, "42\n")

    def test_each_stage_reads_back_and_ends_in_the_same_code(self):
        for target, level in [("tm", "-O0"), *((target, "-O3") for target in TARGETS)]:
            finish = ["-o", "-"] if target == "tm" else ["-S", "--lang=sysy", "-o", "-"]
            options = [f"--target={target}", level, *finish, "p.sy"]
            whole = without_comments(self.cminus(*options).stdout)
            passes = self.cminus("--print-pipeline", *options).stdout.strip().split(",")
            names = [each.split(":")[0] for each in passes]
            stops = [i for i, name in enumerate(names) if re.match("select|.*layout|allocate|place-", name)]
            for number, stop in enumerate([*stops, len(names) - 2]):
                with self.subTest(f"{target} {level} {names[stop]}"):
                    after = f"--stop-after={names[stop]}.{names[:stop + 1].count(names[stop])}"
                    dump = self.cminus(after, *options, f"--format={'json' if number % 3 == 1 else 'text'}").stdout
                    rest = self.cminus("--passes=" + ",".join(passes[stop + 1:]), *finish, "-", input=dump).stdout
                    self.assertEqual(without_comments(rest), whole)

    def test_every_opcode_can_be_read_by_a_name_of_its_own(self):
        for target in TARGETS[1:]:
            shown = self.cminus(f"--target={target}", "-O0", "--show=machine", "--format=json", "p.sy").stdout
            names = {opcode["name"] for opcode in json.loads(shown)["opcodes"]}
            header = (ROOT / "passes/targets" / target.replace("-", "_") / "target.hpp").read_text()
            self.assertEqual(len(names), header.count('opcode("'), "see all_opcodes in the target's target.cpp")

    def test_mistakes_are_explained(self):
        for old, new, message in [
                ("mir 1", "mir 3", "1:1: error: format version 3 is newer than this compiler"),
                (" tm ", " llvm ", "1:1: error: expected one of tm, riscv64, x86-64"),
                ('"main"}', '"main", "after": "peephole"}', "'peephole' is no required pass of this stage"),
                ("OUT x", "OUTT x", "5:1: error: 'OUTT' is no opcode"),
                ("OUT x", "OUT y", "y may be read before it is set"),
                ("OUT x", "OUT r9:x", "5:1: error: 'r9' is no register"),
                ("OUT x", "LD x, @g", "5:1: error: '@g' names no @global"),
                ("OUT x", "OUT x {oops", "5:1: error: not JSON"),
                ("OUT x", "spill r0:x to %x", "5:1: error: 'x' is no slot"),
                ("OUT x", "make r0:#1", "5:1: error: this instruction cannot occur at this stage"),
                ("halt", "jump nowhere", "6:1: error: 'nowhere' is no block"),
                ("    halt\n", "", "5:1: error: 'OUT' cannot end a block"),
                ("entry:\n", "", "3:1: error: an instruction needs a label"),
                ("entry:", "slot big[999999999]\nentry:", "3:1: error: expected from 0 to 536870912"),
                ("mir 1 tm selected", "* mir, selected", "only for people; --stop-after writes")]:
            self.assertIn(message, self.cminus("-", input=SMALL.replace(old, new), status=1).stderr)
        self.assertIn("machine code for tm, and not for riscv64",
                      self.cminus("--target=riscv64", "-", input=SMALL, status=2).stderr)

    def test_a_peephole_pass(self):
        self.write("small.mir", SMALL.replace("OUT x", "ADD\ty,x,  x ; twice\n    OUT y"))
        self.write("square.py", "import cminus\ndef change(function):\n    for each in function.instructions():\n"
                                "        each.op = each.op.replace('ADD', 'MUL')\ncminus.run_machine_pass(change)\n")
        for place in ["--passes=", "--insert-after=allocate-registers=", "--insert-before=resolve-labels="]:
            result = self.cminus(place + "exec:python3 square.py", "--run", "small.mir", input="7")
            self.assertEqual(result.stdout, "49\n")

    def allocate(self, script, *options, status=0):
        self.write("allocate.py", script)
        return self.cminus("--allocator=exec:python3 allocate.py", "--exec-timeout=60", *options, "--run", "p.sy",
                           input="5", status=status)

    def test_the_example_allocates_for_every_machine(self):
        for options in [["-O0"], ["--registers=3"], *([f"--target={target}"] for target in TARGETS)]:
            self.assertEqual(self.allocate(ALLOCATOR, *options).stdout, PRINTED)

    def test_the_checker_names_the_value_and_the_instruction(self):
        for old, new, message in [
                ("if register not in instruction.clobbers", "", r"`[^`]*:([\w.]+)\b[^`]*` wants \1 but may find"),
                ("if register not in busy", "if register == 0", r"`[^`]+` wants \S+ but may find \S+"),
                ("self.choose(result.value, [])", "6", r"(r6:\S+) in `\w+ \1[^`]*`: a reserved register holds")]:
            self.assertIn(old, ALLOCATOR)
            said = self.allocate(ALLOCATOR.replace(old, new), "-O1", status=70).stderr
            self.assertRegex(said, r"gave back an invalid allocation: function \w+: block [\w.]+: " + message)
