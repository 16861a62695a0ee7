; The first loop has no preheader and two latches. The second is in shape already.
; options: --passes=shape-loops --dump-after=shape-loops --dump-changed --remarks=shape-loops
; input: 5 1
ssa 1

function main() {
entry:
    n = read integer
    branch gt n, 0 -> first, between
first:
    i = phi entry: n, by.one: i.1, by.two: i.2
    branch gt i, 2 -> by.two, by.one
by.two:
    i.2 = add i, -2
    jump first
by.one:
    i.1 = add i, -1
    branch gt i.1, 0 -> first, between
between:
    jump second
second:
    x = read integer
    branch eq x, 0 -> second, done
done:
    return
}
