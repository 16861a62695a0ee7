# shellcheck shell=bash
# Completion for every cminus program. It reads the program's own --help and --list-passes, so it is never out of date.

# One line for each option, such as "-j, --jobs=N" or "--format=text|json|dot".
_cminus_synopses() { "$1" --help 2>/dev/null | sed -n 's/^  \(-[^ ]*\( -[^ ]*\)\{0,1\}\).*/\1/p'; }

# _cminus_values PROGRAM OPTION: the words that may follow the option, if they are known.
_cminus_values() {
    case $2 in
        --passes | --allocator | --disable | --dump-after | --dump-before | --stop-after | --remarks)
            [[ $2 != --dump-* ]] || echo all
            "${1%"${1##*/}"}cminus" --list-passes --format=json 2>/dev/null | grep -o '"name": *"[^"]*' | sed 's/.*"//' ;;
        --show) "$1" --show=list 2>/dev/null | cut -d ' ' -f 1 ;;
        --*) _cminus_synopses "$1" | sed -n "s/.*$2\\[\\{0,1\\}=\\([^]]*|[^]]*\\).*/\\1/p" | tr '|' '\n' ;;
    esac
}

_cminus_complete() {
    local program=${1/#\~/$HOME} typed=${COMP_LINE:0:COMP_POINT} candidates earlier=
    local word=${typed##* }
    if [[ $word == --*=* ]]; then
        candidates=$(_cminus_values "$program" "${word%%=*}")
        word=${word#*=}
    elif [[ $word == -* ]]; then
        candidates=$(_cminus_synopses "$program" | tr ',' '\n' | sed 's/^ //; s/\[.*//; s/=.*/=/')
    elif [[ $program == *cminus-lab && $COMP_CWORD == 1 ]]; then
        candidates=$("$program" --help | sed -n '1s/^Usage: [^ ]* \([^ ]*\).*/\1/p' | tr '|' '\n')
    elif _cminus_synopses "$program" | grep -q -F -e "$3="; then  # An optional value, [=P], needs its "=".
        candidates=$(_cminus_values "$program" "$3")
    fi
    [[ $word != *,* ]] || earlier=${word%,*},
    mapfile -t COMPREPLY < <(compgen -P "$earlier" -W "$candidates" -- "${word##*,}")
    [[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace 2>/dev/null
}

complete -o default -F _cminus_complete cminus tm cminus-golden cminus-grade cminus-lab cminus-fuzz cminus-reduce
