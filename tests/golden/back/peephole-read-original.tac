; The first copy is read once, so the original serves. The second is read twice.
; options: --passes=drop-start,flat-layout,allocate-registers,peephole --dump-after=peephole --dump-changed --remarks=peephole
; input: 6
tac 1
function main() {
entry:
    x = read integer
    write line x
    once = x
    write line once
    twice = x
    write line twice
    write line twice
    write line x
    return
}
