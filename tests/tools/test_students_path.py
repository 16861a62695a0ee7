"""cminus-fuzz and cminus-reduce on a student's compiler: ours, with the sorts of fault that students' have."""

import shlex

import workspace
from workspace import BIN

PATIENT = "--timeout=300"
CMINUS = shlex.quote(str(BIN / "cminus"))


class Student(workspace.Workspace):
    def compiler(self, before="", source_filter="cat", code_filter="cat"):
        self.write("mycc", f'#!/bin/sh\n{before}\n{source_filter} <"$1" | {CMINUS} -w -O0 - | {code_filter}\n')
        return "--compiler=./mycc {source}"

    def reduced(self, program, *options):
        self.write("p.cm", program)
        result = self.program("cminus-reduce", PATIENT, "p.cm", *options)
        self.assertIn("reducing: ", result.stderr)
        return " ".join(result.stdout.partition("/* options")[0].split())


class Reducer(Student):
    WRONG_PRODUCT = "sed 's/ MUL / ADD /'"

    def test_a_variable_gives_way_to_its_value(self):
        # Only a quotient of 1234 shows the fault, so no guess at a small number will do.
        spoil = r"sed 's|output(\(.*\) / 7)|output(\1 / 7 + (\1 / 7 == 1234))|'"
        program = """int twice(int n) { int i; int sum; i = 0; sum = 0;
                         while (i < n) { sum = sum + 2; i = i + 1; } return sum; }
                     void main(void) { int x; x = twice(4319);\noutput(x / 7);\n}\n"""
        self.assertEqual(self.reduced(program, self.compiler(source_filter=spoil)),
                         "void main(void) { output(8638 / 7); }")

    def test_the_bug_is_not_swapped_for_what_the_course_leaves_open(self):
        # This compiler also differs wherever a function runs off its end, or a global was never set.
        lax = """if { grep -q '^int fact' "$1" && ! grep -q return "$1"; } ||
                    { [ "$(grep -cw g "$1")" -gt 1 ] && ! grep -q 'g = ' "$1"; }
                 then echo '0: LDC 0,77(0)\n1: OUT 0,0,0'; exit; fi"""
        program = """int g;\nint fact(int n) { if (n < 2) return g; return n * fact(n - 1); }
                     void main(void) { g = 1; output(fact(4)); }\n"""
        self.assertRegex(self.reduced(program, self.compiler(lax, code_filter=self.WRONG_PRODUCT)),
                         r"^void main\(void\) { output\(\d \* \d\); }$")

    def test_a_program_that_runs_off_a_function_is_no_evidence(self):
        self.write("p.cm", "int f(int n) { if (n) return 1; }\nvoid main(void) { output(f(0)); }\n")
        result = self.program("cminus-reduce", "p.cm", self.compiler(code_filter="sed /OUT/d"), status=1)
        self.assertIn("'f' ends without a 'return'", result.stderr)

    def test_no_dependence_on_the_order_of_evaluation_is_brought_in(self):
        # The fault needs two reads and a difference. They would be shortest in one expression.
        before = """[ "$(grep -o 'input(' "$1" | wc -l)" = 2 ] && grep -q ' - ' "$1" && ! grep -q '^ *input' "$1" &&
                    grep -Eq '(a|input..) - (b|input)' "$1" && { echo '0: LDC 0,77(0)\n1: OUT 0,0,0'; exit; }"""
        program = "/* input: 5 3 */\nvoid main(void) { int a; int b; a = input(); b = input(); output(a - b); }\n"
        self.assertNotIn("input() - input()", self.reduced(program, self.compiler(before)))

    def test_one_refusal_does_not_become_another(self):
        before = """grep -q while "$1" && { echo "line $(wc -l <"$1"): error: no loops yet" >&2; exit 1; }
                    grep -q output "$1" || { echo "error: nothing to do" >&2; exit 1; }"""
        program = "void main(void) { int i; i = 0; while (i < 2) { output(i); i = i + 1; } }\n"
        self.assertIn("while", self.reduced(program, self.compiler(before)))

    def test_a_runner_and_a_filter(self):
        self.write("sim", f'#!/bin/sh\necho Welcome\nexec {shlex.quote(str(BIN / "tm"))} --run "$1"\n')
        options = [self.compiler(code_filter=self.WRONG_PRODUCT), "--runner=./sim {output}",
                   r"--output-filter=Welcome\n"]
        self.assertRegex(self.reduced("void main(void) { int a; a = 6; output(1); output(a * 7); }\n", *options),
                         r"^void main\(void\) { output\(\d \* \d\); }$")
        report = self.program("cminus-fuzz", PATIENT, *options, status=1).stdout
        self.assertRegex(report, r"to shrink it: .*'--runner=./sim {output}' '--output-filter=Welcome\\n'")
        self.program("cminus-fuzz", PATIENT, "--count=2", self.compiler(), *options[1:])


class Fuzzer(Student):
    def test_it_carries_on_past_refusals_and_groups_them(self):
        before = """lines=$(wc -l <"$1"); name=$(grep -o '[a-z][a-z]*' "$1" | head -n 1)
                    if [ $((lines % 2)) = 0 ]; then echo "Error at line $lines: '$name' is too hard" >&2
                    else echo "Error: arrays are not done yet" >&2; fi; exit 1"""
        report = self.program("cminus-fuzz", PATIENT, "--count=8", self.compiler(before), status=1).stdout
        self.assertRegex(report, "8 programs from seed 1: [5-8] failed")
        causes = report.partition("failures by cause:\n")[2]
        self.assertEqual((causes.count("refusal by the compiler: Error"), report.count("saved as")), (2, 2))
        self.assertEqual(len(list(self.folder.glob("fuzz-*"))), 2)

    def test_wrong_code_still_ends_it(self):
        report = self.program("cminus-fuzz", PATIENT, self.compiler(code_filter="sed /OUT/d"), status=1).stdout
        self.assertIn(": 1 failed", report)


class Languages(Student):
    """The reducer on the syntax of each newer language, with a compiler that adds where it should multiply."""

    def reduced_in(self, name, language, program):
        self.write(name, program)
        spoil = r"sed 's/ MUL\(F*\) / ADD\1 /'"
        self.write("mycc", f'#!/bin/sh\n{CMINUS} -w -O0 --lang={language} "$1" -o - | {spoil}\n')
        small = "small" + name[name.index("."):]
        self.program("cminus-reduce", PATIENT, name, f"--lang={language}", "--compiler=./mycc {source}", "-o", small)
        self.assertIn("recorded", self.program("cminus-golden", "--update", small).stdout)
        return " ".join(self.read(small).split())

    def test_tiny(self):
        program = """{ input: 3 }
            read n; f := 1;
            if 0 < n then repeat f := f * (n + 4); n := n - 1 until n = 0; write f else write 0 end;
            write n\n"""
        self.assertRegex(self.reduced_in("p.tny", "tiny", program),
                         r"^write \d \* \d { options: --run -w --lang=tiny }$")

    def test_sysy(self):
        self.write("p.in", "2\n")
        program = """const int N = 2, table[N + 1] = {0x7, 011, 5}, unused[2][2] = {{1}, {2, 3}};
            int for(int a) { return a; }
            int main() {
                int i = getint(), sum = +0;
                while (1) { if (i == 0) break; for(i); sum = sum + table[i] * table[0]; i = i - 1; }
                putint(sum); putch(10);
                return 0;
            }\n"""
        self.assertRegex(self.reduced_in("p.sy", "sysy", program),
                         r"^int main\(\) { (putint\(\d \* \d\); return \d;|return \d \* \d;) } /\* options")

    def test_cminusf(self):
        program = """float half(float x) { return x * .5; }
            void main(void) { float y; y = 7.25; outputFloat(half(y)); }\n"""
        self.assertRegex(self.reduced_in("p.cminus", "cminusf", program),
                         r"^void main\(void\) { outputFloat\([\d.]+ \* [\d.]+\); } /\* options")

    def test_bminor(self):
        program = """a: array [3] integer = {4, 0x5, 6};
            main: function void () = { n: auto = #a; print "n=", n > 2 ? a[1] * n : 0, "\\t"; }\n"""
        self.assertRegex(self.reduced_in("p.bminor", "bminor", program),
                         r"^main: function void \(\) = { print \d \* \d; } /\* options")
