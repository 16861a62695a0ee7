// Turns each `print` into one `write` for each item. A boolean becomes a choice between two strings, and an integer
// that ends its line becomes the machine's one instruction for both.

#include <algorithm>
#include <string_view>
#include <vector>

#include "ir/typed/build.hpp"
#include "passes/pass.hpp"

namespace cminus {
namespace {

class PrintLowering {
public:
    explicit PrintLowering(typed::Module& module) : module_(module) {}

    typed::Block writes(const std::vector<typed::ExpressionId>& items, Position position) {
        typed::Builder build{module_, position};
        typed::Block block;
        for (auto item = items.begin(); item != items.end(); ++item) {
            const bool is_line =
                module_[*item].type == typed::integer_type && item + 1 != items.end() && is_newline(item[1]);
            block.statements.push_back(is_line ? build.statement(typed::Write{tac::Format::line, *item++})
                                               : write(build, *item));
        }
        return block;
    }

private:
    bool is_newline(typed::ExpressionId id) const {
        const auto* constant = get_if<typed::Constant>(&module_[id].node);
        if (!constant) return false;
        if (module_[id].type == typed::string_type) return module_.strings[constant->value] == "\n";
        return module_[id].type == typed::character_type && constant->value == '\n';
    }

    typed::StatementId write(typed::Builder& build, typed::ExpressionId item) {
        const auto as = [&](tac::Format format) { return build.statement(typed::Write{format, item}); };
        switch (module_.types.scalar(module_[item].type)) {
            case runtime::Scalar::integer: return as(tac::Format::integer);
            case runtime::Scalar::character: return as(tac::Format::character);
            case runtime::Scalar::real: return as(tac::Format::real);
            case runtime::Scalar::string: return as(tac::Format::string);
            case runtime::Scalar::boolean: break;
        }
        const auto word = [&](Word& address, std::string_view text) {
            if (address == 0) address = address_of(text);
            return build.statement(typed::Write{tac::Format::string, build.constant(typed::string_type, address)});
        };
        return build.statement(typed::If{{{item, word(true_, "true")}}, word(false_, "false")});
    }

    Word address_of(std::string_view text) {
        const Word address = std::ranges::find(module_.strings, text) - module_.strings.begin();
        if (address == std::ssize(module_.strings)) module_.strings.emplace_back(text);
        return address;
    }

    typed::Module& module_;
    Word true_ = 0, false_ = 0;  ///< The addresses of those words, once they are needed.
};

}  // namespace

Changed lower_print(typed::Module& module, Context&) {
    Changed changed = Changed::no;
    PrintLowering lowering(module);
    for (const typed::StatementId id : module.statements.ids()) {
        const auto* print = get_if<typed::Print>(&module[id].node);
        if (!print) continue;
        typed::Block writes = lowering.writes(std::vector(print->items), module[id].position);
        module.statements[id].node = std::move(writes);
        changed = Changed::yes;
    }
    return changed;
}

}  // namespace cminus
