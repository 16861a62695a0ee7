#include "tools/lab/c_column.hpp"

#include <fmt/format.h>

#include "support/files.hpp"
#include "support/text.hpp"

namespace cminus::lab {
namespace {

// Neither includes a header, whose names might clash with the program's.

constexpr std::string_view c_minus_library = R"(
#define bool _Bool
#define true 1
#define false 0
int scanf(const char*, ...);
static inline int input(void) { int x = 0; scanf("%d", &x); return x; }
static inline void output(int x) { __builtin_printf("%d\n", x); }
static inline void outputFloat(float x) { __builtin_printf("%f\n", x); }
#define main main_of_program
)";

/// C-Minus's `main` gives no status.
constexpr std::string_view c_minus_start = R"(
#undef main
int main(void) { main_of_program(); }
)";

constexpr std::string_view sysy_library = R"(
#ifdef __cplusplus
extern "C"
#endif
int scanf(const char*, ...), getchar(void);
#define putf __builtin_printf
static inline int getint() { int x = 0; scanf("%d", &x); return x; }
static inline int getch() { return getchar(); }
static inline float getfloat() { float x = 0; scanf("%a", &x); return x; }
static inline int getarray(int a[]) { int n = getint(); for (int i = 0; i < n; ++i) a[i] = getint(); return n; }
static inline int getfarray(float a[]) { int n = getint(); for (int i = 0; i < n; ++i) a[i] = getfloat(); return n; }
static inline void putint(int x) { putf("%d", x); }
static inline void putch(int c) { putf("%c", c); }
static inline void putfloat(float x) { putf("%a", x); }
static inline void putarray(int n, int a[]) { putf("%d:", n); for (int i = 0; i < n; ++i) putf(" %d", a[i]); putch(10); }
static inline void putfarray(int n, float a[]) { putf("%d:", n); for (int i = 0; i < n; ++i) putf(" %a", a[i]); putch(10); }
static inline void starttime() {}
static inline void stoptime() {}
)";

bool is_sysy(const GoldenTest& test) { return test.path.extension() == ".sy"; }

OtherCompilation compile_text(const std::string& command, std::string_view text,
                              const std::vector<std::string>& options, Seconds timeout) {
    std::vector<std::string> words = split_words(command);
    words.insert(words.end(), options.begin(), options.end());
    words.insert(words.end(), {"-w", "-fwrapv", "-ffp-contract=off", "-S", "-o", "-", "-"});
    ProcessResult result = run_process({.arguments = words, .input = text, .timeout = timeout});
    if (result.ending == Ending::not_started)
        throw FileError(fmt::format("the C compiler '{}' {}", printable(words.front()), result.describe()));
    if (!result.succeeded()) return {.failure = {"the C compiler " + result.describe(), excerpt(result.err)}};
    return {.code = std::move(result.out), .processor_time = result.processor_time};
}

}  // namespace

bool is_nearly_c(const GoldenTest& test) {
    const std::filesystem::path extension = test.path.extension();
    return is_sysy(test) || extension == ".cm" || extension == ".c-" || extension == ".cminus";
}

OtherCompilation compile_as_c(const std::string& command, const GoldenTest& test, Seconds timeout) {
    const std::string text = fmt::format("{}#line 1\n{}\n{}", is_sysy(test) ? sysy_library : c_minus_library,
                                         decode_text(read_file(test.path)), is_sysy(test) ? "" : c_minus_start);
    OtherCompilation as_c = compile_text(command, text, {"-xc"}, timeout);
    if (as_c.code || !is_sysy(test)) return as_c;
    // A constant of SysY may size an array, as only one of C++ may.
    return compile_text(command, text, {"-xc++", "-fno-exceptions", "-Wno-narrowing"}, timeout);
}

}  // namespace cminus::lab
