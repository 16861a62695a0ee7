; i stays within the array, also through the call. What was read may be anything.
; options: --passes=remove-checks --dump-after=remove-checks --dump-changed --remarks=remove-checks
; input: 3
ssa 1
entry main
global a[10]

function set(i) {
entry:
    check_lower i
    check_upper i, 10
    store a[i], 1
    return
}

function main() {
entry:
    jump while.test
while.test:
    i.2 = phi entry: 0, while.body: i.1
    branch lt i.2, 10 -> while.body, while.end
while.body:
    call set(i.2)
    i.1 = add i.2, 1
    jump while.test
while.end:
    t = read integer
    check_lower t
    check_upper t, 10
    t.1 = load a[t]
    write line t.1
    return
}
