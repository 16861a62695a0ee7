; The first test returns. The second does not, as the way round the loop would then need a jump.
; options: --passes=flat-layout,allocate-registers,return-early --dump-after=return-early --dump-changed --remarks=return-early
; input: 2
tac 1
function count(n) {
entry:
    branch le n, 0 -> done, start
start:
    write line 0
    jump loop
loop:
    write line n
    n = sub n, 1
    branch gt n, 0 -> loop, done
done:
    return
}
function main() {
entry:
    n = read integer
    call count(n)
    return
}
