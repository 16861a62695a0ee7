; idle is only handed on, and nobody wants the result. n is needed.
; options: --passes=remove-unused-parameters --dump-after=remove-unused-parameters --dump-changed --remarks=remove-unused-parameters
; input: 2
ssa 1
entry main

function count(n, idle): i32 {
entry:
    write line n
    branch gt n, 0 -> if.then, if.end
if.then:
    t = sub n, 1
    call count(t, idle)
    jump if.end
if.end:
    return 0
}

function main() {
entry:
    t = read integer
    call count(t, 9)
    return
}
