; `square` is pure, and `shout` is not.
; options: --passes=reuse-calls --dump-after=reuse-calls --dump-changed --remarks=reuse-calls
; input: 3
ssa 1
entry main

function square(x): i32 {
entry:
    y = mul x, x
    return y
}

function shout(x): i32 {
entry:
    write line x
    return x
}

function main() {
entry:
    n = read integer
    a = call square(n)
    b = call square(n)
    c = call square(b)
    d = call shout(c)
    e = call shout(c)
    return
}
