; The test of i against k turns once, and the loop is split there.
; options: --passes=split-loops --dump-after=split-loops --dump-changed --remarks=split-loops
; input: 2
ssa 1
function main() {
entry:
    k = read integer
    jump body
body:
    i = phi entry: 0, next: i.1
    branch lt k, i -> next, early
early:
    write line i
    jump next
next:
    i.1 = add i, 1
    branch lt i.1, 6 -> body, done
done:
    return
}
