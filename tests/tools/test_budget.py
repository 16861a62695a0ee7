"""Optimising never costs a program its place on the book's machine, and a huge function is still compiled right."""

import re

import workspace

BOOK = ["--imem=1024", "--dmem=1024"]


def each(count, line):
    return "".join(line.format(k=k) + "\n" for k in range(count))


def main(body, before="", variables=""):
    return f"{before}void main(void) {{ int x; int i; {variables} x = input(); i = 0;\n{body}output(x); }}\n"


FITTING = {
    "arrays of inlined calls": main(
        "while (i < 3) {" + each(5, "x = x + spread(x + {k});") + "i = i + 1; }",
        "int spread(int n) { int a[400]; a[i(n)] = n; return a[i(n)] / 2; }".replace("i(n)", "n - n / 400 * 400")),
    "globals in a loop with many exits": main(
        "step(x); step(3);" + each(30, "x = x + g{k};"),
        each(30, "int g{k};") + "void step(int n) { while (n > 0) {"
        + each(30, "g{k} = n; if (n == 10{k}) return;") + "n = n - 1; } }"),
    "small functions": main(
        "while (i < x) {" + each(20, "output(f{k}(i) + f{k}(x));") + "i = i + 1; }",
        each(20, "int f{k}(int n) {{ int s; s = 0; while (n > {k}) {{ s = s + n * n; n = n - 1; }} return s; }}")),
    "deep recursion": main(
        "x = walk(200);",
        "int walk(int n) { if (n < 1) return 1; output(n * n); return walk(n - 1) - n * n + walk(n - 300); }"),
}


class Budget(workspace.Workspace):
    def run_with(self, *options, status=0):
        return self.program("cminus", "p.cm", "-w", "--run", *options, status=status, input="7 3 0 -1")

    def size(self, *options):
        return int(re.findall(r"size: (\d+)", self.program("cminus", "p.cm", "--stats", *options).stderr)[0])

    def test_what_fits_at_a_lower_level_fits_at_the_higher(self):
        for name, source in FITTING.items():
            self.write("p.cm", source)
            expected = self.run_with("-O1", *BOOK).stdout
            self.assertEqual(self.run_with("-O0", "--dmem=1024").stdout, expected)
            for level in ("-O2", "-Os"):
                with self.subTest(name, level=level):
                    self.assertEqual(self.run_with(level, *BOOK).stdout, expected)

    def test_the_room_is_used_and_a_remark_tells_of_it(self):
        self.write("p.cm", FITTING["small functions"])
        self.assertGreater(self.size("-O3"), 1024)
        self.assertIn(self.size("-O2"), range(900, 1025))
        self.assertIn(self.size("--imem=700"), range(600, 701))
        self.assertEqual(self.size("--imem=100000"), self.size("-O3"))
        self.assertIn("the size budget held the optimiser back", self.run_with("--remarks").stderr)
        self.assertNotIn("size budget", self.run_with("--remarks", "-O3").stderr)
        self.assertIn("optimised freely", self.program("cminus", "p.cm", "--remarks", "--imem=50").stderr)

    def test_the_lab_says_when_the_budget_bent_a_comparison(self):
        self.write("p.cm", FITTING["small functions"] + "/* input: 7 */\n")
        self.program("cminus-golden", "--update", "p.cm")
        self.assertIn("budget bent", self.program("cminus-lab", "compare", "-p", "-O3", "p.cm").stdout)
        self.assertNotIn("budget", self.program("cminus-lab", "compare", "-p", "-O3", "-p", "-O0", "p.cm").stdout)

    def test_chained_calls_need_no_moves_for_size(self):
        callee = "int f(int a, int b) { if (a > b) return a - b; return a * b + 1; }"
        self.write("p.cm", main(each(50, "x = f(x, {k});"), callee))
        self.assertLessEqual(self.size("-Os"), self.size("-O1"))
        self.assertNotIn("code of -O1", self.run_with("-Os", "--remarks").stderr)

    def test_a_pass_that_gives_up_on_a_huge_function_says_so(self):
        variables, outputs = each(400, "int v{k};"), each(400, "output(v{k});")
        chain = "while (x >= 0) { x = input();" + each(400, "if (x == {k}) v{k} = v{k} + 1; else") + ";}"
        shapes = {
            "too many phis, so it lives in memory": main(chain + outputs, variables=variables),
            "too many phis, so it stays in memory": main(chain + outputs, variables),
            "nest too deeply": main(each(14, "while (i < {k} + x) {{") + "i = i + 1;" + "}" * 14 + "output(i);"),
            "too many values meet": main(each(400, "v{k} = x * {k};") + each(400, "if (v{k} > i) i = v{k};")
                                         + "output(i);", variables=variables),
        }
        for remark, source in shapes.items():
            with self.subTest(remark):
                self.write("p.cm", source)
                optimised = self.run_with("-O3", "--remarks")
                self.assertTrue(remark in optimised.stderr)
                self.assertEqual(optimised.stdout, self.run_with("-O0").stdout)
