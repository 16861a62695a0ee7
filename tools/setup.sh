# shellcheck shell=bash
# The set-up that tools/quickstart, tools/test and .ci/run share. They source this file from the project's root.

# A need is a Debian package, with the command or the header that shows it is there.
build_needs=(
    g++:c++ gcc:cc cmake:cmake ninja-build:ninja
    libboost-dev:boost/variant2/variant.hpp
    libfmt-dev:fmt/format.h libspdlog-dev:spdlog/spdlog.h nlohmann-json3-dev:nlohmann/json.hpp
)
# For --link, the JIT engine, line editing in the console, and faster compilation.
optional_needs=(libffi-dev:ffi.h libxbyak-dev:xbyak/xbyak.h libedit-dev:histedit.h libjemalloc-dev:jemalloc/jemalloc.h)
# shellcheck disable=SC2034 # Used by the scripts that build cminus-grade.
grader_needs=(libarchive-dev:archive.h libtomlplusplus-dev:toml++/toml.h bubblewrap:bwrap)
# shellcheck disable=SC2034 # Used by the scripts that run the tests.
test_needs=(python3:python3 libgtest-dev:gtest/gtest.h libgmock-dev:gmock/gmock.h librapidcheck-dev:rapidcheck.h
    gcc-riscv64-linux-gnu:riscv64-linux-gnu-gcc libc6-dev-riscv64-cross:stdio.h qemu-user:qemu-riscv64 clang:clang gdb:gdb
    gdb-multiarch:gdb-multiarch)

say() { printf '==> %s\n' "$*" >&2; }
has_command() { command -v "$1" >/dev/null; }
has_apt() { has_command apt-get && has_command dpkg-query; }

is_met() {
    local package=${1%%:*} sign=${1#*:}
    if [[ $sign != *.h && $sign != *.hpp ]]; then
        has_command "$sign"
    elif has_apt; then
        [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null) == installed* ]]
    else
        "${CXX:-c++}" -std=c++20 -E -x c++ -include "$sign" /dev/null >/dev/null 2>&1
    fi
}

unmet() {
    local need
    for need in "$@"; do is_met "$need" || echo "$need"; done
}

as_root() {
    if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Installs what is missing, where it can. A package that this release does not have is left for the caller to report.
try_to_install() {
    local needs need packages=()
    mapfile -t needs < <(unmet "$@")
    if ((${#needs[@]} == 0)) || ! has_apt || { ((EUID != 0)) && ! has_command sudo; }; then return; fi
    say "Installing ${needs[*]%%:*}"
    as_root apt-get update -qq || say "The package lists could not be updated"
    for need in "${needs[@]}"; do
        if apt-cache show "${need%%:*}" >/dev/null 2>&1; then packages+=("${need%%:*}"); fi
    done
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${packages[@]}" ||
        say "The installation failed"
}

# set_up NEED...: meets the needs of a build, and these too, or lists what is missing and stops.
set_up() {
    local needs need
    try_to_install "${build_needs[@]}" "${optional_needs[@]}" "$@"
    mapfile -t needs < <(unmet "${optional_needs[@]}")
    if ((${#needs[@]} > 0)); then say "Going on without these optional libraries: ${needs[*]%%:*}"; fi
    mapfile -t needs < <(unmet "${build_needs[@]}" "$@")
    if ((${#needs[@]} == 0)); then return; fi
    say "Please install what is missing, and run this again:"
    for need in "${needs[@]}"; do printf '    %-30s (Debian package %s)\n' "${need#*:}" "${need%%:*}" >&2; done
    exit 1
}

processors() { nproc 2>/dev/null || getconf _NPROCESSORS_ONLN; }

# configure PRESET CMAKE-OPTION...
configure() { cmake --preset "$1" --log-level=WARNING -DCMINUS_WERROR="${CMINUS_WERROR:-OFF}" "${@:2}" >/dev/null; }

# build_targets PRESET TARGET...
build_targets() { cmake --build --preset "$1" --parallel "$(processors)" --target "${@:2}"; }

# build PRESET CMAKE-OPTION...
build() {
    say "Building in build/$1"
    configure "$@"
    build_targets "$1" all
}

# build_instrumented ON|OFF TARGET...: with Clang, the sanitizers and libFuzzer's counters, and with or without the
# optional libraries.
instrumented=build/instrumented
build_instrumented() {
    say "Building in $instrumented"
    CC=clang-19 CXX=clang++-19 cmake --preset debug -B $instrumented --log-level=WARNING \
        -DCMINUS_WERROR="${CMINUS_WERROR:-OFF}" -DCMINUS_OPTIONAL_LIBRARIES="$1" \
        -DCMAKE_CXX_FLAGS=-fsanitize=fuzzer-no-link -DCMAKE_CXX_FLAGS_DEBUG=-O1 >/dev/null
    cmake --build $instrumented --parallel "$(processors)" --target "${@:2}"
}
