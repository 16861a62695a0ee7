// The npm package's three programs, in one module. The build has renamed the `main` of each.
#include <emscripten/bind.h>
#include <emscripten/val.h>

#include <string>
#include <vector>

int main_of_cminus(int argc, char** argv);
int main_of_tm(int argc, char** argv);
int main_of_golden(int argc, char** argv);

namespace {

int run_program(const std::string& name, const emscripten::val& command) {
    std::vector<std::string> words = emscripten::vecFromJSArray<std::string>(command);
    std::vector<char*> argv;
    for (std::string& word : words) argv.push_back(word.data());
    argv.push_back(nullptr);
    const auto program = name == "cminus" ? main_of_cminus : name == "tm" ? main_of_tm : main_of_golden;
    return program(static_cast<int>(words.size()), argv.data());
}

int ask_node(const char* question) { return emscripten::val::module_property(question).as<int>(); }

}  // namespace

// Emscripten would make up the same answers for every process, and `write_file` goes by both.
extern "C" int __syscall_getpid() { return ask_node("processId"); }
extern "C" int __syscall_geteuid32() { return ask_node("userId"); }

EMSCRIPTEN_BINDINGS(programs) { emscripten::function("runProgram", run_program); }
