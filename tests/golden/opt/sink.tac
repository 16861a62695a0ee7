; The product is needed in one arm only. So is the quotient, but it may fault.
; options: --passes=sink --dump-after=sink --dump-changed --remarks=sink
; input: 3 1
ssa 1
entry main

function main() {
entry:
    x = read integer
    product = mul x, x
    quotient = div 6, x
    t = read integer
    branch gt t, 0 -> if.then, if.end
if.then:
    t.1 = add product, quotient
    write line t.1
    jump if.end
if.end:
    return
}
