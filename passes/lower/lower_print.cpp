// Removes `print`.
//
//     print n, "\n", done;       =>      write line n;
//                                        if (done) write string "true"; else write string "false";
//
// An integer that ends its line becomes one write, since the classic machine has only that.
#include <algorithm>
#include <string_view>

#include "ir/typed/rebuild.hpp"
#include "passes/pass.hpp"

namespace cminus {
namespace typed {
namespace {

class PrintLowering {
public:
    Block operator()(const Print& print, Builder<WithoutPrint> build) {
        const std::vector<ExpressionId>& items = print.items;
        Block writes;
        for (std::size_t i = 0; i < items.size(); ++i) {
            const bool is_line = build.module[items[i]].type == integer_type && i + 1 < items.size() &&
                                 is_newline(build.module, items[i + 1]);
            writes.statements.push_back(is_line ? build.statement(Write{tac::Format::line, items[i]})
                                                : write(build, items[i]));
            if (is_line) ++i;
        }
        return writes;
    }

private:
    static bool is_newline(const WithoutPrint& module, ExpressionId id) {
        const auto* constant = get_if<Constant>(&module[id].node);
        if (!constant) return false;
        if (module[id].type == string_type) return module.strings[constant->value] == "\n";
        return module[id].type == character_type && constant->value == '\n';
    }

    StatementId write(Builder<WithoutPrint> build, ExpressionId item) {
        const auto as = [&](tac::Format format) { return build.statement(Write{format, item}); };
        switch (build.module.types.scalar(build.module[item].type)) {
            case runtime::Scalar::integer: return as(tac::Format::integer);
            case runtime::Scalar::character: return as(tac::Format::character);
            case runtime::Scalar::real: return as(tac::Format::real);
            case runtime::Scalar::string: return as(tac::Format::string);
            case runtime::Scalar::boolean: break;
        }
        const auto word = [&](Word& address, std::string_view text) {
            if (address == 0) address = intern(build.module.strings, text);
            return build.statement(Write{tac::Format::string, build.constant(string_type, address)});
        };
        return build.statement(If{{{item, word(true_, "true")}}, word(false_, "false")});
    }

    static Word intern(std::vector<std::string>& strings, std::string_view text) {
        const Word address = std::ranges::find(strings, text) - strings.begin();
        if (address == std::ssize(strings)) strings.emplace_back(text);
        return address;
    }

    Word true_ = 0, false_ = 0;  ///< The addresses of those words, once they are needed.
};

}  // namespace
}  // namespace typed

typed::WithoutPrint lower_print(typed::WithoutFormats module, Context& /*context*/) {
    return typed::rebuild<typed::WithoutPrint>(std::move(module), typed::PrintLowering{});
}

}  // namespace cminus
