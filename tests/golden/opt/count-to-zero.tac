; The first loop uses its counter only in an address. The second prints its counter.
; options: --passes=count-to-zero --dump-after=count-to-zero --dump-changed --remarks=count-to-zero
ssa 1
entry main
global a[50]

function main() {
entry:
    jump while.body
while.body:
    i.9 = phi while.body: i.1, entry: 0
    store a[i.9], 1
    i.1 = add i.9, 1
    t = add i.1, -50
    branch lt t, 0 -> while.body, preheader
preheader:
    jump while.body.1
while.body.1:
    i.8 = phi while.body.1: i.3, preheader: 0
    write line i.8
    i.3 = add i.8, 1
    t.1 = add i.3, -50
    branch lt t.1, 0 -> while.body.1, while.end.1
while.end.1:
    return
}
