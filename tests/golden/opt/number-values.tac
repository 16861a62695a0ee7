; The sum and the check of i repeat. The product in one arm does not dominate the one after it.
; options: --passes=number-values --dump-after=number-values --dump-changed --remarks=number-values
; input: 1 2
ssa 1
entry main
global a[4]

function main() {
entry:
    i = read integer
    j = read integer
    check_lower i
    t = add i, j
    store a[i], t
    branch gt j, 0 -> if.then, if.end
if.then:
    check_lower i
    t.1 = load a[i]
    t.2 = add j, i
    t.3 = mul t.1, t.2
    t.4 = mul i, j
    t.5 = add t.3, t.4
    write line t.5
    jump if.end
if.end:
    t.6 = mul i, j
    write line t.6
    return
}
