#include "ir/profile/profile.hpp"

#include <fmt/format.h>

#include <boost/crc.hpp>

#include "ir/diagnostics.hpp"
#include "ir/tac/counts.hpp"
#include "ir/tac/names.hpp"
#include "ir/three_address/line_reader.hpp"
#include "support/text.hpp"

namespace cminus::profile {
namespace {

constexpr int format_version = 1;
constexpr std::string_view signature = "cminus-profile";

/// What is computed inside the blocks is left out, so that counts outlive a new constant or other subscript checks.
Checksum shape_of(const tac::Function& function) {
    std::string graph;
    for (const BlockId block : function.order) {
        const tac::Terminator& end = function[block].terminator;
        graph += fmt::format("\n{}", block.index);
        if (const auto* branch = get_if<tac::Branch>(&end)) graph += tac::spell(branch->relation);
        tac::for_each_successor(end, [&](BlockId target) { graph += fmt::format(" {}", target.index); });
    }
    return checksum_of(graph);
}

class Reader {
public:
    explicit Reader(std::string_view text) : lines_(split_lines(text)) {}

    Profile run() {
        read_version();
        next_line();
        in_.expect_word("source");
        Profile profile{in_.line_number()};
        for (next_line(); !in_.accept_word("end"); next_line()) {
            if (in_.accept_word("function")) {
                profile.functions.push_back(function());
            } else if (!profile.functions.empty() && in_.accept_word("branch")) {
                profile.functions.back().branches.push_back(branch());
            } else {
                in_.expected(profile.functions.empty() ? "'function' or 'end'" : "'function', 'branch' or 'end'");
            }
        }
        if (skip_to_next_line()) in_.expected("nothing after 'end'");
        return profile;
    }

private:
    /// False at the end of the text.
    bool skip_to_next_line() {
        if (!in_.at_end()) in_.expected("the end of the line");
        while (in_.at_end() && lines_read_ < lines_.size()) {
            in_ = tac::LineReader(lines_[lines_read_], lines_read_ + 1);
            ++lines_read_;
        }
        return !in_.at_end();
    }

    void next_line() {
        if (!skip_to_next_line()) throw Refusal{in_.position(), "the profile is cut short: it has no 'end'"};
    }

    void read_version() {
        if (!skip_to_next_line() || !in_.accept(signature))
            throw Refusal{{1, 1}, "this is not a profile that --profile-generate wrote"};
        const Position position = in_.position();
        const Word version = in_.integer();
        if (version == format_version) return;
        throw Refusal{position, fmt::format("this profile is of version {}, and this program reads version {}", version,
                                            format_version)};
    }

    std::int64_t count() {
        const Position position = in_.position();
        const std::int64_t number = in_.integer();
        if (!tac::is_count(number)) throw Refusal{position, tac::rule_for_counts};
        return number;
    }

    Function function() {
        Function read{in_.name()};
        in_.expect_word("shape");
        read.shape = in_.line_number();
        in_.expect_word("calls");
        read.calls = count();
        return read;
    }

    Branch branch() {
        Branch read{{in_.line_number()}};
        in_.expect(":");
        read.position.column = in_.line_number();
        in_.expect_word("counts");
        read.counts.if_true = count();
        in_.expect(",");
        read.counts.if_false = count();
        return read;
    }

    std::vector<std::string_view> lines_;
    std::uint32_t lines_read_ = 0;
    tac::LineReader in_;
};

}  // namespace

Checksum checksum_of(std::string_view text) {
    boost::crc_32_type sum;
    sum.process_bytes(text.data(), text.size());
    return static_cast<Checksum>(sum.checksum());
}

std::vector<BlockId> branching_blocks(const tac::Function& function) {
    std::vector<BlockId> blocks = function.order;
    std::erase_if(blocks, [&](BlockId block) { return !is<tac::Branch>(function[block].terminator); });
    return blocks;
}

Profile profile_of(const tac::Module& module, std::string_view source_text) {
    const tac::ModuleNames names(module);
    Profile profile{checksum_of(source_text)};
    for (const FunctionId id : module.functions.ids()) {
        const tac::Function& code = module.functions[id];
        Function function{names.functions[id], shape_of(code), code.calls.value_or(0)};
        for (const BlockId block : branching_blocks(code)) {
            const auto& branch = get<tac::Branch>(code[block].terminator);
            function.branches.push_back({branch.position, branch.counts});
        }
        profile.functions.push_back(std::move(function));
    }
    return profile;
}

std::string write(const Profile& profile, std::string_view stand_in) {
    const auto spell = [&](std::int64_t count) {
        return stand_in.empty() ? std::to_string(count) : std::string(stand_in);
    };
    std::string text = fmt::format("{} {}\nsource {}\n", signature, format_version, profile.source);
    for (const Function& function : profile.functions) {
        text += fmt::format("function {} shape {} calls {}\n", function.name, function.shape, spell(function.calls));
        for (const auto& [position, counts] : function.branches) {
            text += fmt::format("    branch {}:{} counts {}, {}\n", position.line, position.column,
                                spell(counts.if_true), spell(counts.if_false));
        }
    }
    return text + "end\n";
}

Profile read(std::string_view text) { return Reader(text).run(); }

}  // namespace cminus::profile
