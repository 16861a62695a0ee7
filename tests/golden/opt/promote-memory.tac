; total stays in a register. seen cannot, as the call reads it.
; options: --passes=promote-memory --dump-after=promote-memory --dump-changed --remarks=promote-memory
; input: 2
ssa 1
entry main
global total[1]
global seen[1]

function show() {
entry:
    t = load seen[0]
    write line t
    return
}

function main() {
entry:
    n = read integer
    branch gt n, 0 -> preheader, while.end
preheader:
    jump while.body
while.body:
    n.4 = phi while.body: n.1, preheader: n
    t = load total[0]
    t.1 = add t, n.4
    store total[0], t.1
    store seen[0], n.4
    call show()
    n.1 = add n.4, -1
    branch gt n.1, 0 -> while.body, while.end
while.end:
    t.2 = load total[0]
    write line t.2
    return
}
