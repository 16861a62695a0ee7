; Registers start as zero, and 'copy' is read as 'x' until a path changes 'x'.
; options: --passes=drop-start,flat-layout,allocate-registers,track-registers --dump-after=track-registers --dump-changed --remarks=track-registers
; input: 4 0
tac 1
function main() {
entry:
    write line 0
    x = read integer
    copy = x
    branch gt x, 0 -> change, done
change:
    write line copy
    x = read integer
    jump done
done:
    write line copy
    write line x
    return
}
