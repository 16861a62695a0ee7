// All that POSIX leaves out. Each function uses what Linux offers, and elsewhere does the best that portable calls can.
// The CMake option CMINUS_PORTABLE chooses the portable way on Linux too, which is how it is tested.
#pragma once

#include <spawn.h>
#include <sys/types.h>

#include <array>
#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

namespace cminus::platform {

/// Zeroed pages that cost memory only once they are touched, or null. `munmap` frees them.
void* map_pages(std::size_t bytes);

/// A hint. The pages start on a page boundary.
void prefer_huge_pages(void* pages, std::size_t bytes);

/// The bytes of memory that `ulimit` allows, touched or not.
std::size_t address_space_limit();

/// False only if the address is known to hold data and no instructions.
bool may_be_code(const void* address);

/// Keeps `argv[0]`, for a system that does not tell a program where it is.
void note_program_name(const char* name);
std::filesystem::path path_of_this_program();

/// The reading end and the writing end, which no other program inherits. Throws `std::system_error`.
std::array<int, 2> make_pipe();

/// Arranges for a child to start in a folder. It may put more `arguments` in front.
void start_in(const std::filesystem::path& folder, posix_spawn_file_actions_t& actions,
              std::vector<std::string>& arguments);

/// The flag of `posix_spawn` that makes a child the leader of a new process group, and if possible of a session.
short new_group_flag();

/// What such a child has started, as far as the system tells, even in other groups or as orphans.
std::vector<pid_t> processes_started_by(pid_t leader);

}  // namespace cminus::platform
