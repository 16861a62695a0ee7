# shellcheck shell=bash
# The install step of .ci/run: builds a fresh clone, installs it in every way, deletes it, and tries what is left.

# try_installation PREFIX: every program does its main job, in a folder far from any checkout.
try_installation() (
    local bin=$1/bin share=$1/share program
    say "Trying the programs in $bin"
    cd "$(mktemp -d -p "$scratch")" || exit
    cp "$share/cminus/examples/gcd.cm" .

    "$bin/cminus" gcd.cm
    [[ $(echo 48 18 | "$bin/tm" --run gcd.tm) == 6 ]]
    echo 48 18 | "$bin/cminus" --run --report=gcd.html gcd.cm
    grep -q '<html' gcd.html
    "$bin/cminus-golden" "$share/cminus/bench"
    "$bin/cminus-lab" compare --pipeline=-O0 | grep 'geometric mean'
    "$bin/cminus-fuzz" --count=10

    # A pass finds the Python package by itself.
    cp "$share/cminus/examples/unswitch.py" .
    "$bin/cminus-fuzz" --count=3 --insert-after=unfolding=exec:./unswitch.py

    # A compiler that always prints 1 gives the reducer something to find.
    printf '0: LDC 0,1(0)\n1: OUT 0,0,0\n' >one.tm
    printf 'void main(void) { int a; a = 2; output(1); output(a + 3); }\n' >wrong.cm
    "$bin/cminus-reduce" --compiler "sh -c 'cat one.tm >\"\$1\"' {source} {output}" -o small.cm wrong.cm
    [[ $(<small.cm) == *main* && $(<small.cm) != *'int a'* ]]

    mkdir -p class/ann suite
    cp one.tm class/ann
    echo 'void main(void) { output(1); }' >suite/one.cm
    echo 1 >suite/one.out
    "$bin/cminus-grade" suite class -o results --no-sandbox --compiler "sh -c 'cat one.tm' {source}"
    grep '^ann,1,1' results/grades.csv

    for program in cminus tm cminus-golden cminus-grade cminus-lab cminus-fuzz cminus-reduce; do
        MANPATH=$share/man man "$program" | grep -c -e --version >/dev/null
        test -s "$share/bash-completion/completions/$program"
    done
)

try_package() {
    if dpkg-query --status cminus >/dev/null 2>&1; then
        say "The package cminus is installed already, and this step would replace it. Remove it first."
        exit 1
    fi
    trap 'as_root dpkg --purge cminus; rm -rf "$scratch"' EXIT
    # Small container images are set up to leave manual pages out.
    as_root apt-get install -y -qq --no-install-recommends -o 'Dpkg::Options::=--path-include=/usr/share/*' "$1"
    dpkg-deb --field "$1" Depends | grep libc6
    try_installation /usr
    (cd / && /usr/bin/python3 -B -c 'from cminus import run_pass')
}

# try_python_package PREFIX: what pip installed compiles, runs and counts with the programs there.
try_python_package() (
    cd "$(mktemp -d -p "$scratch")" || exit
    cp "$1/share/cminus/examples/gcd.cm" .
    export PATH=$1/bin:$PATH PYTHONPATH=$scratch/site-packages
    [[ $(python3 -c 'import cminus; print(cminus.run("gcd.cm", input="48 18").output)') == 6 ]]
)

check_installs() {
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
    git clone --quiet "file://$PWD" "$scratch/clone"
    (
        cd "$scratch/clone" || exit
        CCACHE_BASEDIR=$PWD tools/quickstart --grader
        cmake --install build/release --prefix "$scratch/prefix" >/dev/null
        cpack --config build/release/CPackConfig.cmake -B "$scratch/package"
        pip3 install --quiet --no-index --target "$scratch/site-packages" ./python
    )
    rm -rf "$scratch/clone"
    try_installation "$scratch/prefix"
    try_python_package "$scratch/prefix"
    try_package "$scratch"/package/cminus_*.deb
}
