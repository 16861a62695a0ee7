; The first sum folds into the address. The second is read again, so it stays.
; options: --passes=drop-start,flat-layout,allocate-registers,peephole --dump-after=peephole --dump-changed --remarks=peephole
; input: 1
tac 1
global table[8]
function main() {
entry:
    i = read integer
    j = add i, 2
    x = load table[j + 3]
    k = add i, 4
    y = load table[k]
    write line x
    write line y
    write line k
    return
}
