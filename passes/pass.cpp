#include "passes/pass.hpp"

#include <stdexcept>

namespace cminus {

void Remarks::add(bool done, Position position, std::initializer_list<std::string_view> parts, std::string_view rule) {
    std::string message;
    for (const std::string_view part : parts) message += part;
    remarks_.push_back({done, position, std::move(message), std::string(rule)});
}

bool Context::may_copy(Budget::Copy copy, Position position, std::string_view what) {
    const bool granted = budget.grant(copy);
    if (!granted) remarks.missed(position, "the size budget has no room for ", what);
    return granted;
}

bool Context::may_keep_values(const std::string& function, Position position) {
    if (budget.thrift_of(function) < Thrift::no_keeping) return true;
    remarks.missed(position, "the size budget has no room for more values in the frame of '", function, "'");
    return false;
}

std::int64_t Context::parameter(std::string_view name) const {
    for (const auto& [key, value] : parameters) {
        if (key == name) return value;
    }
    throw std::logic_error("the pass's row has no parameter '" + std::string(name) + "'");
}

}  // namespace cminus
