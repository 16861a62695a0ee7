; factorial needs an accumulator. In alternate the subtraction cannot be reordered.
; options: --passes=remove-tail-recursion --dump-after=remove-tail-recursion --dump-changed --remarks=remove-tail-recursion
; input: 4
ssa 1
entry main

function factorial(n): i32 {
entry:
    branch eq n, 0 -> if.then, if.end
if.then:
    return 1
if.end:
    t = sub n, 1
    t.1 = call factorial(t)
    t.2 = mul n, t.1
    return t.2
}

function alternate(n): i32 {
entry:
    branch eq n, 0 -> if.then, if.end
if.then:
    return 0
if.end:
    t = sub n, 1
    t.1 = call alternate(t)
    t.2 = sub n, t.1
    return t.2
}

function main() {
entry:
    t = read integer
    t.1 = call factorial(t)
    t.2 = call alternate(t.1)
    write line t.2
    return
}
