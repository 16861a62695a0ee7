// Reads `tac` and `ssa` from JSON. Keys that it does not know are ignored, and those that a pass is unlikely to care
// about may be left out.
#include <cfloat>

#include "ir/json/field.hpp"

namespace cminus::json {
namespace {

using tac::Operand;

class TacReader {
public:
    explicit TacReader(const Field& root) : root_(root), builder_(root["ir"].text(), root["version"].integer()) {}

    tac::EitherModule run() {
        if (root_.has("source")) builder_.declarations().source_name = root_["source"].bytes();
        builder_.set_machine(machine_in(root_));
        builder_.declarations().result_is_status = root_.flag("result_is_status");
        root_.each("strings", [&](const Field& text) { builder_.intern(text.bytes()); });
        root_.each("imports", [&](const Field& import) { builder_.add_import(c_function_in(import)); });
        root_.each("exports", [&](const Field& exported) { builder_.add_export(c_function_in(exported)); });
        root_.each("globals", [&](const Field& global) { read_global(global); });
        root_.each("functions", [&](const Field& function) { builder_.declare_function(function["name"].text()); });
        root_.each("functions", [&](const Field& function) { read_function(function); });
        return builder_.finish(root_.has("entry") ? root_["entry"].text() : "main");
    }

private:
    void read_global(const Field& in) {
        tac::Global global{in["name"].text(), in["words"].integer(), {}, source_type_in(in), in.position()};
        for (const Operand& word : operands(in, "initial")) global.initial.push_back(word);
        in.each("runs", [&](const Field& run) {
            Word offset = run["offset"].integer<std::int32_t>();
            for (const Operand& word : operands(run, "initial")) tac::Builder::add_initial(global, offset++, word);
        });
        builder_.add_global(std::move(global));
    }

    void read_function(const Field& in) {
        ssa::Function& function = builder_.begin_function(in["name"].text());
        function.position = in.position();
        function.result = in.maybe<tac::Type>("result");
        if (in.has("calls")) function.calls = in["calls"].integer();
        in.each("parameters",
                [&](const Field& parameter) { function.parameters.push_back(define(parameter, "name")); });
        in.each("slots", [&](const Field& slot) { builder_.add_slot({slot["name"].text(), slot["words"].integer()}); });
        in.each("variables", [&](const Field& variable) {
            const auto [first, last] = variable.two_numbers("lines");
            function.variables.push_back({variable["name"].text(), source_type_in(variable), first, last});
            if (variable.has("home")) function.variables.back().home = operand(variable["home"]);
        });
        in.each("blocks", [&](const Field& block) {
            builder_.begin_block(block["name"].text());
            block.each("instructions", [&](const Field& instruction) { read_instruction(instruction, function); });
            const tac::Terminator end = terminator(block["terminator"]);
            function[function.order.back()].terminator = end;
        });
    }

    ValueId define(const Field& in, const char* key) {
        return builder_.define(in[key].text(), in.maybe<tac::Type>("type"));
    }

    Operand operand(const Field& in) {
        if (in.value().is_string()) return builder_.operand_named(in.text());
        if (!in.value().is_object()) return tac::Integer{in.integer()};
        if (in.has("string")) return builder_.intern(in["string"].bytes());
        const int bits = builder_.real_bits();
        if (in.has("bits")) return tac::Real{bits == 32 ? in["bits"].integer<std::int32_t>() : in["bits"].integer()};
        const Json& real = in["real"].value();
        if (!real.is_number() || std::abs(real.get<double>()) > (bits == 32 ? FLT_MAX : DBL_MAX))
            in.refuse("expected a finite float");
        return tac::Real{bits == 32 ? runtime::from_float(real.get<float>())
                                    : runtime::from_real(real.get<double>(), 64)};
    }

    std::vector<Operand> operands(const Field& in, const char* key) {
        std::vector<Operand> all;
        for (const Field& item : in.list(key)) all.push_back(operand(item));
        return all;
    }

    template <class Node>
    void fill_operands(const Field& in, Node& node) {
        std::vector<Operand*> places;
        tac::for_each_operand(node, [&](Operand& place) { places.push_back(&place); });
        const std::vector<Field> arguments = in.list("args", places.size());
        for (std::size_t i = 0; i < places.size(); ++i) *places[i] = operand(arguments[i]);
    }

    void read_instruction(const Field& in, ssa::Function& function) {
        if (in["op"].text() == "phi") return read_phi(in);
        std::optional<tac::Operation> operation = tac::blank_operation(in["op"].text());
        if (!operation) in.refuse(fmt::format("there is no instruction '{}'", printable(in["op"].text())));
        const ValueId result = in.has("dest") ? define(in, "dest") : ValueId{};
        const auto room_for_arguments = [&] { return std::vector<Operand>(in.list("args").size()); };
        match(
            *operation,
            [&](OneOf<tac::Load, tac::Store> auto& access) {
                if (in.has("offset")) access.address.offset = in["offset"].integer();
            },
            [&](OneOf<tac::Read, tac::Write> auto& transfer) { transfer.format = in["format"].one_of<tac::Format>(); },
            [&](tac::Call& call) { call = {builder_.function_named(in["callee"].text()), room_for_arguments()}; },
            [&](tac::CallImport& call) { call = {builder_.import_named(in["callee"].text()), room_for_arguments()}; },
            [](OneOf<tac::Copy, tac::Binary, tac::Compare, tac::Convert, tac::CheckLower, tac::CheckUpper,
                     tac::ArgumentCount, tac::Argument> auto&) {});
        fill_operands(in, *operation);
        function[function.order.back()].instructions.push_back({result, std::move(*operation), in.position()});
    }

    void read_phi(const Field& in) {
        ssa::Phi phi{define(in, "dest"), {}, in.position()};
        const std::vector<Operand> values = operands(in, "args");
        for (const Field& label : in.list("labels", values.size())) {
            phi.inputs.add({builder_.block_named(label.text()), values[phi.inputs.size()]});
        }
        builder_.add_phi(std::move(phi));
    }

    static tac::Terminator blank_terminator(const Field& in) {
        const std::string& op = in["op"].text();
        if (op == "jump") return tac::Jump{.position = in.position()};
        if (op == "exit") return tac::Exit{in.position()};
        if (op == "return")
            return tac::Return{in.list("args").empty() ? std::nullopt : std::optional(Operand()), in.position()};
        if (op != "branch") in["op"].refuse("expected one of jump, branch, return, exit");
        return tac::Branch{.relation = in["relation"].one_of<tac::Relation>(),
                           .position = in.position(),
                           .likelihood = in.maybe<tac::Likelihood>("likelihood").value_or(tac::Likelihood::unknown),
                           .counts = branch_counts_in(in)};
    }

    tac::Terminator terminator(const Field& in) {
        tac::Terminator end = blank_terminator(in);
        fill_operands(in, end);
        std::vector<BlockId*> targets;
        tac::for_each_successor(end, [&](BlockId& target) { targets.push_back(&target); });
        const std::vector<Field> labels = in.list("labels", targets.size());
        for (std::size_t i = 0; i < targets.size(); ++i) *targets[i] = builder_.block_named(labels[i].text());
        return end;
    }

    Field root_;
    tac::Builder builder_;
};

}  // namespace

AnyIr read_three_address_code(const Field& root) {
    return visit([](auto&& module) { return AnyIr{std::forward<decltype(module)>(module)}; }, TacReader(root).run());
}

}  // namespace cminus::json
