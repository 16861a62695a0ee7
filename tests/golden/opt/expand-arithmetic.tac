; Tripling has no cheaper form.
; options: --passes=expand-arithmetic --dump-after=expand-arithmetic --dump-changed --remarks=expand-arithmetic
; input: 7
ssa 1
entry main

function main() {
entry:
    x = read integer
    t = rem x, 5
    write line t
    t.1 = mul x, 2
    write line t.1
    t.2 = mul x, 3
    write line t.2
    return
}
