"""Making and using profiles, and remarks as JSON."""

import json
import random
import re

import workspace
from workspace import NATIVE_TARGETS, ROOT, with_random_counts

# Each loop calls a function of its own. The first input says how often the first loop runs, and the second the other.
TWO_LOOPS = """int first(int x) { return x * x / 7 + x * 3 / 5 - x / 11; }
int second(int x) { return x * x / 9 + x * 5 / 3 - x / 13; }
void main(void) {
    int m; int n; int sum;
    m = input(); n = input(); sum = first(m) + second(n);
    while (m > 0) { sum = sum + first(m); m = m - 1; }
    while (n > 0) { sum = sum + second(n); n = n - 1; }
    output(sum);
}
"""

# The same for two arms, whose variables cannot all have registers.
TWO_ARMS = """void main(void) {
    int m; int n; int a; int b; int c; int d; int e; int f;
    m = input(); n = m + input(); a = 1; b = 2; c = 3; d = 4; e = 5; f = 6;
    while (n > 0) {
        if (n > m) { a = a + b; b = b + c; c = c + a; } else { d = d + e; e = e + f; f = f + d; }
        n = n - 1;
    }
    output(a + b + c + d + e + f);
}
"""

SUM = """void main(void) {
    int rounds; int n; int i; int sum;
    rounds = input(); n = input(); sum = 0;
    while (rounds > 0) {
        i = 0;
        while (i < n) { sum = sum + i * rounds; i = i + 1; }
        rounds = rounds - 1;
    }
    output(sum);
}
"""


class Profiles(workspace.Workspace):
    def setUp(self):
        super().setUp()
        self.write("a.cm", TWO_LOOPS)

    def cminus(self, *arguments, **more):
        return self.program("cminus", *arguments, **more)

    def train(self, given, profile="p", source="a.cm", *more, status=0):
        self.cminus("--run", f"--profile-generate={profile}", source, *more, input=given, status=status)
        return self.read(profile)

    def remarks(self, *arguments):
        """The remarks of one kind or the other, as (kind, line)."""
        report = json.loads(self.cminus("--format=json", *arguments).stderr)
        return {(remark["kind"], remark["line"]) for remark in report["remarks"]}

    def steps(self, given, *arguments):
        return int(re.search(r"steps: (\d+)", self.cminus("--run", "--stats", *arguments, input=given).stderr)[1])

    def test_counts_are_exact_and_appear_in_dumps_that_read_back(self):
        profile = self.train("5 2")
        self.assertEqual(re.findall(r"(?:calls|counts) (.*)", profile), ["6", "3", "1", "5, 1", "2, 1"])
        dump = self.cminus("--profile-use=p", "--stop-after=to-ssa", "a.cm").stdout
        self.assertIn("function first(x): i32 calls 6 {", dump)
        self.assertRegex(dump, r"branch gt .* counts 5, 1 ")
        as_json = self.cminus("--profile-use=p", "--stop-after=to-ssa", "--format=json", "a.cm").stdout
        for text in (dump, as_json):
            again = self.cminus("-", "--passes=from-ssa", "--stop-after=from-ssa", input=text).stdout
            self.assertRegex(again, r"(?s)calls 6 .* counts 5, 1 ")
        self.assertIn("a count must be", self.cminus("-", input=dump.replace("counts 5", "counts -5"), status=1).stderr)
        machine = self.cminus("--profile-use=p", "--passes=estimate-frequencies", "--dump-after=estimate-frequencies",
                              "a.cm").stdout
        self.assertIn("while.body:  * runs 5 times", machine)

    def test_profiles_add_up(self):
        self.train("5 2")
        self.train("10 0", "q")
        self.assertIn("counts 15, 2", self.cminus("--profile-use=p", "--profile-use=q", "--stop-after=to-ssa",
                                                  "a.cm").stdout)

    def test_every_target_counts_what_the_interpreter_counts(self):
        self.write("exit.cminor", "exit: function void (status: integer);\n"
                                  "stop: function void (i: integer) = { if (i == 3) exit(7); }\n"
                                  "main: function integer () = { i: integer; for (i = 0; ; i++) stop(i); return 0; }\n")
        for source, given, status in ((str(ROOT / "tests/bench/quicksort.cm"), "100", 0), ("exit.cminor", "", 7)):
            expected = self.train(given, "p", source, status=status)
            for target in NATIVE_TARGETS:
                with self.subTest(f"{source} on {target}"):
                    counted = self.train(given, target, source, f"--target={target}", "--verify-each", status=status)
                    self.assertEqual(counted, expected)
                    self.cminus("--run", f"--target={target}", "--profile-use=p", source, input=given, status=status)

    def test_a_native_program_writes_its_profile_wherever_it_runs(self):
        expected = self.train("5 2")
        self.shell("mkdir counts && cminus --target=x86-64 --profile-generate=counts/p a.cm -o a && "
                   "(cd / && echo 5 2 | $OLDPWD/a)")
        self.assertEqual(self.read("counts/p"), expected)
        self.assertIn("cannot write the profile", self.shell("rm -r counts; echo 5 2 | ./a", status=2).stderr)

    def test_llvm_is_given_the_counts(self):
        self.train("5 2")
        text = self.cminus("-O0", "-S", "--target=llvm", "--profile-use=p", "a.cm", "-o", "-").stdout
        self.assertIn('!{!"branch_weights", i32 5, i32 1}', text)

    def test_inlining_spends_its_room_on_the_call_that_ran(self):
        for given, hot, cold in (("900 2", 6, 7), ("2 900", 7, 6)):
            self.train(given)
            remarks = self.remarks("--profile-use=p", "--passes=inline:limit=15", "--remarks=inline", "a.cm")
            self.assertEqual(remarks, {("done", hot), ("missed", cold)})

    def check_each_profile_suits_its_input(self, source, option):
        """The first input runs mostly one part of the program, and the second another."""
        self.train("30 8", "first", source)
        self.train("8 30", "second", source)
        for given, right, wrong in (("700 3", "first", "second"), ("3 700", "second", "first")):
            better, worse = (self.steps(given, f"--profile-use={each}", source, option) for each in (right, wrong))
            self.assertLess(better, worse)

    def test_the_size_budget_goes_to_the_loop_that_ran(self):
        self.write("a.cm", TWO_LOOPS.replace("sum + first(m)", "sum * m + 1").replace("sum + second(n)", "sum * n + 1"))
        # Both loops are worth unrolling in either profile, and there is room for only one.
        size = int(re.search(r"size: (\d+)", self.cminus("-O3", "--stats", "a.cm").stderr)[1])
        self.check_each_profile_suits_its_input("a.cm", f"--imem={size - 3}")

    def test_the_arm_that_ran_gets_the_registers_and_needs_no_jump(self):
        self.write("arms.cm", TWO_ARMS)
        for passes in ("flat-layout,estimate-frequencies,allocate-registers", "estimate-frequencies,order-blocks"):
            self.check_each_profile_suits_its_input("arms.cm", f"--passes={passes}")

    def test_a_loop_is_unrolled_by_its_trips(self):
        self.write("sum.cm", SUM)
        for given, remark in (("50 100", "unrolled this loop 8 times"), ("50 10", "unrolled this loop 4 times"),
                              ("50 2", "in the profile, this loop runs too few times")):
            self.train(given, "p", "sum.cm")
            arguments = ("--profile-use=p", "--passes=unroll-loops", "--remarks=unroll-loops", "sum.cm")
            self.assertIn(remark, self.cminus(*arguments).stderr)

    def test_new_branches_share_the_counts_of_those_that_they_replace(self):
        cases = " else ".join(f"if (i == {case}) output({case});" for case in range(1, 9))
        self.write("b.cm", "void main(void) { int i; int n; n = input(); i = 0;\n"
                           f"while ((i < n) * (i < 99)) {{ i = i + 1;\n{cases} }} }}")
        self.train("20", "p", "b.cm")
        dump = self.cminus("--target=x86-64", "--profile-use=p", "--passes=simplify,split-conditions,search-cases",
                           "--stop-after=search-cases", "b.cm").stdout
        self.assertRegex(dump, r"branch lt \S+, n\S* -> .* counts 20, 1 ")
        self.assertRegex(dump, r"-> low, high counts 4, 16 .*\nlow:\n.* counts 2, 2 ")

    def test_a_profile_of_other_source_is_matched_by_function(self):
        self.train("5 2")
        self.write("a.cm", TWO_LOOPS.replace("{ return x * x / 9", "{ if (x < 0) return 0; return x * x / 9"))
        result = self.cminus("--profile-use=p", "--stop-after=apply-profile", "a.cm")
        self.assertIn("warning: the profile 'p' is of other source; it is used for 2 of 3 functions", result.stderr)
        self.assertIn("a.cm:2:5: note: it has no counts that fit 'second'", result.stderr)
        self.assertEqual(re.findall(r"function (\w+).* calls", result.stdout), ["first", "main"])
        self.cminus("--profile-use=p", "-Werror", "a.cm", status=1)
        other = "void main(void) { if (1 < input()) output(1); }"
        self.assertIn("fits no function", self.cminus("--profile-use=p", "-", input=other).stderr)

    def test_no_counts_make_code_wrong(self):
        chance = random.Random(1)
        for name, given in (("queens", "5"), ("quicksort", "60"), ("life", "6 2")):
            source = str(ROOT / f"tests/bench/{name}.cm")
            expected = self.cminus("--run", "-O0", source, input=given).stdout
            self.write("q", with_random_counts(self.train(given, "p", source), chance, [0, 0, 1, 7, 2**31, 2**48]))
            result = self.cminus("--run", "--verify-each", "--profile-use=q", "--profile-use=q", source, input=given)
            self.assertEqual((result.stdout, result.stderr), (expected, ""))

    def test_a_run_that_faults_on_tm_has_a_profile(self):
        self.assertIn("calls 1", self.train("5", status=3))

    def test_bad_profiles_are_refused(self):
        good = self.train("5 2")
        for text, complaint in ((TWO_LOOPS, "q:1:1: this is not a profile"),
                                ("", "this is not a profile"),
                                (good.replace("profile 1", "profile 2"), "version 2, and this program reads version 1"),
                                (good.removesuffix("end\n"), "cut short"),
                                (good + good, "expected nothing after 'end'"),
                                (good.replace("counts 5", "counts -5"), "q:6:24: a count must be from 0 to 2^48"),
                                (good.replace("counts 5", "counts " + "9" * 30), "out of range")):
            self.write("q", text)
            self.assertIn(complaint, self.cminus("--profile-use=q", "a.cm", status=1).stderr)
        self.shell("truncate -s 65M q; cminus --profile-use=q a.cm", status=1)
        self.cminus("--profile-use=missing", "a.cm", status=2)

    def test_bad_usage_loses_nothing(self):
        profile = self.train("5 2")
        self.assertIn("needs --run", self.cminus("--profile-generate=p", "a.cm", status=2).stderr)
        self.cminus("--run", "--profile-generate=a.cm", "a.cm", status=2)
        self.cminus("--profile-use=p", "-o", "p", "a.cm", status=2)
        self.assertEqual((self.read("p"), self.read("a.cm")), (profile, TWO_LOOPS))
        library = "int f(void) { return 1; }"
        self.assertIn("needs a 'main'", self.cminus("-S", "--profile-generate=p", "-", input=library, status=1).stderr)

    def test_remarks_as_json_say_what_the_text_says(self):
        report = json.loads(self.cminus("--remarks", "--format=json", "a.cm").stderr)
        lines = [f"a.cm:{each['line']}:{each['column']}: {'remark' if each['kind'] == 'done' else 'missed'}: "
                 f"{each['message']} [{each['pass']}.{each['run']}]".replace(":0:0:", ":").replace(".1]", "]")
                 for each in report["remarks"]]
        self.assertEqual(lines, self.cminus("--remarks", "a.cm").stderr.splitlines())
        self.assertEqual(sum(each["done"] + each["missed"] for each in report["passes"]), len(lines))
