; Constants fold into LDA and addresses, but not into MUL. Only the comparison that may overflow is exact.
; options: --passes=select-instructions --dump-after=select-instructions 
; input: 7 2
tac 1
global table[8]
function main() {
entry:
    x = read integer
    y = read integer
    sum = add x, 5
    twice = mul sum, 2
    thrice = mul twice, 3
    rest = rem thrice, x
    check_lower y
    check_upper y, 7
    store table[y + 1], rest
    branch lt x, 1 -> done, positive
positive:
    branch eq x, y -> done, different
different:
    branch lt x, y -> done, greater
greater:
    write line rest
    jump done
done:
    return
}
