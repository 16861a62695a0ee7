// Writes the model in one of the four languages, a statement to a line.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <span>

#include "runtime/arithmetic.hpp"
#include "tools/fuzz/generator/print.hpp"

namespace cminus::fuzz {
namespace {

/// C-Minor has no input of its own.
constexpr std::string_view cminor_input = R"(getchar: function integer ();
input: function integer () = {
    c: integer = getchar();
    n: integer = 0;
    if (c == 45) return -input();
    for (; c >= 48; c = getchar()) n = n * 10 + c - 48;
    return n;
}
)";

/// The languages disagree about how comparisons and logic group, so those are bracketed inside one another.
enum class Binding : std::uint8_t { assignment, logic, comparison, sum, product, power, prefix, atom };

Binding binding_of(std::string_view symbol) {
    if (symbol == "&&" || symbol == "||") return Binding::logic;
    if (symbol == "+" || symbol == "-") return Binding::sum;
    if (symbol == "*" || symbol == "/" || symbol == "%") return Binding::product;
    return symbol == "^" ? Binding::power : Binding::comparison;
}

class SourcePrinter {
public:
    explicit SourcePrinter(const Dialect& dialect) : dialect_(dialect), cminor_(dialect.language == Language::cminor) {}

    PrintedSource print(const Model& model) {
        if (cminor_) out_.text = cminor_input;
        line_number_ = static_cast<int>(std::ranges::count(out_.text, '\n'));
        for (const Variable* global : model.globals) declare(*global);
        for (const Function& function : model.functions) {
            if (function.forward && dialect_.language != Language::michigan) line(heading(function) + ";");
        }
        for (const Function& function : model.functions) {
            line(heading(function) + (cminor_ ? " = {" : " {"));
            block(function.body);
            line("}");
        }
        return std::move(out_);
    }

private:
    void line(const std::string& text) {
        out_.text += std::string(4 * depth_, ' ') + text + '\n';
        ++line_number_;
    }

    std::string_view spelling(Type type) const {
        switch (type) {
            case Type::none: return "void";
            case Type::integer: return cminor_ ? "integer" : "int";
            case Type::boolean: return cminor_ ? "boolean" : "bool";
            case Type::character: return "char";
            case Type::real: return "float";
            case Type::string: return "string";
        }
        return "";
    }

    std::string declarator(const Variable& variable) const {
        bool unsized = variable.storage == Variable::Storage::parameter && dialect_.language != Language::michigan;
        std::string extents;
        for (const std::int64_t extent : variable.extents) {
            const std::string size = std::exchange(unsized, false) ? "" : std::to_string(extent);
            extents += cminor_ ? fmt::format("array [{}] ", size) : fmt::format("[{}]", size);
        }
        if (cminor_) return fmt::format("{}: {}{}", variable.name, extents, spelling(variable.type));
        return fmt::format("{} {}{}", spelling(variable.type), variable.name, extents);
    }

    std::string initialiser(std::span<const Expression> values, std::span<const std::int64_t> extents) const {
        if (extents.empty()) return text(values.front());
        std::vector<std::string> rows;
        const std::size_t row = values.size() / extents.front();
        for (std::size_t at = 0; at < values.size(); at += row) {
            rows.push_back(initialiser(values.subspan(at, row), extents.subspan(1)));
        }
        return fmt::format("{{{}}}", fmt::join(rows, ", "));
    }

    void declare(const Variable& variable) {
        if (variable.initialiser.empty()) return line(declarator(variable) + ";");
        line(fmt::format("{} = {};", declarator(variable), initialiser(variable.initialiser, variable.extents)));
    }

    std::string heading(const Function& function) const {
        std::vector<std::string> parameters;
        parameters.reserve(function.parameters.size());
        for (const Variable* parameter : function.parameters) parameters.push_back(declarator(*parameter));
        const std::string list = fmt::to_string(fmt::join(parameters, ", "));
        if (cminor_) return fmt::format("{}: function {} ({})", function.name, spelling(function.result), list);
        const bool says_void = list.empty() && dialect_.language != Language::michigan;
        return fmt::format("{} {}({})", spelling(function.result), function.name, says_void ? "void" : list);
    }

    void block(const Block& block) {
        ++depth_;
        for (const Variable* local : block.locals) declare(*local);
        for (const Statement& inner : block.statements) statement(inner);
        --depth_;
    }

    void statement(const Statement& statement) {
        out_.lines[&statement] = line_number_ + 1;
        const std::string value = text(statement.value);
        switch (statement.kind) {
            case Statement::Kind::evaluate: return line(value + ";");
            case Statement::Kind::print: return line(output(value));
            case Statement::Kind::leave: return line(statement.value ? "return " + value + ";" : "return;");
            case Statement::Kind::exit: return line("exit;");
            case Statement::Kind::block: line("{"); break;
            case Statement::Kind::branch: line("if (" + value + ") {"); break;
            case Statement::Kind::loop:
                line(cminor_ ? fmt::format("for ({}; {}; {}) {{", text(statement.start), value, text(statement.step))
                             : "while (" + value + ") {");
                break;
        }
        block(statement.body);
        if (!statement.otherwise.statements.empty()) {
            line("} else {");
            block(statement.otherwise);
        }
        line("}");
    }

    std::string output(const std::string& value) const {
        if (cminor_) return "print " + value + ", '\\n';";
        return (dialect_.text_output ? "write(" : "output(") + value + ");";
    }

    struct Phrase {
        std::string text;
        Binding binding = Binding::atom;
    };

    std::string text(const std::optional<Expression>& expression) const { return expression ? text(*expression) : ""; }

    std::string text(const Expression& expression, Binding weakest = Binding::assignment) const {
        const Phrase made = phrase(expression);
        return made.binding < weakest ? "(" + made.text + ")" : made.text;
    }

    Phrase phrase(const Expression& expression) const {
        const std::vector<Expression>& operands = expression.operands;
        const std::string symbol(expression.symbol);
        switch (expression.kind) {
            case Expression::Kind::literal: return constant(expression);
            case Expression::Kind::place:
                return {expression.variable->name + (operands.empty() ? "" : "[" + list(operands, "][") + "]")};
            case Expression::Kind::unary:
                return {symbol + text(operands[0], Binding::atom), symbol == "!" ? Binding::logic : Binding::prefix};
            case Expression::Kind::binary: return infix(expression);
            case Expression::Kind::convert: return phrase(operands[0]);
            case Expression::Kind::assign:
                if (dialect_.nested_assignments || operands[1].kind != Expression::Kind::read) {
                    return {list(operands, " = "), Binding::assignment};
                }
                return {"read(" + text(operands[0]) + ")"};
            case Expression::Kind::increment: return {text(operands[0]) + symbol};
            case Expression::Kind::call: return {expression.function->name + "(" + list(operands, ", ") + ")"};
            case Expression::Kind::read: return {"input()"};
        }
        return {};
    }

    Phrase infix(const Expression& expression) const {
        const Binding binding = binding_of(expression.symbol);
        const auto tighter = static_cast<Binding>(static_cast<int>(binding) + 1);
        const std::string left = text(expression.operands[0], binding >= Binding::sum ? binding : tighter);
        return {fmt::format("{} {} {}", left, expression.symbol, text(expression.operands[1], tighter)), binding};
    }

    std::string list(const std::vector<Expression>& items, std::string_view separator) const {
        std::string joined;
        for (const Expression& item : items) joined += std::string(joined.empty() ? "" : separator) + text(item);
        return joined;
    }

    Phrase constant(const Expression& expression) const {
        const std::int64_t value = expression.value;
        switch (expression.type) {
            case Type::boolean: return {value != 0 ? "true" : "false"};
            case Type::character: return {fmt::format("'{}'", static_cast<char>(value))};
            case Type::real: return {std::string(real_literals[value])};
            case Type::string: return {fmt::format("\"{}\"", string_literals[value])};
            case Type::none:
            case Type::integer: break;
        }
        if (value >= 0) return {std::to_string(value)};
        if (dialect_.negation) return {std::to_string(value), Binding::prefix};
        if (value == runtime::smallest_word(dialect_.bits))
            return {fmt::format("0 - {} - 1", -(value + 1)), Binding::sum};
        return {fmt::format("0 - {}", -value), Binding::sum};
    }

    const Dialect& dialect_;
    bool cminor_;
    PrintedSource out_;
    int line_number_ = 0;
    std::size_t depth_ = 0;
};

}  // namespace

PrintedSource print_source(const Model& model, const Dialect& dialect) { return SourcePrinter(dialect).print(model); }

}  // namespace cminus::fuzz
