#include "tools/lab/native_run.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "driver/toolchain/toolchain.hpp"
#include "support/text.hpp"

namespace cminus::lab {
namespace {

/// A plugin for QEMU, whose distributions ship no header for it. QEMU tells it of each block that it translates.
constexpr std::string_view counter_source = R"(
#include <stdio.h>
typedef unsigned long long Id;
void qemu_plugin_register_vcpu_tb_trans_cb(Id, void (*)(Id, void*));
void qemu_plugin_register_vcpu_tb_exec_cb(void*, void (*)(unsigned, void*), int, void*);
void qemu_plugin_register_atexit_cb(Id, void (*)(Id, void*), void*);
size_t qemu_plugin_tb_n_insns(const void*);

int qemu_plugin_version = VERSION;
static size_t steps;
static void on_run(unsigned processor, void* length) { steps += (size_t)length; }
static void on_block(Id id, void* block) {
    qemu_plugin_register_vcpu_tb_exec_cb(block, on_run, 0, (void*)qemu_plugin_tb_n_insns(block));
}
static void on_end(Id id, void* nothing) { fprintf(stderr, "steps: %zu\n", steps); }
int qemu_plugin_install(Id id, const void* info, int argc, char** argv) {
    qemu_plugin_register_vcpu_tb_trans_cb(id, on_block);
    qemu_plugin_register_atexit_cb(id, on_end, 0);
    return 0;
}
)";

/// QEMU 9 began to refuse plugins of version 1.
int plugin_version(const std::string& qemu) {
    const ProcessResult asked = run_process({{qemu, "--version"}});
    if (!asked.succeeded()) throw Toolchain::missing_emulator(qemu);
    constexpr std::string_view before = "version ";
    const std::size_t at = asked.out.find(before);
    return at != std::string::npos && std::strtol(&asked.out[at + before.size()], nullptr, 10) >= 9 ? 2 : 1;
}

std::string build_counter(const std::string& qemu, const std::filesystem::path& folder) {
    std::string plugin = folder / "count.so";
    const std::string version = fmt::format("-DVERSION={}", plugin_version(qemu));
    const ProcessResult built =
        run_process({{"cc", "-O1", "-shared", "-fPIC", version, "-xc", "-", "-o", plugin}, counter_source});
    if (!built.succeeded()) throw FileError("counting instructions needs a C compiler, but cc " + built.describe());
    return plugin;
}

/// In both assembly and LLVM's text, an instruction is indented, and is no directive or comment.
std::ptrdiff_t count_instructions(std::string_view text) {
    return std::ranges::count_if(split_lines(text), [](std::string_view line) {
        const bool is_indented = line.starts_with("  ") || line.starts_with('\t');
        return is_indented && !trim(line).starts_with('.') && !trim(line).starts_with('#');
    });
}

}  // namespace

NativeProgram::NativeProgram(const Pipeline& pipeline, const std::string& text) : size_(count_instructions(text)) {
    const std::string target = pipeline.target();
    const Toolchain toolchain{
        .target = target, .compiler = pipeline.c_compiler, .optimises = !TestOptions(pipeline.options).has({"-O0"})};
    emulator_ = toolchain.emulator();
    path_ = toolchain.link(text, scratch_.path());
}

CodeRun NativeProgram::run_counting(const GoldenTest& test, Seconds timeout) const {
    std::vector<std::string> qemu = emulator_.empty() ? std::vector{Toolchain::emulator_of_this_machine()} : emulator_;
    qemu.insert(qemu.end(), {"-plugin", build_counter(qemu.front(), scratch_.path())});
    CodeRun counted = run_under(std::move(qemu), test, timeout);
    counted.err += fmt::format("size: {}\n", size_);
    return counted;
}

CodeRun NativeProgram::run_under(std::vector<std::string> command, const GoldenTest& test, Seconds timeout) const {
    command.push_back(path_);
    const std::vector<std::string> arguments = test.options.only({"--"}).words();
    if (!arguments.empty()) command.insert(command.end(), arguments.begin() + 1, arguments.end());
    return {run_process({.arguments = std::move(command), .input = test.input, .timeout = timeout})};
}

bool runs_on_this_machine(const Pipeline& pipeline) {
    const std::string target = pipeline.target();
    return target != "tm" && Toolchain{.target = target}.emulator().empty();
}

}  // namespace cminus::lab
