; x is still a at the join. y is not b on every path, since one arm changes b.
; options: --passes=copy-propagation --dump-after=copy-propagation --dump-changed --remarks=copy-propagation
; input: 3 4
tac 1

function main() {
entry:
    a = read integer
    b = read integer
    x = a
    y = b
    branch lt x, y -> left, join
left:
    b = 0
    jump join
join:
    write line x
    write line y
    return
}
