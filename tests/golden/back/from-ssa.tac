; The counter's values merge into one variable. 'a' and 'b' change places, so they need copies and a spare.
; options: --passes=from-ssa --dump-after=from-ssa --remarks=from-ssa
ssa 1
function main() {
entry:
    jump loop
loop:
    i = phi entry: 0, loop: i.1
    a = phi entry: 1, loop: b
    b = phi entry: 2, loop: a
    write line a
    i.1 = add i, 1
    branch ne i.1, 3 -> loop, done
done:
    return
}
