; The last test stays: x + 1 may wrap, so it is not x < 4.
; options: --passes=simplify-comparisons --dump-after=simplify-comparisons --dump-changed --remarks=simplify-comparisons
; input: 4 5
ssa 1
entry main

function main() {
entry:
    x = read integer
    y = read integer
    t = gt 1, x
    write line t
    t.1 = le x, x
    write line t.1
    t.2 = add x, 2
    t.3 = eq t.2, 9
    write line t.3
    t.4 = lt x, y
    branch eq t.4, 0 -> if.then, if.end
if.then:
    write line 0
    jump if.end
if.end:
    t.5 = add x, 1
    t.6 = lt t.5, 5
    write line t.6
    return
}
