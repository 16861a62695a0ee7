// Reads `tac` and `ssa` from JSON that another program wrote, so nothing in it is trusted. Keys that it does not know
// are ignored, and those that a pass is unlikely to care about may be left out.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cfloat>

#include "ir/diagnostics.hpp"
#include "ir/json/json.hpp"
#include "ir/json/parts.hpp"
#include "ir/three_address/builder.hpp"
#include "ir/three_address/spelling.hpp"
#include "ir/three_address/verify.hpp"
#include "support/text.hpp"

namespace cminus::json {
namespace {

using tac::Malformed;
using tac::Operand;

/// A JSON value that knows its path in the document, for messages.
class Field {
public:
    Field(const Json& value, std::string path) : value_(&value), path_(std::move(path)) {}

    const Json& value() const { return *value_; }
    [[noreturn]] void refuse(std::string_view complaint) const {
        throw Refusal{{}, fmt::format("{}{}{}", path_, path_.empty() ? "" : ": ", complaint)};
    }

    bool has(const char* key) const {
        if (!value_->is_object()) refuse("expected an object");
        return value_->contains(key) && !value_->at(key).is_null();
    }
    Field operator[](const char* key) const {
        if (!has(key)) refuse(fmt::format("'{}' is missing", key));
        return {value_->at(key), path_ + '.' + key};
    }
    /// Empty if the key is missing.
    std::vector<Field> list(const char* key) const {
        std::vector<Field> items;
        if (!has(key)) return items;
        const Field array = (*this)[key];
        if (!array.value_->is_array()) array.refuse("expected an array");
        for (const Json& item : *array.value_)
            items.emplace_back(item, fmt::format("{}[{}]", array.path_, items.size()));
        return items;
    }
    std::vector<Field> list(const char* key, std::size_t count) const {
        std::vector<Field> items = list(key);
        if (items.size() != count) refuse(fmt::format("expected {} in '{}', not {}", count, key, items.size()));
        return items;
    }
    bool flag(const char* key) const {
        if (has(key) && !value_->at(key).is_boolean()) (*this)[key].refuse("expected true or false");
        return has(key) && value_->at(key).get<bool>();
    }

    template <class Number = Word>
    Number integer() const {
        if (!value_->is_number_integer()) refuse("expected an integer");
        const bool fits = value_->is_number_unsigned() ? std::in_range<Number>(value_->get<std::uint64_t>())
                                                       : std::in_range<Number>(value_->get<Word>());
        if (!fits) refuse("this integer is out of range");
        return static_cast<Number>(value_->get<Word>());
    }
    const std::string& text() const {
        if (!value_->is_string()) refuse("expected a string");
        return value_->get_ref<const std::string&>();
    }
    /// The reverse of `from_bytes`.
    std::string bytes() const {
        std::string result;
        for (auto c = text().begin(); c != text().end(); ++c) {
            const auto lead = static_cast<unsigned char>(*c);
            if (lead > 0xC3) refuse("a string holds bytes, which are code points up to U+00FF");
            result += static_cast<char>(lead < 0x80 ? lead : lead << 6 | (*++c & 0x3F));
        }
        return result;
    }
    template <class Enum>
    Enum one_of() const {
        if (const auto found = tac::spelt<Enum>(text())) return *found;
        refuse(fmt::format("expected one of {}", fmt::join(tac::spellings(Enum{}), ", ")));
    }
    template <class Enum>
    std::optional<Enum> maybe(const char* key) const {
        return has(key) ? std::optional((*this)[key].template one_of<Enum>()) : std::nullopt;
    }
    std::pair<std::uint32_t, std::uint32_t> two_numbers(const char* key) const {
        if (!has(key)) return {};
        const std::vector<Field> both = list(key, 2);
        return {both[0].integer<std::uint32_t>(), both[1].integer<std::uint32_t>()};
    }
    Position position() const {
        const auto [line, column] = two_numbers("position");
        return {line, column};
    }

    /// Reads each item of a list, and blames it for what the builder refuses meanwhile.
    template <class Read>
    void each(const char* key, Read read) const {
        for (const Field& item : list(key)) {
            try {
                read(item);
            } catch (const Malformed& mistake) {
                item.refuse(mistake.message);
            }
        }
    }

private:
    const Json* value_;
    std::string path_;
};

class TacReader {
public:
    explicit TacReader(const Field& root) : root_(root), builder_(root["ir"].text(), root["version"].integer()) {}

    tac::EitherModule run() {
        if (root_.has("source")) builder_.declarations().source_name = root_["source"].bytes();
        if (root_.has("machine")) {
            const Field machine = root_["machine"];
            builder_.set_machine({machine.flag("extended"), machine["word_bits"].integer<int>(),
                                  machine.has("real_bits") ? machine["real_bits"].integer<int>() : 32});
        }
        builder_.declarations().result_is_status = root_.flag("result_is_status");
        root_.each("strings", [&](const Field& text) { builder_.intern(text.bytes()); });
        root_.each("imports", [&](const Field& import) { builder_.add_import(c_function(import)); });
        root_.each("exports", [&](const Field& exported) { builder_.add_export(c_function(exported)); });
        root_.each("globals", [&](const Field& global) { read_global(global); });
        root_.each("functions", [&](const Field& function) { builder_.declare_function(function["name"].text()); });
        root_.each("functions", [&](const Field& function) { read_function(function); });
        return builder_.finish(root_.has("entry") ? root_["entry"].text() : "main");
    }

private:
    static runtime::Import c_function(const Field& in) {
        runtime::Import import{in["name"].text(), in.maybe<runtime::Scalar>("result")};
        for (const Field& parameter : in.list("parameters")) {
            import.parameters.push_back({parameter["scalar"].one_of<runtime::Scalar>(), parameter.flag("array")});
        }
        import.library = in.maybe<runtime::Library>("library").value_or(runtime::Library::c);
        return import;
    }

    static tac::SourceType source_type(const Field& owner) {
        if (!owner.has("type")) return {};
        tac::SourceType type{owner["type"]["scalar"].one_of<runtime::Scalar>()};
        for (const Field& size : owner["type"].list("dimensions")) type.dimensions.push_back(size.integer());
        return type;
    }

    void read_global(const Field& in) {
        tac::Global global{in["name"].text(), in["words"].integer(), {}, source_type(in), in.position()};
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
            function.variables.push_back({variable["name"].text(), source_type(variable), first, last});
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
                           .counts = branch_counts(in)};
    }

    static tac::BranchCounts branch_counts(const Field& in) {
        if (!in.has("counts")) return {};
        const std::vector<Field> both = in.list("counts", 2);
        return {both[0].integer(), both[1].integer()};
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

/// The library copies values recursively, so depth is limited before it sees them.
void limit_depth(std::string_view text) {
    constexpr int deepest = 32;
    int depth = 0;
    bool in_string = false;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] == '"') in_string = !in_string;
        if (text[i] == '\\') {
            ++i;
        } else if (!in_string) {
            depth += (text[i] == '[' || text[i] == '{') - (text[i] == ']' || text[i] == '}');
        }
        if (depth > deepest) throw Refusal{{}, "the JSON nests deeper than 'tac' and 'ssa' do"};
    }
}

Json parse_document(std::string_view text) {
    limit_depth(text);
    try {
        return Json::parse(text);
    } catch (const Json::exception& error) {
        constexpr std::size_t longest = 200;
        const std::string_view message = error.what();
        throw Refusal{{}, "not JSON: " + printable(message.substr(message.find("] ") + 2), longest)};
    }
}

}  // namespace

bool looks_like_json(std::string_view text) {
    text = trim(text);
    return text.starts_with('{') && trim(text.substr(1)).starts_with('"');
}

tac::EitherModule read(std::string_view text) try {
    const Json document = parse_document(text);
    tac::EitherModule module = TacReader(Field(document, "")).run();
    const std::vector<std::string> problems = visit([](const auto& form) { return verify(form); }, module);
    if (!problems.empty()) throw Refusal{{}, problems.front()};
    return module;
} catch (const Malformed& mistake) {
    throw Refusal{{}, mistake.message};
}

}  // namespace cminus::json
