; options: --target=riscv64 --passes=walk-arrays --stop-after=walk-arrays --remarks=walk-arrays --dump-function=main
ssa 1
global table[64]

function main() {
entry:
    row = read integer
    jump body
body:
    k = phi entry: 0, next: k.1
    t = add row, k
    x = load table[t] @3:1
    far = mul k, 268435456
    branch lt x, 0 -> rare, next
rare:
    store table[far], x @5:1                ; only some iterations get here, so `far` may wrap in between
    jump next
next:
    k.1 = add k, 1
    branch lt k.1, 40 -> body, done
done:
    return
}
