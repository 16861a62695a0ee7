; Small operands need a subtraction, one known sign a further test, and unknown ones stay.
; options: --passes=shorten-comparisons --dump-after=shorten-comparisons --dump-changed --remarks=shorten-comparisons
; input: 1 2
ssa 1
entry main

function main() {
entry:
    x = read integer
    y = read integer
    t = rem x, 10
    t.1 = rem y, 10
    branch lt t, t.1 -> if.then, if.end
if.then:
    write line 1
    jump if.end
if.end:
    branch lt x, 100 -> if.then.1, if.end.1
if.then.1:
    write line 2
    jump if.end.1
if.end.1:
    branch lt x, y -> if.then.2, if.end.2
if.then.2:
    write line 3
    jump if.end.2
if.end.2:
    return
}
