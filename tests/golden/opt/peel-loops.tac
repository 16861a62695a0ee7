; The first loop runs twice; nobody knows how often the second does.
; options: --passes=peel-loops --dump-after=peel-loops --dump-changed --remarks=peel-loops
; input: 2
ssa 1
entry main

function main() {
entry:
    n = read integer
    jump while.body
while.body:
    i.4 = phi while.body: i.1, entry: 0
    write line i.4
    i.1 = add i.4, 1
    branch lt i.1, 2 -> while.body, while.test.3
while.test.3:
    branch gt n, 0 -> preheader, while.end.1
preheader:
    jump while.body.1
while.body.1:
    n.4 = phi while.body.1: n.1, preheader: n
    write line n.4
    n.1 = add n.4, -1
    branch gt n.1, 0 -> while.body.1, while.end.1
while.end.1:
    return
}
