; A load of what was just stored becomes a move to itself, and goes. Adding one in place is no move.
; options: --passes=drop-start,flat-layout,allocate-registers,peephole --dump-after=peephole --dump-changed --remarks=peephole
; input: 6
tac 1
global g
function main() {
entry:
    x = read integer
    store g[0], x
    y = load g[0]
    write line y
    y = add y, 1
    write line y
    return
}
