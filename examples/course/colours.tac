; Straight-line code to colour.
tac 1
function main() {
entry:
    a = read integer
    b = read integer
    c = add a, b
    d = mul a, c
    e = d
    f = add e, b
    write line f
    return
}
