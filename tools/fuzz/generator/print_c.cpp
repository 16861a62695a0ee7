// Writes the model as C, so that a C compiler can be an oracle that shares nothing with ours.
//
// C leaves the order of evaluation open, so every operand goes through a temporary in a GNU statement expression. Every
// variable has a name of its own, and an array is a pointer to its scalars together with its length.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tools/fuzz/generator/print.hpp"

namespace cminus::fuzz {
namespace {

constexpr std::string_view c_prelude = R"(
typedef struct { void* at; long long length; } Array;
int printf(const char*, ...), dprintf(int, const char*, ...), scanf(const char*, ...);
int getchar(void), putchar(int);
void exit(int), *memmove(void*, const void*, __SIZE_TYPE__);

static void fault(const char* kind, int line) { dprintf(2, "(%s fault at line %d)\n", kind, line); exit(3); }
static Word check(Word index, long long length, int line) {
    if (CHECK_LOWER && index < 0 && ENDS_POLITELY) { printf("negative index exception\n"); exit(0); }
    if ((CHECK_LOWER && index < 0) || (CHECK_UPPER && index >= length)) fault("subscript", line);
    return index;
}
static Word quotient(Word a, Word b, int line) { if (!b) fault("zero", line); return b == -1 ? -a : a / b; }
static Word rest(Word a, Word b, int line) { if (!b) fault("zero", line); return b == -1 ? 0 : a % b; }
static Word power(Word a, Word b, int line) { return b < 1 ? 1 : (b % 2 ? a : 1) * power(a * a, b / 2, line); }
static Word to_word(float x) { return x != x ? 0 : x >= 0x1p31f ? 2147483647 : x <= -0x1p31f ? -2147483648 : (Word)x; }
static Word read_integer(int line) {
    long long n = 0;
    if ((scanf("%lld", &n) != 1 && sizeof(Word) == 4) || (n != (Word)n && !INPUT_WRAPS)) fault("input", line);
    return n;
}
static float read_real(int line) { float x; if (scanf("%f", &x) != 1) fault("input", line); return x; }
static Word read_character(int line) { char c; if (scanf(" %c", &c) != 1) fault("input", line); return c; }
static void write_integer(Word n) { printf("%lld\n", (long long)n); }
static void write_boolean(Word b) { printf(b ? "true\n" : "false\n"); }
static void write_character(Word c) { printf("%c\n", (int)c); }
static void put_real(const char* format, Real x) { printf(x != x ? "nan" : format, x); }
static void write_real(Real x) { put_real(HEXADECIMAL_REALS ? "%a" : "%f", x); putchar(10); }
static void write_string(Word s) { printf("%s\n", strings[s]); }

#define FOR_ITEMS for (Word i = 0; i < n; ++i)
static Word getch_(int line) { return getchar(); }
static Word getarray_(int line, Array a) { Word n = read_integer(line); FOR_ITEMS ((Word*)a.at)[i] = read_integer(line); return n; }
static Word getfarray_(int line, Array a) { Word n = read_integer(line); FOR_ITEMS ((Real*)a.at)[i] = read_real(line); return n; }
static void putarray_(int line, Word n, Array a) { printf("%d:", n); FOR_ITEMS printf(" %d", ((Word*)a.at)[i]); putchar(10); }
static void putfarray_(int line, Word n, Array a) { printf("%d:", n); FOR_ITEMS putchar(32), put_real("%a", ((Real*)a.at)[i]); putchar(10); }
static void putf_(int line, const char* format, Word n, Real x, Word c) { printf("%d and ", n); put_real("%f", x); putchar(c); }
static void starttime_(int line) {}
static void stoptime_(int line) {}
)";

std::string_view c_type(Type type) { return type == Type::none ? "void" : type == Type::real ? "Real" : "Word"; }

std::string_view format_name(Type type) {
    constexpr std::string_view names[] = {"", "integer", "boolean", "character", "real", "string"};
    return names[static_cast<int>(type)];
}

std::string c_name(const Variable& variable) { return fmt::format("{}_{}", variable.name, variable.number); }

bool is_array_parameter(const Variable& variable) {
    return variable.storage == Variable::Storage::parameter && !variable.extents.empty();
}

std::string length_after(const Variable& variable, std::size_t subscripts) {
    if (subscripts == 0 && is_array_parameter(variable)) return c_name(variable) + ".length";
    return std::to_string(variable.extents[subscripts]);
}

class CPrinter {
public:
    explicit CPrinter(const Lines& lines) : lines_(lines) {}

    std::string print(const Model& model) {
        for (const Variable* global : model.globals) declare(*global);
        for (const Function& function : model.functions) out_ += heading(function) + ";\n";
        for (const Function& function : model.functions) {
            out_ += heading(function) + ' ';
            block(function.body);
        }
        const bool has_status = model.functions.back().result != Type::none;
        return out_ + fmt::format("int main(void) {{ return main_(){}; }}\n", has_status ? " & 255" : ", 0");
    }

private:
    static std::string heading(const Function& function) {
        std::vector<std::string> parameters;
        parameters.reserve(function.parameters.size());
        for (const Variable* parameter : function.parameters) {
            const std::string_view type = is_array_parameter(*parameter) ? "Array" : c_type(parameter->type);
            parameters.push_back(fmt::format("{} {}", type, c_name(*parameter)));
        }
        return fmt::format("static {} {}_({})", c_type(function.result), function.name, fmt::join(parameters, ", "));
    }

    void declare(const Variable& variable) {
        std::string values;
        for (const Expression& item : variable.initialiser) {
            // To C, a constant's name is no constant expression.
            const bool is_known = item.type == Type::integer && item.range.known() && item.range.width() == 0;
            values += value(is_known ? literal(item.range.low) : item) + ",";
        }
        const std::string size = variable.extents.empty() ? "" : fmt::format("[{}]", scalars_after(variable, 0));
        out_ += fmt::format("{} {}{} = {{{}}};\n", c_type(variable.type), c_name(variable), size,
                            values.empty() ? "0" : values);
    }

    void block(const Block& block) {
        out_ += "{\n";
        for (const Variable* local : block.locals) declare(*local);
        for (const Statement& inner : block.statements) statement(inner);
        out_ += "}\n";
    }

    void statement(const Statement& statement) {
        line_ = lines_.at(&statement);
        const auto part = [&](const std::optional<Expression>& any) { return any ? value(*any) : ""; };
        const std::string text = part(statement.value);
        switch (statement.kind) {
            case Statement::Kind::evaluate: out_ += text + ";\n"; return;
            case Statement::Kind::print:
                out_ += fmt::format("write_{}({});\n", format_name(statement.value->type), text);
                return;
            case Statement::Kind::leave: out_ += "return " + text + ";\n"; return;
            case Statement::Kind::exit: out_ += "exit(0);\n"; return;
            case Statement::Kind::leave_loop: out_ += "break;\n"; return;
            case Statement::Kind::next_turn: out_ += "continue;\n"; return;
            case Statement::Kind::repeat:
                out_ += "do ";
                block(statement.body);
                out_ += "while (!" + text + ");\n";
                return;
            case Statement::Kind::block: return block(statement.body);
            case Statement::Kind::loop:
                out_ += fmt::format("for ({}; {}; {}) ", part(statement.start), text, part(statement.step));
                return block(statement.body);
            case Statement::Kind::branch:
                out_ += "if (" + text + ") ";
                block(statement.body);
                out_ += "else ";
                return block(statement.otherwise);
        }
    }

    /// Evaluates the operands in order, as `a0`, `a1` and so on, and then `use`.
    static std::string in_order(const std::vector<std::string>& operands, const std::string& use) {
        std::string text = "({ ";
        for (std::size_t index = 0; index < operands.size(); ++index) {
            text += fmt::format("__auto_type a{} = {}; ", index, operands[index]);
        }
        return text + use + "; })";
    }

    std::string address(const Expression& place) const {
        const Variable& variable = *place.variable;
        std::string text = is_array_parameter(variable)
                               ? fmt::format("({}*){}.at", c_type(variable.type), c_name(variable))
                               : (variable.extents.empty() ? "&" : "") + c_name(variable);
        for (std::size_t level = 0; level < place.operands.size(); ++level) {
            const std::string index =
                fmt::format("check({}, {}, {})", value(place.operands[level]), length_after(variable, level), line_);
            text = in_order({text, index}, fmt::format("a0 + a1 * {}", scalars_after(variable, level + 1)));
        }
        return text;
    }

    std::string value(const Expression& expression) const {
        const std::vector<Expression>& operands = expression.operands;
        switch (expression.kind) {
            case Expression::Kind::literal:
                if (expression.type == Type::real) return fmt::format("REAL({})", real_literals[expression.value]);
                return fmt::format("(Word){}u", static_cast<std::uint64_t>(expression.value) +
                                                    (expression.type == Type::string ? 1 : 0));
            case Expression::Kind::place:
                if (!is_array(expression)) return "(*" + address(expression) + ")";
                return fmt::format("(Array){{{}, {}}}", address(expression),
                                   length_after(*expression.variable, operands.size()));
            case Expression::Kind::unary: return fmt::format("({}{})", expression.symbol, value(operands[0]));
            case Expression::Kind::binary: return binary(expression);
            case Expression::Kind::choice:
                return fmt::format("({} ? {} : {})", value(operands[0]), value(operands[1]), value(operands[2]));
            case Expression::Kind::length: return fmt::format("(Word){}.length", value(operands[0]));
            case Expression::Kind::library:
                if (expression.type == Type::string) return std::string(expression.symbol);
                return call(expression.symbol, {std::to_string(line_)}, operands);
            case Expression::Kind::convert:
                return (expression.type == Type::real ? "(Real)(" : "to_word(") + value(operands[0]) + ")";
            case Expression::Kind::assign: return assignment(operands[0], operands[1]);
            case Expression::Kind::increment: return fmt::format("((*{}){})", address(operands[0]), expression.symbol);
            case Expression::Kind::call: return call(expression.function->name, {}, operands);
            case Expression::Kind::read: return fmt::format("read_{}({})", format_name(expression.type), line_);
        }
        return "";
    }

    std::string binary(const Expression& expression) const {
        const std::string_view symbol = expression.symbol;
        const std::vector<std::string> operands{value(expression.operands[0]), value(expression.operands[1])};
        if (symbol == "&&" || symbol == "||") return fmt::format("({} {} {})", operands[0], symbol, operands[1]);
        const std::string_view helper = symbol == "/"   ? "quotient"
                                        : symbol == "%" ? "rest"
                                        : symbol == "^" ? "power"
                                                        : "";
        if (helper.empty() || expression.type == Type::real) return in_order(operands, fmt::format("a0 {} a1", symbol));
        return in_order(operands, fmt::format("{}(a0, a1, {})", helper, line_));
    }

    std::string assignment(const Expression& target, const Expression& source) const {
        if (!is_array(target)) return in_order({address(target), value(source)}, "*a0 = a1");
        const std::int64_t count = scalars_after(*target.variable, target.operands.size());
        return in_order({address(target), address(source)}, fmt::format("memmove(a0, a1, {} * sizeof *a0)", count));
    }

    /// `names` starts with any arguments that need no evaluating.
    std::string call(std::string_view callee, std::vector<std::string> names,
                     const std::vector<Expression>& operands) const {
        std::vector<std::string> arguments;
        for (const Expression& operand : operands) {
            names.push_back(fmt::format("a{}", arguments.size()));
            arguments.push_back(value(operand));
        }
        return in_order(arguments, fmt::format("{}_({})", callee, fmt::join(names, ", ")));
    }

    const Lines& lines_;
    std::string out_;
    int line_ = 0;
};

}  // namespace

std::string print_c(const Model& model, const Dialect& dialect, Bounds bounds, const Lines& lines) {
    const bool is_sysy = dialect.language == Language::sysy;
    const std::string settings =
        fmt::format("typedef __INT{}_TYPE__ Word;\n", dialect.bits) +
        (dialect.real_bits == 32 ? "typedef float Real;\n#define REAL(x) x##f\n"
                                 : "typedef double Real;\n#define REAL(x) x\n") +
        fmt::format(
            "enum {{ CHECK_LOWER = {:d}, CHECK_UPPER = {:d}, ENDS_POLITELY = {:d}, HEXADECIMAL_REALS = {:d}, "
            "INPUT_WRAPS = {:d} }};\n",
            bounds != Bounds::none, bounds == Bounds::both, dialect.language == Language::cminusf, is_sysy, is_sysy) +
        fmt::format(R"(static const char* strings[] = {{"", "{}"}};)", fmt::join(string_literals, "\", \""));
    return settings + std::string(c_prelude) + CPrinter(lines).print(model);
}

}  // namespace cminus::fuzz
