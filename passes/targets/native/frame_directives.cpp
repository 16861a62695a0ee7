#include "passes/targets/native/frame_directives.hpp"

#include <fmt/format.h>

#include "ir/analysis/graph.hpp"
#include "passes/targets/native/isa.hpp"

namespace cminus::native {

FrameDirectives::FrameDirectives(const Target& target, const Framed::Function& function)
    : target_(target), function_(function.native), starts_pushed_(function.blocks.size()) {
    const Graph graph(function);
    for (const BlockId block : graph.reverse_postorder()) {
        bool pushed = starts_pushed_[block];
        for (const FramedInstruction& one : function[block].instructions) {
            const Operation* operation = as<Operation>(one);
            if (operation && operation->origin == Operation::Origin::push_frame) pushed = true;
            if (operation && operation->origin == Operation::Origin::pop_frame) pushed = false;
        }
        for (const BlockId next : graph.successors(block)) starts_pushed_[next] = pushed;
    }
}

/// How far the stack pointer is below where it was before the call.
Word FrameDirectives::depth(bool pushed) const {
    return (pushed ? function_.frame_bytes : 0) + (target_.isa->return_address == no_register ? register_bytes : 0);
}

std::string FrameDirectives::describe_save(int number, Word offset) const {
    return fmt::format(".cfi_offset {}, {}", target_.register_names[number], offset - depth(true));
}

std::vector<std::string> FrameDirectives::become(bool pushed) {
    is_pushed_ = pushed;
    std::vector<std::string> directives{fmt::format(".cfi_def_cfa_offset {}", depth(pushed))};
    for (const auto& [number, offset] : function_.saves) {
        directives.push_back(pushed ? describe_save(number, offset)
                                    : fmt::format(".cfi_restore {}", target_.register_names[number]));
    }
    return directives;
}

std::vector<std::string> FrameDirectives::at_start_of(BlockId block) {
    return starts_pushed_[block] == is_pushed_ ? std::vector<std::string>() : become(starts_pushed_[block]);
}

std::vector<std::string> FrameDirectives::after(const Operation& operation) {
    using enum Operation::Origin;
    if (operation.origin == pop_frame) return become(false);
    if (operation.origin == push_frame) return {become(true).front()};  // Nothing has been saved yet.
    for (const auto& [number, offset] : function_.saves) {
        if (operation.origin == save && number == operation.r.number) return {describe_save(number, offset)};
    }
    return {};
}

}  // namespace cminus::native
