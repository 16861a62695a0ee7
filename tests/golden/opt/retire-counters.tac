; The store can use the new i with an offset. The output needs the old n itself, after the new one is used.
; options: --passes=retire-counters --dump-after=retire-counters --dump-changed --remarks=retire-counters
; input: 3
ssa 1
entry main
global a[8]

function main() {
entry:
    n = read integer
    branch gt n, 0 -> while.body, while.end
while.body:
    n.4 = phi entry: n, while.body: n.1
    i.4 = phi entry: 0, while.body: i.1
    i.1 = add i.4, 1
    n.1 = add n.4, -1
    t = add i.1, n.1
    store a[i.4], t
    write line n.4
    branch gt n.1, 0 -> while.body, while.end
while.end:
    return
}
