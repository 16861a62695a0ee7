; Two calls share the copy for `rows`. The call with a local array keeps the original.
; options: --passes=specialise-functions --dump-after=specialise-functions --dump-changed --remarks=specialise-functions
ssa 1
entry main
global rows[4]
global columns[4]

function fill(a: ptr, n) {
entry:
    jump body
body:
    i = phi entry: 0, body: i.1
    store a[i], n
    i.1 = add i, 1
    branch lt i.1, 4 -> body, done
done:
    return
}

function main() {
    slot own[4]
entry:
    call fill(rows, 1)
    call fill(columns, 2)
    call fill(rows, 3)
    call fill(own, 4)
    return
}
