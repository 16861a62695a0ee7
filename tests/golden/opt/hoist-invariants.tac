; k * k and the load of scale move. The division comes after an output, so it must wait.
; options: --passes=hoist-invariants --dump-after=hoist-invariants --dump-changed --remarks=hoist-invariants
; input: 2 3
ssa 1
entry main
global scale[1]

function main() {
entry:
    n = read integer
    k = read integer
    branch gt n, 0 -> preheader, while.end
preheader:
    jump while.body
while.body:
    n.4 = phi while.body: n.1, preheader: n
    t = mul k, k
    t.1 = load scale[0]
    t.2 = add t, t.1
    t.3 = add t.2, n.4
    write line t.3
    t.4 = div 6, k
    write line t.4
    n.1 = add n.4, -1
    branch gt n.1, 0 -> while.body, while.end
while.end:
    return
}
