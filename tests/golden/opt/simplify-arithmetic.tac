; Each rule once. The last line may divide by zero, and x / 2 * 2 is not x: both stay.
; options: --passes=simplify-arithmetic --dump-after=simplify-arithmetic --dump-changed --remarks=simplify-arithmetic
; input: 7 2
ssa 1
entry main

function main() {
entry:
    x = read integer
    y = read integer
    t = mul 2, 3
    t.1 = add t, x
    t.2 = sub t.1, 6
    write line t.2
    t.3 = sub x, y
    t.4 = add t.3, y
    write line t.4
    t.5 = add x, y
    t.6 = sub t.5, y
    write line t.6
    t.7 = sub 0, y
    t.8 = sub x, t.7
    write line t.8
    t.9 = sub 1, x
    t.10 = add t.9, 4
    write line t.10
    t.11 = div x, y
    t.12 = mul t.11, y
    t.13 = sub x, t.12
    write line t.13
    t.14 = mul 2, x
    t.15 = mul t.14, 3
    write line t.15
    t.16 = sub x, x
    t.17 = mul y, 0
    t.18 = add t.16, t.17
    t.19 = mul x, 1
    t.20 = div t.19, 1
    t.21 = add t.18, t.20
    t.22 = rem x, 1
    t.23 = add t.21, t.22
    write line t.23
    t.24 = div x, 2
    t.25 = mul t.24, 2
    t.26 = div 0, y
    t.27 = add t.25, t.26
    write line t.27
    return
}
