// All that crosses between C++ and JavaScript in both modules. src/module.ts has the other side.
#include <emscripten/bind.h>
#include <emscripten/val.h>

#include <cerrno>

#include "support/process.hpp"
#include "tools/playground/service/service.hpp"

namespace cminus {

/// WebAssembly cannot start a program, so JavaScript does.
ProcessResult run_process(const Command& command) {
    using emscripten::val;
    val job = val::object();
    job.set("arguments", val::array(command.arguments));
    job.set("environment", val::array(command.environment));
    job.set("directory", command.directory.string());
    job.set("seconds", command.timeout.count());
    job.set("mostOutput", command.max_output);
    job.set("input", emscripten::typed_memory_view(command.input.size(), command.input.data()));

    const val done = val::module_property("runProcess")(job);
    const auto name = done["ending"].as<std::string>();
    const Ending ending = name == "exited"      ? Ending::exited
                          : name == "signalled" ? Ending::signalled
                          : name == "timed out" ? Ending::timed_out
                          : name == "flooded"   ? Ending::flooded
                                                : Ending::not_started;
    const int why_not_started = name == "not found" ? ENOENT : EACCES;
    return {.ending = ending,
            .code = ending == Ending::not_started ? why_not_started : done["code"].as<int>(),
            .out = done["out"].as<std::string>(),
            .err = done["err"].as<std::string>(),
            .elapsed = ending == Ending::timed_out ? command.timeout : Seconds(done["seconds"].as<double>())};
}

/// The program is given no further input, so it cannot stay.
ProcessResult Conversation::start(const Command& command, IsAnswer /*is_answer*/) { return run_process(command); }

EMSCRIPTEN_BINDINGS(service) { emscripten::function("answer", playground::answer); }

}  // namespace cminus
