; d is b, so e repeats x. Once a has changed, the same text is another value.
; options: --passes=local-value-numbering --dump-after=local-value-numbering --dump-changed --remarks=local-value-numbering
; input: 3 4 5
tac 1

function main() {
entry:
    a = read integer
    b = read integer
    x = add a, b
    d = b
    e = add d, a
    a = read integer
    f = add a, b
    write line e
    write line f
    return
}
