# shellcheck shell=bash
# What the recipes share. They source this file from the project's root.

# take_name PURPOSE ARGUMENT...: sets `name`, which becomes a word of C++ and of the command line.
take_name() {
    if (($# != 2)) || [[ ! $2 =~ ^[a-z][a-z0-9]*$ ]]; then
        printf 'Usage: %s NAME\n%s\nNAME has small letters and digits.\n' "$0" "$1" >&2
        exit 2
    fi
    name=$2
    if grep -qw "$name" passes/language/{front_end.hpp,rules.cpp} passes/targets/targets.cpp passes/table.cpp; then
        echo "The source already uses the word '$name'. Please choose another name." >&2
        exit 2
    fi
}

# change FILE SCRIPT: runs sed on the file, and stops if that changes nothing.
change() {
    local changed
    changed=$(sed -E "$2" "$1")
    if [[ $changed == "$(<"$1")" ]]; then
        echo "$1 has no place for this change: $2" >&2
        exit 1
    fi
    printf '%s\n' "$changed" >"$1"
    echo "changed $1"
}
