; k is 2 on both paths. The paths disagree about m.
; options: --passes=constant-propagation --dump-after=constant-propagation --dump-changed --remarks=constant-propagation
; input: 3 4
tac 1

function main() {
entry:
    a = read integer
    b = read integer
    branch lt a, b -> left, right
left:
    k = 2
    m = 1
    jump join
right:
    k = add 1, 1
    m = 2
    jump join
join:
    x = mul k, 5
    write line m
    branch gt x, 0 -> done, never
never:
    write line 0
    jump done
done:
    return
}
