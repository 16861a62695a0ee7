; options: --run -O2
; input: 449999999
; Such memory costs nothing until it is used, and its far end is more than 2^31 bytes away.
tac 2
machine extended 64
global huge[450000000] = [449999998] = 3

function main() {
entry:
    last = read integer
    i = 0
    jump loop
loop:
    x = load huge[449999998]
    x = add x, i
    store huge[449999998], x
    store huge[last], i
    i = add i, 1
    branch lt i, 100000 -> loop, done
done:
    x = load huge[last - 1]
    write line x
    x = load huge[449999999]
    write line x
    x = gt last, 400000000 ; The optimiser must not take a subscript that was used to be smaller.
    write line x
    return
}
