// Makes a program count its calls and branches, and write them as a profile when it ends (edge profiling).
//
//     entry: branch lt i, n -> body, done            entry: counts[0] += 1
//     done:  return                          =>             branch lt i, n -> yes, no
//                                                    yes:   counts[1] += 1; jump body
//                                                    no:    counts[2] += 1; jump done
//                                                    done:  call profile.write(); return
//
// The counting is ordinary code, which any level may optimise. Code for the Tiny Machine cannot write a file, so there
// the interpreter counts instead (driver/profiles.hpp).
#include <map>

#include "ir/diagnostics.hpp"
#include "passes/language/front_end.hpp"
#include "passes/pass.hpp"
#include "passes/profiling.hpp"

namespace cminus::hosted {
namespace {

using namespace tac;
using Code = std::vector<Instruction>;

constexpr std::string_view writer_name = "profile.write";

/// An array with two words for each count: the low one, and the times that it has wrapped round.
class Counts {
public:
    explicit Counts(tac::Module& module) : module_(module), array_(module.globals.add({"profile.counts", 0})) {}

    /// Code that adds one to a new count.
    Code count_one_more(Function& function) {
        const Word low = module_.globals[array_].words;
        module_.globals[array_].words += 2;
        Code code;
        const ValueId sum = add_to(low, Integer{1}, function, code);
        if (function.word_bits() == 64) return code;
        const ValueId carry = function.add_temporary(function.integer);
        code.push_back({carry, Compare{Relation::eq, sum, Integer{0}}});
        add_to(low + 1, carry, function, code);
        return code;
    }

    ValueId load(Word offset, Function& function, Code& code) const {
        const ValueId word = function.add_temporary(function.integer);
        code.push_back({word, Load{{array_, Integer{offset}}}});
        return word;
    }

private:
    ValueId add_to(Word offset, const Operand& amount, Function& function, Code& code) const {
        const ValueId old = load(offset, function, code), sum = function.add_temporary(function.integer);
        code.push_back({sum, Binary{Arithmetic::add, old, amount}});
        code.push_back({{}, Store{{array_, Integer{offset}}, sum}});
        return sum;
    }

    tac::Module& module_;
    GlobalId array_;
};

/// Gives a block that counts and goes on to `target`.
BlockId count_edge(Function& function, BlockId target, Position position, Counts& counts) {
    const BlockId edge = function.add_block("counted");
    function[edge].instructions = counts.count_one_more(function);
    function[edge].terminator = Jump{target, position};
    return edge;
}

/// The counts come in the order of the profile's text.
void add_counting(Function& function, Counts& counts) {
    const Code on_entry = counts.count_one_more(function);
    Code& entry = function[function.entry()].instructions;
    entry.insert(entry.begin(), on_entry.begin(), on_entry.end());
    for (const BlockId block : profile::branching_blocks(function)) {
        Branch branch = get<Branch>(function[block].terminator);
        branch.if_true = count_edge(function, branch.if_true, branch.position, counts);
        branch.if_false = count_edge(function, branch.if_false, branch.position, counts);
        function[block].terminator = branch;
    }
}

ImportId add_import(tac::Module& module, runtime::Import import) {
    module.imports.push_back(std::move(import));
    return ImportId(module.imports.size() - 1);
}

/// The profile's text as formats for `printf`. Each but the last ends with the place of a count.
std::vector<std::string> formats_of(const profile::Profile& blank) {
    constexpr std::string_view place = "%ld";
    std::vector<std::string> formats{""};
    for (const char c : profile::write(blank, place)) {
        formats.back() += c;
        if (formats.back().ends_with(place)) formats.emplace_back();
    }
    return formats;
}

/// A function that prints the profile through the run time, a count at a time.
Function make_writer(tac::Module& module, const profile::Profile& blank, const Counts& counts) {
    using enum runtime::Scalar;
    const ImportId open = add_import(module, {"cminus.open_profile"});
    const ImportId print = add_import(module, {"cminus.print_count", {}, {{string}, {integer}, {integer}}});
    const ImportId close = add_import(module, {"cminus.close_profile", {}, {{string}}});

    std::map<std::string, StringId> known;
    for (std::size_t i = 0; i < module.strings.size(); ++i) known.emplace(module.strings[i], StringId(i));
    const auto intern = [&](const std::string& text) {
        const auto [entry, is_new] = known.emplace(text, StringId(module.strings.size()));
        if (is_new) module.strings.push_back(text);
        return entry->second;
    };

    Function writer{
        .name = std::string(writer_name), .integer = integer_of(module.machine), .real = real_of(module.machine)};
    const std::vector<std::string> formats = formats_of(blank);
    Code code;
    code.push_back({{}, CallImport{open}});
    for (Word count = 0; count + 1 < std::ssize(formats); ++count) {
        const ValueId low = counts.load(2 * count, writer, code), wraps = counts.load(2 * count + 1, writer, code);
        code.push_back({{}, CallImport{print, {intern(formats[count]), low, wraps}}});
    }
    code.push_back({{}, CallImport{close, {intern(formats.back())}}});
    const BlockId entry = writer.add_block("entry");
    writer[entry].instructions = std::move(code);
    writer[entry].terminator = Return{};
    return writer;
}

/// A program ends by `exit`, by C's function of that name, or by returning from its entry.
void call_before_each_end(tac::Module& module, FunctionId writer) {
    const auto calls_exit = [&](const Instruction& instruction) {
        const auto* call = get_if<CallImport>(&instruction.operation);
        return call && module.imports[call->callee.index].name == "exit";
    };
    for (const FunctionId id : module.functions.ids()) {
        for (const BlockId each : module.functions[id].order) {
            Block& block = module.functions[id][each];
            const auto end = std::ranges::find_if(block.instructions, calls_exit);
            const bool ends_program = end != block.instructions.end() || is<Exit>(block.terminator) ||
                                      (id == module.entry && is<Return>(block.terminator));
            if (ends_program) block.instructions.insert(end, {{}, Call{writer}});
        }
    }
}

}  // namespace

Changed count_branches(tac::Module& module, Context& context) {
    if (!context.profiling || context.profiling->path_to_write.empty()) return Changed::no;
    if (std::ranges::count(module.functions, writer_name, &Function::name) > 0) return Changed::no;
    if (!module.has_main()) throw Refusal{{}, "--profile-generate needs a 'main', at whose end the profile is written"};
    const profile::Profile blank = profile::profile_of(module, context.front_end.source.text);
    module.machine.extended = true;  // The classic machine has no strings or imports.
    Counts counts(module);
    for (Function& function : module.functions) add_counting(function, counts);
    call_before_each_end(module, module.functions.add(make_writer(module, blank, counts)));
    return Changed::yes;
}

}  // namespace cminus::hosted
