; Once the unused sum has gone, 'y' is read straight into the result's register. 'z.1' is read again after its copy.
; options: --passes=drop-start,flat-layout,allocate-locally,peephole --dump-after=peephole --dump-changed --remarks=peephole
; input: 6 7
tac 1
function second(): i32 {
entry:
    x = read integer
    y = read integer
    unused = add x, 1
    return y
}
function main() {
entry:
    z = call second()
    z.1 = add z, 1
    copy = z.1
    write line z.1
    write line copy
    return
}
