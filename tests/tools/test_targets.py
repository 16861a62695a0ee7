"""RISC-V, x86-64 and LLVM as their users meet them: linking with C, large programs, gdb, and missing tools."""

import itertools

import workspace

TARGETS = {"x86-64": ("cc", ""), "riscv64": ("riscv64-linux-gnu-gcc -static", "qemu-riscv64"), "llvm": ("cc", "")}
ALLOCATORS = ["allocate-locally", "allocate-registers", "graph-colouring", "linear-scan"]


def many(pattern, count, separator=", "):
    return separator.join(pattern.format(i=i) for i in range(count))


class Targets(workspace.Workspace):
    @staticmethod
    def each(*levels):
        return itertools.product(TARGETS, levels or ("-O0", "-O2"))

    def expect(self, file, output, *options, status=0, input="", levels=()):
        for target, level in self.each(*levels):
            ran = self.program("cminus", "--run", "-w", "--verify-each", f"--target={target}", level, file, *options,
                               status=status, input=input)
            self.assertEqual(ran.stdout + ran.stderr, output, f"{target} {level}")

    def expect_as_on_tm(self, file, status=0, input="", levels=()):
        ran = self.program("cminus", "--run", "-w", file, status=status, input=input)
        self.expect(file, ran.stdout + ran.stderr, status=status, input=input, levels=levels)

    def expect_with_c(self, file, c, output, options="", status=0):
        self.write("other.c", c)
        for target, level in self.each():
            compiler, emulator = TARGETS[target]
            ran = self.shell(f"cminus -w --verify-each -c --target={target} {level} {options} {file} -o ours.o && "
                             f"{compiler} -O1 other.c ours.o -o both && {emulator} ./both", status)
            self.assertEqual(ran.stdout + ran.stderr, output, f"{target} {level}")

    def test_arithmetic_at_the_limits(self):
        divisors = [1, 2, 3, 7, 10, 641, 65536, 1000000007, 2147483647]
        by_constants = " ".join(f"putint(n / {d}); putch(32); putint(n % {d}); putch(32);" for d in divisors)
        self.write("limits.sy", f"""
            int main() {{
                int minus = getint(), count = getint();
                while (count > 0) {{
                    int n = getint();
                    {by_constants} putint(n / minus); putint(n % minus); putint(n / -1); putint(n * n); putch(10);
                    count = count - 1;
                }}
                float huge = getfloat(), zero = getfloat(), nan = zero / zero;
                putint(huge); putint(-huge); putint(nan); putfloat(nan); putfloat(1 / huge);
                if (nan < huge || nan >= huge || nan == nan) putint(1);
                if (nan != nan) putint(2);
                return 258;
            }}""")
        self.expect_as_on_tm("limits.sy", 2, "-1 6 -2147483648 2147483647 -7 7 0 -1000000007 1e30 0")

    def test_faults_have_their_messages_and_lines(self):
        self.write("faults.cm", "int a[2];\nvoid main(void) {\n int n; n = input(); output(n);\n"
                                " output(a[n]);\n output(1 / n);\n}\n")
        for text in ("-1", "0", "", "12x\x01", "2147483648"):
            self.expect_as_on_tm("faults.cm", 3, text, ["-O2"])

    def test_stack_overflow_is_a_fault_and_comes_no_sooner_than_on_tm(self):
        self.write("deep.cm", "int last;\nvoid down(int n) { if (n == last) return; down(n + 1); last = n - last; }\n"
                              "void main(void) { last = input(); output(7); down(1); }\n")
        self.expect("deep.cm", "7\n", input="5000000", levels=["-O0"])
        self.write("endless.cm", "void down(int n) { int a[9999]; a[n - n / 9 * 9] = n; down(n + 1); output(a[1]); }\n"
                                 "void main(void) { output(7); down(1); }\n")
        self.expect("endless.cm", "7\nendless.cm:1: run-time error: stack overflow\n", status=3)

    def test_more_arguments_than_registers_both_ways(self):
        parameters = many("int i{i}, float f{i}", 12)
        self.write("sum.sy", f"float ours({parameters}) {{ return {many('i{i} * f{i}', 12, ' + ')}; }}\n"
                             f"float floats({many('float f{i}', 20)}) {{ return f8 - f15 * f19; }}")
        self.expect_with_c("sum.sy", f"""#include <stdio.h>
            float ours({parameters}), floats({many('float f{i}', 20)});
            int main(void) {{ printf("%g %g", ours({many('-{i}, {i}.5f', 12)}), floats({many('{i}', 20)})); }}""",
                           "-539 -277")

        self.write("calls.bminor", f"""
            theirs: function double ({many('i{i}: integer, f{i}: double', 12)});
            printf: function integer (format: string, {many('f{i}: double', 10)}, c: char, s: string);
            main: function integer () = {{
                printf("{many('%g', 10, ' ')} %c[%s]", {many('{i}.5', 9)}, theirs({many('{i}, 0.5', 12)}), 'x', "");
                return 0;
            }}""")
        self.expect_with_c("calls.bminor", f"double theirs({many('long i{i}, double f{i}', 12)}) "
                                           f"{{ return {many('i{i} * f{i}', 12, ' + ')}; }}",
                           "0.5 1.5 2.5 3.5 4.5 5.5 6.5 7.5 8.5 33 x[]")

    def test_arrays_at_the_border(self):
        self.write("arrays.bminor", """
            sum: function integer (a: array [] integer);
            last: function integer (a: array [] integer) = { return a[#a - 1] + sum(a); }
            both: function integer (a: carray [] integer, b: carray [] integer) = { a[0] = 1; b[0] = 2; return a[0]; }
            past: function integer (a: array [] integer) = { return a[3]; }""")
        self.expect_with_c("arrays.bminor", """#include <stdio.h>
            long last(long*, long), both(long*, long*), past(long*, long);
            long sum(long* a, long n) { return n ? a[0] + sum(a + 1, n - 1) : 0; }
            int main(void) { long a[] = {1, 2, 4}; printf("%ld", last(a, 3)); printf(" %ld\\n", both(a, a));
                             past(a, 3); }""",
                           "11 2\narrays.bminor:5: run-time error: array subscript out of range\n", status=3)

        self.write("bytes.cminor", "first: function char (a: array [] char) = { return a[0]; }")
        self.assertIn("a word here and a byte there", self.program("cminus", "-S", "bytes.cminor", status=1).stderr)

    def test_c_may_call_back(self):
        self.write("back.cminor", """
            count: integer;
            twice: function void ();
            bump: function string () = { count++; return ""; }
            main: function integer () = { count = 1; twice(); print count; return 0; }""")
        self.expect_with_c("back.cminor", "#include <stdio.h>\nconst char* bump(void);\n"
                                          "void twice(void) { puts(bump()); bump(); }", "\n3", "--export")

    def test_a_file_with_main_exports_only_that(self):
        self.write("whole.cm", "int g; int f(void) { return g; } void main(void) { output(f()); }")
        for target, level in self.each("-O0"):
            symbols = self.shell(f"cminus -c {level} --target={target} whole.cm && nm -g --defined-only whole.o")
            self.assertEqual([line.split()[-1] for line in symbols.stdout.splitlines()], ["main"])

    def test_names_and_strings_stay_the_programs(self):
        self.write('odd "name\n.cminor', r"""
            rax: integer = 1; a0: integer = 2; x5: array [2] integer; memset: array [900] integer; sp: integer;
            printf: function integer (ra: integer) = { return ra + rax + a0 + x5[1] + memset[ra] + sp; }
            exit: function void () = { print "%n \"; .byte 1 # \\ {r} /*\n", printf(4); }
            t0: function void () = { exit(); }
            main: function integer () = { t0(); return 1 / sp; }""")
        self.expect_as_on_tm('odd "name\n.cminor', 3)

    def test_very_long_names(self):
        name = "long" * 300
        self.write("long.sy", f"int main() {{ int {name}a = 1, {name}b[2] = {{2}}; {name}a = {name}a + {name}b[0]; "
                              f"return {name}a; }}")
        self.expect("long.sy", "", status=3)

    def test_large_frames_and_globals(self):
        self.write("large.sy", """
            int before = 3, huge[425000000], after[1000][3000] = {{1}, {2}};
            int main() {
                int own[3000000], n = getint();
                own[n] = 5; own[2999999] = 6; huge[424999999] = own[n] + before; huge[n] = 1;
                putint(huge[424999999] + own[2999999] + huge[n] + after[n][0]);
                return 0;
            }""")
        self.expect("large.sy", "17", input="1")

    def test_far_branches(self):
        self.write("far.cm", "void main(void) { int i; int x; i = 0; x = 1; while (i < 3) { if (i != 1) {"
                   + "x = x / (i + 1) + 123456789;" * 400 + "} i = i + 1; } output(x); }")
        self.expect_as_on_tm("far.cm", levels=["-O0"])

    def test_every_allocator_with_few_registers(self):
        self.write("crowded.sy", f"""
            float mix(int n, float x) {{ if (n < 1) return x; return mix(n - 1, x / 2) + n % 3; }}
            int main() {{
                {many('int i{i} = getint(); float f{i} = mix(i{i}, 1.5);', 14, ' ')}
                putfloat({many('i{i} / (i0 + 1) * f{i}', 14, ' - ')});
                return 0;
            }}""")
        input = many("{i}", 14, " ")
        expected = self.program("cminus", "--run", "crowded.sy", input=input).stdout
        for target, allocator in itertools.product(("riscv64", "x86-64"), ALLOCATORS):
            ran = self.program("cminus", "--run", "--verify-each", f"--target={target}", f"--allocator={allocator}",
                               "--registers=8", "crowded.sy", input=input)
            self.assertEqual(ran.stdout, expected)
        self.assertIn("the least is 8", self.program("cminus", "-S", "--registers=7", "crowded.sy", status=2).stderr)

    def test_the_courses_own_machine_is_the_default(self):
        self.write("a.sy", "int main() { putint(1); return 0; }")
        self.write("b.cminus", "void main(void) { outputFloat(1.); }")
        self.write("c.cm", workspace.DOUBLE)
        self.shell("cminus -S -o a.s a.sy -O1 && cminus -S b.cminus && cminus -S c.cm")
        self.assertRegex(self.read("a.s"), r"call +putint\n")
        self.assertIn("define signext i32 @main(", self.read("b.ll"))
        self.assertEqual(self.shell("cc c.s -o c && echo 21 | ./c").stdout, "42\n")

    def test_gdb_stops_at_a_line_and_gives_a_backtrace(self):
        self.write("walk.cm", "int depth(int n) {\n if (n == 0)\n  return input();\n return depth(n - 1) + 1;\n}\n"
                              "void main(void) {\n output(depth(2));\n}\n")
        here = "gdb -batch -nx -ex 'break walk.cm:3' -ex run -ex backtrace ./walk"
        emulated = ("qemu-riscv64 -g stub ./walk & until [ -S stub ]; do sleep 0.1; done; gdb-multiarch -batch -nx "
                    "-ex 'target remote stub' -ex 'break walk.cm:3' -ex continue -ex backtrace -ex kill ./walk")
        for target, debug in (("x86-64", here), ("llvm", here), ("riscv64", emulated)):
            shown = self.shell(f"cminus -g -O0 --target={target} walk.cm || exit; {debug}").stdout
            self.assertRegex(shown, r"#0 .*depth.*walk.cm:3\n#1 .*depth.*:4\n#2 .*depth.*:4\n#3 .*main.*:7\n")

    def test_c_functions_need_link(self):
        self.write("pid.cminor", "answer: function integer ();\nmain: function integer () = { return answer(); }")
        self.write("answer.c", "long answer(void) { return 42; }")
        refused = self.program("cminus", "--target=x86-64", "--run", "pid.cminor", status=1)
        self.assertRegex(refused.stderr, "pid.cminor:2:.*'answer', which needs --link")
        self.shell("cc -shared -fPIC answer.c -o libanswer.so")
        self.program("cminus", "--target=x86-64", "--run", "--link=libanswer.so", "pid.cminor", status=42)

        failed = self.program("cminus", "--target=x86-64", "--link=libm.so.6", "pid.cminor", status=1)
        self.assertIn("undefined reference to `answer'", failed.stderr)
        self.assertFalse((self.folder / "pid").exists())

    def test_a_missing_tool_is_named_by_its_package(self):
        self.write("a.cm", workspace.DOUBLE)
        alone = f"PATH=/nowhere {workspace.BIN}/cminus --target=riscv64 a.cm"
        self.assertIn("gcc-riscv64-linux-gnu", self.shell(alone, 2).stderr)
        self.shell(f"{alone} -S")
        without_qemu = f'cc=$(command -v riscv64-linux-gnu-gcc); {alone} --run --cc="$cc"'
        self.assertIn("qemu-user", self.shell(without_qemu, 2).stderr)

    def test_options_of_one_target_are_refused_on_another(self):
        self.write("a.cm", workspace.DOUBLE)
        for options in ("--target=llvm --dmem=9", "--target=riscv64 --run --profile", "--target=tm -S", "-S --run",
                        "--export", "--cc=cc", "-S --passes=flat-layout", "--target=llvm --registers=9"):
            with self.subTest(options):
                self.program("cminus", "a.cm", *options.split(), status=2)
