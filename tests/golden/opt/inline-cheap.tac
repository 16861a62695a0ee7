; twice is tiny. report is not, and is called from two places.
; options: --passes=inline-cheap --dump-after=inline-cheap --dump-changed --remarks=inline-cheap
; input: 2
ssa 1
entry main

function twice(x): i32 {
entry:
    t = add x, x
    return t
}

function report(x) {
entry:
    write line x
    t = mul x, 3
    write line t
    t.1 = mul x, 5
    write line t.1
    t.2 = mul x, 7
    write line t.2
    return
}

function main() {
entry:
    t = read integer
    t.1 = call twice(t)
    call report(t.1)
    t.2 = call twice(1)
    call report(t.2)
    return
}
