; A counter that goes up by two may step over its bound.
; options: --passes=simplify-exit-tests --dump-after=simplify-exit-tests --dump-changed --remarks=simplify-exit-tests
; input: 1 3
ssa 1
entry main

function main() {
entry:
    i = read integer
    n = read integer
    branch lt i, n -> preheader, while.test.3
preheader:
    jump while.body
while.body:
    i.4 = phi while.body: i.1, preheader: i
    write line i.4
    i.1 = add i.4, 1
    branch lt i.1, n -> while.body, while.test.3
while.test.3:
    branch lt i, n -> preheader.1, while.end.1
preheader.1:
    jump while.body.1
while.body.1:
    j.4 = phi while.body.1: j.1, preheader.1: i
    write line j.4
    j.1 = add j.4, 2
    branch lt j.1, n -> while.body.1, while.end.1
while.end.1:
    return
}
