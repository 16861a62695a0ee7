; Both arms compute a + b. Only one computes a * b, so that is not available.
; options: --passes=common-subexpressions --dump-after=common-subexpressions --dump-changed --remarks=common-subexpressions
; input: 3 4
tac 1

function main() {
entry:
    a = read integer
    b = read integer
    branch lt a, b -> left, right
left:
    x = add a, b
    y = mul a, b
    jump join
right:
    x = add a, b
    jump join
join:
    s = add a, b
    p = mul a, b
    write line s
    write line p
    return
}
