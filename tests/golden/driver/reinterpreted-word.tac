; Memory has no types, so hand-written code may load a float's bits as an integer. The optimiser must bear that.
; options: --run-each
tac 1
machine extended 32
global one: real = 1.0

function main() {
entry:
    bits = load one[0]
    write line bits
    store one[0], 0
    return
}
