; a + b can leave the loop once they are added first. In i + a there is nothing to reorder.
; options: --passes=reassociate --dump-after=reassociate --dump-changed --remarks=reassociate
; input: 2 3
ssa 1
entry main

function main() {
entry:
    a = read integer
    b = read integer
    jump while.test
while.test:
    i.2 = phi entry: 0, while.body: i.1
    branch lt i.2, 2 -> while.body, while.end
while.body:
    t = add a, i.2
    t.1 = add t, b
    write line t.1
    t.2 = add i.2, a
    write line t.2
    i.1 = add i.2, 1
    jump while.test
while.end:
    return
}
