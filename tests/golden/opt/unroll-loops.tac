; The first loop counts; the second halves.
; options: --passes=unroll-loops:factor=2 --dump-after=unroll-loops --dump-changed --remarks=unroll-loops
; input: 5 9
ssa 1
entry main

function main() {
entry:
    n = read integer
    branch gt n, 0 -> preheader, while.end
preheader:
    jump while.body
while.body:
    n.9 = phi while.body: n.1, preheader: n
    write line n.9
    n.1 = add n.9, -1
    branch gt n.1, 0 -> while.body, while.end
while.end:
    n.2 = read integer
    branch gt n.2, 0 -> preheader.1, while.end.1
preheader.1:
    jump while.body.1
while.body.1:
    n.8 = phi while.body.1: n.3, preheader.1: n.2
    n.3 = div n.8, 2
    branch gt n.3, 0 -> while.body.1, while.end.1
while.end.1:
    return
}
