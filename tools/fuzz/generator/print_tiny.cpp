// Writes the model in TINY, a statement to a line. The program is the body of `main`, and nothing is declared.
#include <vector>

#include "tools/fuzz/generator/print.hpp"

namespace cminus::fuzz {
namespace {

class TinyPrinter {
public:
    explicit TinyPrinter(const Speller& speller) : speller_(speller) {}

    PrintedSource print(const Model& model) {
        sequence(model.functions.back().body);
        for (const std::string& text : lines_) out_.text += text + '\n';
        return std::move(out_);
    }

private:
    void line(const std::string& text) { lines_.push_back(std::string(4 * depth_, ' ') + text); }

    /// A semicolon stands between two statements, and there must be one statement at least.
    void sequence(const Block& block) {
        if (block.statements.empty()) line("idle := 0");
        for (const Statement& inner : block.statements) {
            if (&inner != &block.statements.front()) lines_.back() += ';';
            statement(inner);
        }
    }

    void indented(const Block& block) {
        ++depth_;
        sequence(block);
        --depth_;
    }

    /// The line that holds the statement's own expression.
    void own_line(const Statement& statement, const std::string& before, const std::string& after = "") {
        line(before + speller_.text(statement.value) + after);
        out_.lines[&statement] = static_cast<int>(lines_.size());
    }

    void statement(const Statement& statement) {
        if (statement.kind == Statement::Kind::branch) {
            own_line(statement, "if ", " then");
            indented(statement.body);
            if (!statement.otherwise.statements.empty()) {
                line("else");
                indented(statement.otherwise);
            }
            line("end");
        } else if (statement.kind == Statement::Kind::repeat) {
            line("repeat");
            indented(statement.body);
            own_line(statement, "until ");
        } else {
            own_line(statement, statement.kind == Statement::Kind::print ? "write " : "");
        }
    }

    const Speller& speller_;
    std::vector<std::string> lines_;
    PrintedSource out_;
    std::size_t depth_ = 0;
};

}  // namespace

PrintedSource print_tiny(const Model& model, const Speller& speller) { return TinyPrinter(speller).print(model); }

}  // namespace cminus::fuzz
