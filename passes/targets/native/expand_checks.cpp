// Turns each check into a branch to a block that reports the fault.
//
//     body: blt i, 0, fault                body:   blt i, 0, fault else passed
//           lw x, 0(p)             =>      passed: lw x, 0(p)
//                                          ...
//                                          fault:  subscript fault
//
// Those blocks go last, out of the way. The checks of one kind on one line share theirs.
#include <map>

#include "passes/pass.hpp"
#include "passes/targets/native/isa.hpp"

namespace cminus::native {

Changed expand_checks(Framed::Function& function, Context& /*context*/) {
    std::map<std::pair<std::uint32_t, runtime::FaultKind>, BlockId> reports;
    const auto report_of = [&](runtime::FaultKind fault, Position position) {
        BlockId& block = reports[{position.line, fault}];
        if (!block) block = function.blocks.add({"fault", {}, {Halt{.fault = fault}, position}, 0});
        return block;
    };

    for (BlockId block : std::exchange(function.order, {})) {
        function.order.push_back(block);
        Terminator end = std::move(function[block].terminator);
        for (FramedInstruction& one : std::exchange(function[block].instructions, {})) {
            const Check* check = as<Check>(one);
            if (!check) {
                function[block].instructions.push_back(std::move(one));
                continue;
            }
            const float frequency = function[block].frequency;
            const BlockId report = report_of(check->fault, one.position),
                          passed = function.add_block("passed", frequency);
            function[block].terminator = {Branch{check->fails, {report, 0}, {passed, frequency}, false}, one.position};
            block = passed;
        }
        function[block].terminator = std::move(end);
    }
    for (const auto& [fault, block] : reports) function.order.push_back(block);
    return changed_if(!reports.empty());
}

}  // namespace cminus::native
