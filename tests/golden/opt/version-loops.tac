; The subscript i is tested once. The one that is loaded from b keeps its check.
; options: --passes=version-loops --dump-after=version-loops --dump-changed --remarks=version-loops
; input: 1 3
ssa 1
entry main
global a[8]
global b[8]

function main() {
entry:
    i = read integer
    n = read integer
    branch lt i, n -> preheader, while.end
preheader:
    jump while.body
while.body:
    i.4 = phi while.body: i.1, preheader: i
    check_lower i.4
    t = load b[i.4]
    check_lower t
    store a[t], 1
    i.1 = add i.4, 1
    branch lt i.1, n -> while.body, while.end
while.end:
    return
}
