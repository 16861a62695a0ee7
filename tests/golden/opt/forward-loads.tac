; a[1] survives the store to a[2], but not the one to a[i].
; options: --passes=forward-loads --dump-after=forward-loads --dump-changed --remarks=forward-loads
; input: 0
ssa 1
entry main
global a[4]

function main() {
entry:
    i = read integer
    store a[1], 5
    store a[2], 6
    t = load a[1]
    write line t
    store a[i], 7
    t.1 = load a[1]
    write line t.1
    return
}
