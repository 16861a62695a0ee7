// The `.tac` parser. Each line is one thing. No word is reserved: a line that starts with a name and `=` or `:` is a
// definition or a label whatever the name, and a name that stands alone after `=` is a value to copy.
#include "ir/three_address/parse.hpp"

#include <map>

#include "ir/diagnostics.hpp"
#include "ir/three_address/builder.hpp"
#include "ir/three_address/line_reader.hpp"
#include "ir/three_address/problems.hpp"
#include "support/text.hpp"

namespace cminus::tac {
namespace {

class TextParser {
public:
    explicit TextParser(std::string_view text) : lines_(split_lines(text)) {}

    EitherModule run() try {
        parse_header();
        declare_functions();
        while (next_line()) parse_declaration();
        start_ = entry_position_;
        EitherModule module = builder_->finish(entry_);
        const std::vector<Problem> problems = visit([](const auto& form) { return find_problems(form); }, module);
        if (!problems.empty()) throw Refusal{position_of(problems.front().place), problems.front().message};
        return module;
    } catch (const Malformed& mistake) {
        throw Refusal{start_, mistake.message};
    }

private:
    /// Moves to the next line that has something on it.
    bool next_line() {
        if (!in_.at_end()) in_.expected("the end of the line");
        while (in_.at_end() && next_ < lines_.size()) {
            in_ = LineReader(lines_[next_], next_ + 1);
            ++next_;
        }
        if (!in_.at_end()) start_ = in_.position();
        return !in_.at_end();
    }

    Position position_of(const Place& place) const { return positions_.at(place); }

    void parse_header() {
        if (!next_line()) throw Malformed{"expected 'tac 1' or 'ssa 1', but the file is empty"};
        if (in_.next_name() == "function") {
            throw Refusal{start_,
                          "this is one function without its module, as --dump-function prints it; only a whole dump, "
                          "which starts with 'tac 1' or 'ssa 1', can be compiled"};
        }
        if (in_.next_name() != "tac" && in_.next_name() != "ssa") in_.expected("'tac 1' or 'ssa 1'");
        const std::string form = in_.name();
        builder_.emplace(form, in_.integer());
        positions_[{}] = entry_position_ = start_;
    }

    void declare_functions() {
        for (const std::string_view line : lines_) {
            LineReader ahead(line, 0);
            if (ahead.accept_word("function") && !ahead.next_name().empty()) builder_->declare_function(ahead.name());
        }
    }

    void parse_declaration() {
        Declarations& module = builder_->declarations();
        if (in_.accept_word("source")) {
            module.source_name = in_.string();
        } else if (in_.accept_word("machine")) {
            in_.expect_word("extended");
            builder_->set_machine({true, static_cast<int>(in_.line_number()), in_.accept_word("f64") ? 64 : 32});
        } else if (in_.accept_word("entry")) {
            entry_position_ = in_.position();
            entry_ = in_.name();
            module.result_is_status = in_.accept_word("status");
        } else if (in_.accept_word("string")) {
            builder_->intern(in_.string());
        } else if (in_.accept_word("import")) {
            builder_->add_import(c_function());
        } else if (in_.accept_word("export")) {
            builder_->add_export(c_function());
        } else if (in_.accept_word("global")) {
            parse_global();
        } else if (in_.accept_word("function")) {
            parse_function();
        } else {
            in_.expected("a declaration, such as 'global' or 'function'");
        }
    }

    template <class ParseItem>
    auto comma_list(ParseItem parse_item) {
        std::vector items{parse_item()};
        while (in_.accept(",")) items.push_back(parse_item());
        return items;
    }

    template <class ParseItem>
    auto parenthesised(ParseItem parse_item) -> std::vector<decltype(parse_item())> {
        in_.expect("(");
        if (in_.accept(")")) return {};
        auto items = comma_list(parse_item);
        in_.expect(")");
        return items;
    }

    runtime::Import c_function() {
        runtime::Import import{in_.name()};
        import.parameters = parenthesised([&] {
            const SourceType type = source_type();
            return runtime::Import::Parameter{type.scalar, !type.dimensions.empty()};
        });
        if (in_.accept(":")) import.result = in_.one_of<runtime::Scalar>("a source type");
        if (in_.accept_word("from")) import.library = in_.one_of<runtime::Library>("a library, such as 'sysy'");
        return import;
    }

    void parse_global() {
        Global global{in_.name(), size()};
        if (in_.accept(":")) {
            global.type = source_type();
        } else if (global.words != 1) {
            global.type.dimensions = {global.words};
        }
        if (in_.accept("=")) parse_initial_values(global);
        global.position = source_position();
        positions_[{.global = builder_->add_global(std::move(global))}] = start_;
    }

    void parse_initial_values(Global& global) {
        do {
            Word offset = global.initial.end();
            if (in_.peek() == '[') {
                offset = size();
                in_.expect("=");
            }
            Builder::add_initial(global, offset, operand());
        } while (in_.accept(","));
    }

    Word size() {
        if (!in_.accept("[")) return 1;
        const Word words = in_.integer();
        in_.expect("]");
        return words;
    }

    SourceType source_type() {
        SourceType type{in_.one_of<runtime::Scalar>("a source type")};
        while (in_.peek() == '[') type.dimensions.push_back(in_.accept("[]") ? 0 : size());
        return type;
    }

    Position source_position() {
        if (!in_.accept("@")) return {};
        const std::uint32_t line = in_.line_number();
        return {line, in_.accept(":") ? in_.line_number() : 1};
    }

    std::optional<Type> annotation() {
        return in_.accept(":") ? std::optional(in_.one_of<Type>("a type")) : std::nullopt;
    }

    ValueId definition() {
        const std::string name = in_.name();
        return builder_->define(name, annotation());
    }

    LineReader after_name() const {
        LineReader ahead = in_;
        if (!ahead.next_name().empty()) ahead.name();
        return ahead;
    }

    bool at_label() const {
        LineReader ahead = after_name();
        return ahead.accept(":") && ahead.at_end();
    }

    bool at_definition() const { return after_name().peek() == '=' || after_name().peek() == ':'; }
    bool at_lone_operand() const {
        return in_.next_name().empty() || after_name().at_end() || after_name().peek() == '@';
    }

    void next_line_of_function() {
        if (!next_line()) throw Malformed{"the file ends before this function's '}'"};
    }

    void parse_function() {
        const std::string name = in_.name();
        ssa::Function& function = builder_->begin_function(name);
        const FunctionId id = builder_->function_named(name);
        positions_[{id}] = start_;
        function.parameters = parenthesised([&] { return definition(); });
        function.result = annotation();
        if (in_.accept_word("calls")) function.calls = in_.integer();
        in_.expect("{");
        function.position = source_position();

        for (next_line_of_function(); !at_label(); next_line_of_function()) {
            if (!at_definition() && in_.accept_word("slot")) {
                builder_->add_slot({in_.name(), size()});
            } else if (!at_definition() && in_.accept_word("variable")) {
                function.variables.push_back(variable());
            } else {
                in_.expected("a label, such as 'entry:'");
            }
        }
        while (!in_.accept("}")) parse_block(function, id);
    }

    Variable variable() {
        Variable result{in_.name()};
        in_.expect(":");
        result.type = source_type();
        in_.expect_word("lines");
        result.first_line = in_.line_number();
        in_.expect_word("to");
        result.last_line = in_.line_number();
        if (in_.accept_word("in")) result.home = operand();
        return result;
    }

    void parse_block(ssa::Function& function, FunctionId id) {
        if (!at_label()) in_.expected("a label or '}' after the end of a block");
        builder_->begin_block(in_.name());
        in_.expect(":");
        const BlockId block = function.order.back();
        for (std::size_t item = 0;; ++item) {
            next_line_of_function();
            positions_[{id, block, item}] = start_;
            if (at_label() || in_.peek() == '}') in_.expected("'jump', 'branch', 'return' or 'exit' to end the block");
            if (const std::optional<Terminator> end = at_definition() ? std::nullopt : terminator()) {
                function[block].terminator = *end;
                return next_line_of_function();
            }
            parse_instruction(function, block);
        }
    }

    void parse_instruction(ssa::Function& function, BlockId block) {
        ValueId result;
        if (at_definition()) {
            result = definition();
            in_.expect("=");
        }
        if (result && at_lone_operand()) {
            function[block].instructions.push_back({result, Copy{operand()}, source_position()});
        } else if (result && in_.accept_word("phi")) {
            builder_->add_phi({result, ssa::PhiInputs(comma_list([&] { return phi_input(); })), source_position()});
        } else {
            function[block].instructions.push_back({result, operation(), source_position()});
        }
    }

    ssa::Phi::Input phi_input() {
        const BlockId from = label();
        in_.expect(":");
        return {from, operand()};
    }

    Operation operation() {
        std::optional<Operation> blank = blank_operation(in_.next_name());
        if (!blank) in_.expected("an instruction");
        in_.name();
        const auto arguments = [&] { return parenthesised([&] { return operand(); }); };
        match(
            *blank, [&](OneOf<Copy, Convert> auto& node) { node.source = operand(); },
            [&](OneOf<Binary, Compare> auto& node) { node.left = operand(), node.right = next_operand(); },
            [&](Load& node) { node = {address()}; }, [&](Store& node) { node = {address(), next_operand()}; },
            [&](OneOf<CheckLower, Argument> auto& node) { node.index = operand(); },
            [&](CheckUpper& node) { node = {operand(), next_operand()}; },
            [&](Call& node) { node = {builder_->function_named(in_.name()), arguments()}; },
            [&](CallImport& node) { node = {builder_->import_named(in_.name()), arguments()}; },
            [&](Read& node) { node = {in_.one_of<Format>("a format")}; },
            [&](Write& node) { node = {in_.one_of<Format>("a format"), operand()}; },
            [&](ArgumentCount&) { in_.expect("()"); });
        return std::move(*blank);
    }

    std::optional<Terminator> terminator() {
        if (in_.accept_word("jump")) return Jump{label(), source_position()};
        if (in_.accept_word("branch")) return branch();
        if (in_.accept_word("exit")) return Exit{source_position()};
        if (!in_.accept_word("return")) return std::nullopt;
        if (in_.at_end() || in_.peek() == '@') return Return{std::nullopt, source_position()};
        return Return{operand(), source_position()};
    }

    Branch branch() {
        Branch result{in_.one_of<Relation>("a relation, such as 'lt'"), operand(), next_operand()};
        in_.expect("->");
        result.if_true = label();
        in_.expect(",");
        result.if_false = label();
        if (!in_.next_name().empty() && in_.next_name() != "counts")
            result.likelihood = in_.one_of<Likelihood>("'likely' or 'unlikely'");
        if (in_.accept_word("counts")) {
            result.counts.if_true = in_.integer();
            in_.expect(",");
            result.counts.if_false = in_.integer();
        }
        result.position = source_position();
        return result;
    }

    BlockId label() { return builder_->block_named(in_.name()); }

    Address address() {
        Address result{operand()};
        in_.expect("[");
        result.index = operand();
        if (in_.accept("+")) {
            result.offset = in_.integer();
        } else if (in_.accept("-")) {
            result.offset = in_.negated_integer();
        }
        in_.expect("]");
        return result;
    }

    Operand operand() {
        if (in_.peek() == '"') return builder_->intern(in_.string());
        return in_.next_name().empty() ? in_.number(builder_->real_bits()) : builder_->operand_named(in_.name());
    }

    Operand next_operand() {
        in_.expect(",");
        return operand();
    }

    std::vector<std::string_view> lines_;
    std::uint32_t next_ = 0;
    LineReader in_;
    Position start_{1, 1};  ///< Of the current line.

    std::optional<Builder> builder_;
    std::string entry_ = "main";
    Position entry_position_;
    std::map<Place, Position> positions_;  ///< In this text, for the verifier's complaints.
};

}  // namespace

bool looks_like_tac(std::string_view text) {
    while (!text.empty()) {
        const std::string_view line = text.substr(0, text.find('\n'));
        LineReader in(line, 0);
        // One function of a dump, which `parse` will explain. A C-Minor name would have a colon after it.
        if (in.accept_word("function")) return !in.next_name().empty();
        if (!in.at_end())
            return (in.accept_word("tac") || in.accept_word("ssa")) && in.peek() >= '0' && in.peek() <= '9';
        text.remove_prefix(std::min(line.size() + 1, text.size()));
    }
    return false;
}

EitherModule parse(std::string_view text) { return TextParser(text).run(); }

}  // namespace cminus::tac
