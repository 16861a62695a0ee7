; y is a copy, and its use moves to x. The phi has a real choice, and stays.
; options: --passes=forward-copies --dump-after=forward-copies --dump-changed
; input: 3
ssa 1

function main() {
entry:
    x = read integer
    y = x
    branch gt y, 0 -> yes, end
yes:
    jump end
end:
    z = phi entry: y, yes: 1
    write line z
    return
}
