; The call in the loop is inlined. The one that runs once is not worth its size.
; options: --passes=inline --dump-after=inline --dump-changed --remarks=inline
; input: 2
ssa 1
entry main

function cube(x): i32 {
entry:
    t = mul x, x
    t.1 = mul t, x
    return t.1
}

function main() {
entry:
    t = read integer
    n = call cube(t)
    jump while.test
while.test:
    n.2 = phi entry: n, while.body: n.1
    branch gt n.2, 0 -> while.body, while.end
while.body:
    t.1 = call cube(n.2)
    write line t.1
    n.1 = sub n.2, 1
    jump while.test
while.end:
    return
}
