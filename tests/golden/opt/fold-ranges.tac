; A remainder by 10 is below 10, but it may be negative.
; options: --passes=fold-ranges --dump-after=fold-ranges --dump-changed --remarks=fold-ranges
; input: 13
ssa 1
entry main

function main() {
entry:
    t = read integer
    digit = rem t, 10
    branch lt digit, 10 -> if.then, if.end
if.then:
    t.1 = div digit, 16
    write line t.1
    jump if.end
if.end:
    branch ge digit, 0 -> if.then.1, if.end.1
if.then.1:
    t.2 = rem digit, 100
    write line t.2
    jump if.end.1
if.end.1:
    return
}
