// Writes the model in a language with functions and braces, a statement to a line.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "tools/fuzz/generator/print.hpp"

namespace cminus::fuzz {
namespace {

/// C-Minor and B-Minor have no input of their own. This uses no feature that it could do without.
constexpr std::string_view minor_input = R"(getchar: function integer ();
input: function integer () = {
    c: integer;
    n: integer;
    sign: integer;
    n = 0;
    sign = 1;
    for (c = getchar(); c >= 45; c = getchar()) {
        if (c == 45) sign = 0 - 1; else n = n * 10 + sign * (c - 48);
    }
    return n;
}
)";

class SourcePrinter {
public:
    SourcePrinter(const Dialect& dialect, const Speller& speller)
        : dialect_(dialect), speller_(speller), minor_(dialect.is_minor()) {}

    PrintedSource print(const Model& model) {
        if (minor_ && dialect_.input) out_.text = minor_input;
        line_number_ = static_cast<int>(std::ranges::count(out_.text, '\n'));
        for (const Variable* global : model.globals) declare(*global);
        for (const Function& function : model.functions) {
            if (function.forward && dialect_.language != Language::michigan) line(heading(function) + ";");
        }
        for (const Function& function : model.functions) {
            line(heading(function) + (minor_ ? " = {" : " {"));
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
            case Type::integer: return minor_ ? "integer" : "int";
            case Type::boolean: return minor_ ? "boolean" : "bool";
            case Type::character: return "char";
            case Type::real:
                return minor_ && !(dialect_.extensions && speller_.at_times(20, line_number_)) ? "double" : "float";
            case Type::string: return "string";
        }
        return "";
    }

    std::string declarator(const Variable& variable) const {
        const bool unsized =
            variable.storage == Variable::Storage::parameter && dialect_.language != Language::michigan;
        std::string extents;
        for (std::size_t level = 0; level < variable.extents.size(); ++level) {
            const std::string size = level == 0 && unsized    ? ""
                                     : variable.sizes.empty() ? std::to_string(variable.extents[level])
                                                              : speller_.text(variable.sizes[level]);
            extents += minor_ ? fmt::format("{}array [{}] ", variable.unchecked ? "c" : "", size) : '[' + size + ']';
        }
        if (minor_) return fmt::format("{}: {}{}", variable.name, extents, spelling(variable.type));
        return fmt::format("{} {}{}", spelling(variable.type), variable.name, extents);
    }

    void declare(const Variable& variable) {
        if (variable.initialiser.empty()) return line(declarator(variable) + ";");
        const bool is_inferred = variable.extents.empty() && infers(variable.number);
        line(fmt::format("{}{} = {};", variable.constant ? "const " : "",
                         is_inferred ? variable.name + ": auto" : declarator(variable),
                         speller_.initialiser(variable)));
    }

    bool infers(std::uint64_t subject) const { return dialect_.inference && speller_.at_times(40, subject); }

    std::string heading(const Function& function) const {
        std::vector<std::string> parameters;
        parameters.reserve(function.parameters.size());
        for (const Variable* parameter : function.parameters) parameters.push_back(declarator(*parameter));
        const std::string list = fmt::to_string(fmt::join(parameters, ", "));
        const bool is_inferred =
            function.result != Type::none && !function.forward && function.name != "main" && infers(line_number_);
        if (minor_)
            return fmt::format("{}: function {} ({})", function.name, is_inferred ? "auto" : spelling(function.result),
                               list);
        const bool says_void =
            list.empty() && dialect_.language != Language::michigan && dialect_.language != Language::sysy;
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
        const std::string value = speller_.text(statement.value);
        switch (statement.kind) {
            case Statement::Kind::evaluate: return line(value + ";");
            case Statement::Kind::print: return line(output(*statement.value));
            case Statement::Kind::leave: return line(statement.value ? "return " + value + ";" : "return;");
            case Statement::Kind::exit: return line("exit;");
            case Statement::Kind::leave_loop: return line("break;");
            case Statement::Kind::next_turn: return line("continue;");
            case Statement::Kind::repeat:  // Only TINY has it.
            case Statement::Kind::block: line("{"); break;
            case Statement::Kind::branch: line("if (" + value + ") {"); break;
            case Statement::Kind::loop:
                line(minor_ ? fmt::format("for ({}; {}; {}) {{", speller_.text(statement.start), value,
                                          speller_.text(statement.step))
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

    std::string output(const Expression& value) const {
        const std::string item = speller_.text(value);
        const bool is_real = value.type == Type::real;
        if (minor_) return "print " + item + ", '\\n';";
        if (dialect_.language == Language::sysy) return (is_real ? "putfloat(" : "putint(") + item + "); putch(10);";
        if (dialect_.text_output) return "write(" + item + ");";
        return (is_real ? "outputFloat(" : "output(") + item + ");";
    }

    const Dialect& dialect_;
    const Speller& speller_;
    bool minor_;
    PrintedSource out_;
    int line_number_ = 0;
    std::size_t depth_ = 0;
};

}  // namespace

PrintedSource print_source(const Model& model, const Dialect& dialect, const Speller& speller) {
    return SourcePrinter(dialect, speller).print(model);
}

}  // namespace cminus::fuzz
