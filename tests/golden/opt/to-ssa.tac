; x needs a phi where the paths meet; y, assigned on neither, does not.
; options: --passes=to-ssa --dump-after=to-ssa --dump-changed --remarks=to-ssa
; input: 3
tac 1
entry main

function main() {
entry:
    x = read integer
    y = add x, 1
    branch gt x, 0 -> if.then, if.end
if.then:
    x = 7
    jump if.end
if.end:
    t = add x, y
    write line t
    return
}
