; The parameter needs a sum; the global does not.
; options: --passes=expose-addresses --dump-after=expose-addresses --dump-changed --remarks=expose-addresses
; input: 1
ssa 1
entry main
global g[4]

function pick(a: ptr, i): i32 {
entry:
    t = load a[i]
    t.1 = load g[i]
    t.2 = add t, t.1
    return t.2
}

function main() {
entry:
    t = read integer
    t.1 = call pick(g, t)
    write line t.1
    return
}
