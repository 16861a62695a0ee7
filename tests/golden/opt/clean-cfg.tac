; The first if does nothing. The second chooses a value, so one of its empty arms must stay.
; options: --passes=clean-cfg --dump-after=clean-cfg --dump-changed --remarks=clean-cfg
; input: 1
ssa 1
entry main

function main() {
entry:
    x = read integer
    branch gt x, 5 -> if.then, if.else
if.then:
    jump if.end
if.else:
    jump if.end
if.end:
    branch gt x, 0 -> if.then.1, if.else.1
if.then.1:
    jump if.end.1
if.else.1:
    jump if.end.1
if.end.1:
    x.3 = phi if.then.1: 1, if.else.1: 2
    write line x.3
    return
}
