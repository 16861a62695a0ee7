; The unused product goes. The unused quotient may fault, so it stays.
; options: --passes=drop-start,flat-layout,allocate-registers,peephole --dump-after=peephole --dump-changed --remarks=peephole
; input: 6
tac 1
function main() {
entry:
    x = read integer
    product = mul x, x
    quotient = div x, x
    return
}
