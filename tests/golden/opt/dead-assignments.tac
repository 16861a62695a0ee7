; y is dead, and then so is x. The division is dead too, but may fault.
; options: --passes=dead-assignments --dump-after=dead-assignments --dump-changed --remarks=dead-assignments
; input: 3 4
tac 1

function main() {
entry:
    a = read integer
    b = read integer
    x = mul a, 2
    jump next
next:
    y = add x, 1
    q = div a, b
    return
}
