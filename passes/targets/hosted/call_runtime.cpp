// Replaces all that a program asks of its host with calls, and gives it a function to start in.
//
//     n = read integer                     n = call_import cminus.read_integer(3, 2147483647)
//     write line n                 =>      call_import cminus.write_line(n)
//     call_import sum(a, 10)               call_import sum(a)
//
// The 3 is the line to report if the input is bad. C gets an array without its size, and a harmless function the
// arguments of its true signature, whatever the program declared.
#include <fmt/format.h>

#include "ir/diagnostics.hpp"
#include "passes/pass.hpp"
#include "passes/targets/hosted/c_library.hpp"
#include "passes/targets/hosted/calls_into_c.hpp"
#include "runtime/c_function.hpp"
#include "support/text.hpp"

namespace cminus::hosted {
namespace {

using runtime::Scalar;

class CallRewriter {
public:
    CallRewriter(Unit& unit, const std::vector<runtime::Import>& imports, tac::Function& function,
                 const Context& context)
        : machine_(unit.code.machine),
          imports_(imports),
          function_(function),
          context_(context),
          out_(unit, function) {}

    void run() {
        for (const BlockId id : function_.order) {
            tac::Block& block = function_[id];
            for (tac::Instruction& instruction : block.instructions) rewrite(instruction);
            if (const auto* exit = get_if<tac::Exit>(&block.terminator)) {
                out_.position = exit->position;
                out_.call_runtime({}, {}, "finish", {tac::Integer{0}});
            }
            block.instructions = std::exchange(out_.code, {});
        }
    }

private:
    void rewrite(tac::Instruction& instruction) {
        constexpr std::array writers{"write_integer", "write_character", "write_real", "write_string", "write_line"};
        const ValueId result = instruction.result;
        out_.position = instruction.position;
        match(
            instruction.operation, [&](const tac::Read& read) { this->read(result, read.format); },
            [&](const tac::Write& write) {
                out_.call_runtime({}, {}, writers[static_cast<std::size_t>(write.format)], {write.value});
            },
            [&](const tac::ArgumentCount&) { out_.call_runtime(result, Scalar::integer, "argument_count", {}); },
            [&](const tac::Argument& argument) {
                require_wide_words();
                out_.call_runtime(result, Scalar::integer, "argument", {argument.index});
            },
            [&](const tac::CallImport& call) { call_import(result, imports_[call.callee.index], call.arguments); },
            [&](const auto&) {
                for_each_operand(instruction, [&](const tac::Operand& operand) {
                    if (is<StringId>(operand)) require_wide_words();
                });
                out_.code.push_back(std::move(instruction));
            });
    }

    /// Only a file of three-address code can get here.
    void require_wide_words() const {
        if (machine_.word_bits == 64) return;
        throw Refusal{out_.position, "on this target a string is an address, so only a 64-bit word can hold it"};
    }

    void read(ValueId result, tac::Format format) {
        if (format == tac::Format::integer) {
            const tac::Integer largest{runtime::largest_word(machine_.word_bits)};
            out_.call_runtime(result, Scalar::integer, "read_integer", {out_.line(), largest});
        } else if (format == tac::Format::character) {
            out_.call_runtime(result, Scalar::integer, "read_character", {out_.line()});
        } else {
            out_.call_runtime(result, Scalar::real, "read_real", {out_.line(), tac::Integer{machine_.real_bits}});
        }
    }

    /// One for each parameter of C's.
    std::vector<tac::Operand> c_arguments(const runtime::Import& import, std::span<const tac::Operand> ours) {
        std::vector<tac::Operand> arguments;
        for (const runtime::Import::Parameter& parameter : import.parameters) {
            const bool is_string = parameter.scalar == Scalar::string && !parameter.array;
            arguments.push_back(is_string ? out_.as_c_string(ours[0]) : ours[0]);
            ours = ours.subspan(parameter.array ? 2 : 1);
        }
        return arguments;
    }

    void call_import(ValueId result, const runtime::Import& import, std::span<const tac::Operand> ours) {
        check_arrays(import, out_.position);
        std::vector<tac::Operand> arguments = c_arguments(import, ours);
        CSignature callee = as_declared(import, machine_);
        if (import.library == runtime::Library::sysy)
            return call_sysy_library(result, std::move(callee), std::move(arguments));
        if (runtime::find_harmless(import)) return call_harmless(result, import, std::move(arguments));
        if (context_.profiling && import.name.starts_with(runtime_prefix))
            return call_profile_writer(std::move(callee), std::move(arguments));
        if (!context_.output.may_call_c) {
            throw Refusal{out_.position,
                          fmt::format("the program calls the C function '{}', which needs --link=LIBRARY "
                                      "to name a library that has it",
                                      printable(import.name))};
        }
        const bool gives_string = result && import.result == Scalar::string;
        if (gives_string) require_wide_words();
        const ValueId given = out_.call(gives_string ? out_.temporary() : result, callee, std::move(arguments));
        if (gives_string) out_.call_runtime(result, Scalar::integer, "from_c_string", {given});
    }

    /// `count-branches` makes these calls. The run time's integers have 64 bits, whatever the program's have.
    void call_profile_writer(CSignature callee, std::vector<tac::Operand> arguments) {
        std::ranges::replace(callee.parameters, CType::int32, CType::int64);
        out_.call({}, callee, std::move(arguments));
    }

    /// Ours is told the line, for a fault.
    void call_sysy_library(ValueId result, CSignature callee, std::vector<tac::Operand> arguments) {
        if (context_.output.is_whole_program) {
            callee.symbol.insert(0, sysy_prefix);
            callee.parameters.push_back(CType::int32);
            arguments.push_back(out_.line());
        }
        out_.call(result, callee, std::move(arguments));
    }

    /// A missing argument is 0, and an extra one is ignored.
    void call_harmless(ValueId result, const runtime::Import& import, std::vector<tac::Operand> arguments) {
        const CSignature callee = *true_signature(import.name);
        for (std::size_t i = 0; i < callee.parameters.size(); ++i) {
            const bool wants_string = callee.parameters[i] == CType::pointer;
            if (i >= import.parameters.size()) {
                arguments.push_back(wants_string ? out_.as_c_string(StringId(0)) : tac::Integer{0});
                continue;
            }
            const runtime::Import::Parameter& declared = import.parameters[i];
            const bool fits = wants_string ? declared.scalar == Scalar::string : declared.scalar != Scalar::real;
            if (!fits || declared.array) refuse_declaration(import);
        }
        arguments.resize(callee.parameters.size());
        if (import.result == Scalar::real || import.result == Scalar::string) refuse_declaration(import);
        const ValueId given =
            out_.call(result && callee.result ? out_.temporary() : ValueId{}, callee, std::move(arguments));
        if (result) narrow(result, given ? tac::Operand(given) : tac::Integer{0}, *import.result);
    }

    [[noreturn]] void refuse_declaration(const runtime::Import& import) const {
        throw Refusal{out_.position, fmt::format("'{}' is not declared with the types that it has in C", import.name)};
    }

    void narrow(ValueId result, const tac::Operand& given, Scalar declared) {
        using enum tac::Arithmetic;
        if (declared == Scalar::boolean) {
            out_.emit(result, tac::Compare{tac::Relation::ne, given, tac::Integer{0}});
        } else if (declared == Scalar::character) {
            const tac::Integer bytes{256};
            const ValueId signed_byte = out_.emit(out_.temporary(), tac::Binary{rem, given, bytes});
            out_.emit(result,
                      tac::Binary{rem, out_.emit(out_.temporary(), tac::Binary{add, signed_byte, bytes}), bytes});
        } else {
            out_.emit(result, tac::Copy{given});
        }
    }

    runtime::Machine machine_;
    const std::vector<runtime::Import>& imports_;
    tac::Function& function_;
    const Context& context_;
    CallWriter out_;
};

/// Code reaches its globals within 2 GiB, and the C library's lie among them.
void check_size_of_globals(const tac::Module& module) {
    constexpr Word most_bytes = (Word{1} << 31) - (Word{1} << 26);
    Word bytes = 0;
    for (const tac::Global& global : module.globals) {
        bytes += global.words * module.machine.word_bits / 8;
        if (bytes <= most_bytes) continue;
        throw Refusal{global.position,
                      fmt::format("'{}' is too large: on this target the globals may take {} bytes in all",
                                  printable(global.name), most_bytes)};
    }
}

/// A huge array with few words given would be as huge in the program's file. So those are stored as it starts.
void store_sparse_data(tac::Module& module, CallWriter& out) {
    constexpr Word huge = 1 << 16, sparse = 64;
    for (const GlobalId id : module.globals.ids()) {
        tac::Global& global = module.globals[id];
        Word given = 0;
        for (const auto& run : global.initial.runs()) given += std::ssize(run.words);
        if (global.words < huge || given > global.words / sparse) continue;
        std::exchange(global.initial, {}).for_each([&](Word offset, const tac::Operand& word) {
            out.emit({}, tac::Store{{id, tac::Integer{offset}}, word});
        });
    }
}

/// The run time calls this once the stack is ready.
void add_start(Unit& unit) {
    tac::Module& module = unit.code;
    const tac::Function& entry = module.functions[module.entry];
    tac::Function start{.name = std::string(start_symbol), .integer = entry.integer, .real = entry.real};
    CallWriter out(unit, start);
    if (module.exports.empty()) store_sparse_data(module, out);
    const ValueId status =
        out.emit(module.result_is_status && entry.result ? out.temporary() : ValueId{}, tac::Call{module.entry});
    const auto is_our_timer = [](const CSignature& import) { return import.symbol.ends_with("._sysy_stoptime"); };
    if (std::ranges::any_of(unit.imports, is_our_timer)) out.call_runtime({}, {}, "report_timers", {});
    out.call_runtime({}, {}, "finish", {status ? tac::Operand(status) : tac::Integer{0}});
    start[start.add_block("entry")].instructions = std::move(out.code);
    module.entry = module.functions.add(std::move(start));
    unit.definitions.add({std::string(start_symbol), CSignature{std::string(start_symbol)}});
}

}  // namespace

Module call_runtime(tac::Module source, Context& context) {
    check_size_of_globals(source);
    const std::vector<runtime::Import> imports = std::exchange(source.imports, {});
    Unit unit{std::move(source)};
    unit.code.machine.extended = true;
    for (tac::Function& function : unit.code.functions) {
        CallRewriter(unit, imports, function, context).run();
        unit.definitions.add({function.name});
    }
    if (unit.code.has_main()) add_start(unit);
    Module module;
    module.units.push_back(std::move(unit));
    return module;
}

}  // namespace cminus::hosted
