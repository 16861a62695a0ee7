; The word just stored is copied from its register. Its neighbour is still loaded.
; options: --passes=drop-start,flat-layout,allocate-registers,peephole --dump-after=peephole --dump-changed --remarks=peephole
; input: 6
tac 1
global pair[2]
function main() {
entry:
    x = read integer
    store pair[0], x
    same = load pair[0]
    store pair[0], x
    other = load pair[1]
    write line same
    write line other
    write line x
    return
}
