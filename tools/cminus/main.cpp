#include "driver/cli/command.hpp"
#include "support/options.hpp"

int main(int argc, char** argv) {
    return cminus::guarded_main("cminus", [&] { return cminus::carry_out(cminus::read_invocation(argc, argv)); });
}
