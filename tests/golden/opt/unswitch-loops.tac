; The test of k moves out. The test of i does not.
; options: --passes=unswitch-loops --dump-after=unswitch-loops --dump-changed --remarks=unswitch-loops
; input: 1
ssa 1
function main() {
entry:
    k = read integer
    jump body
body:
    i = phi entry: 0, next: i.1
    branch eq i, 2 -> next, ask
ask:
    branch gt k, 0 -> yes, next
yes:
    write line i
    jump next
next:
    i.1 = add i, 1
    branch lt i.1, 4 -> body, done
done:
    return
}
