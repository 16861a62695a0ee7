; a + b leaves the loop. a * b is not needed on every path, and the division may fault.
; options: --passes=lazy-code-motion --dump-after=lazy-code-motion --dump-changed --remarks=lazy-code-motion
; input: 3 4
tac 1

function main() {
entry:
    a = read integer
    b = read integer
    i = 2
    jump body
body:
    s = add a, b
    q = div a, b
    i = sub i, 1
    branch eq i, 0 -> last, body
last:
    branch lt s, q -> rare, done
rare:
    p = mul a, b
    write line p
    jump done
done:
    return
}
