// The profile in the Callgrind format, which Valgrind's manual specifies.
#include <fmt/format.h>

#include "support/text.hpp"
#include "tm/debug/symbols.hpp"
#include "tm/profile/profile.hpp"

namespace cminus::tm {
namespace {

/// Gives each name a number, as the format allows. Then no name can be mistaken for such a number.
class CallgrindNames {
public:
    std::string operator()(std::string_view name) {
        constexpr std::size_t longest = 4096;
        const auto [entry, is_new] = numbers_.emplace(name, numbers_.size() + 1);
        return is_new ? fmt::format("({}) {}", entry->second, printable(name, longest))
                      : fmt::format("({})", entry->second);
    }

private:
    std::map<std::string_view, std::size_t> numbers_;
};

}  // namespace

std::string to_callgrind(const Profile& profile, const Program& program, std::string_view file) {
    const Symbols symbols(program);
    const bool in_source = symbols.has_lines() && !program.source_name.empty();
    const auto position = [&](Word address) {
        const Annotation& note = program.annotations[address];
        return fmt::format("{} {}", address, in_source ? note.source_line : note.file_line);
    };
    const auto function_name = [&](Word address) -> std::string_view {
        const Function* function = symbols.function_at(address);
        return function && !function->name.empty() ? std::string_view(function->name) : "program";
    };

    CallgrindNames files, functions;
    std::string text = fmt::format(
        "# callgrind format\nversion: 1\ncreator: tm\npositions: instr line\nevents: Steps\n"
        "summary: {}\n\nfl={}\n",
        profile.outcome.steps, files(in_source ? program.source_name : file));
    std::string_view current;
    auto call = profile.calls.begin();
    for (Word address = 0; address < std::ssize(profile.executions); ++address) {
        if (profile.executions[address] == 0) continue;
        if (function_name(address) != current) {
            current = function_name(address);
            text += fmt::format("fn={}\n", functions(current));
        }
        text += fmt::format("{} {}\n", position(address), profile.executions[address]);
        for (; call != profile.calls.end() && call->first.first == address; ++call) {
            const Word target = call->first.second;
            if (target < 0 || target >= std::ssize(program.code)) continue;
            text += fmt::format("cfn={}\ncalls={} {}\n{} {}\n", functions(function_name(target)), call->second.calls,
                                position(target), position(address), call->second.steps);
        }
    }
    return text;
}

}  // namespace cminus::tm
