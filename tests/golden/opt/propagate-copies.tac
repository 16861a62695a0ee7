; b is only a copy of a. The phi for c has a real choice, and stays.
; options: --passes=propagate-copies --dump-after=propagate-copies --dump-changed --remarks=propagate-copies
; input: 3
ssa 1
entry main

function main() {
entry:
    a = read integer
    b = a
    c = b
    branch gt a, 0 -> if.then, if.end
if.then:
    c.1 = 1
    jump if.end
if.end:
    c.2 = phi entry: c, if.then: c.1
    t = add b, c.2
    write line t
    return
}
