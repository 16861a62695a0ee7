; The loop's test moves below its body, which then needs no jump. The start is in order already.
; options: --passes=flat-layout,estimate-frequencies,allocate-registers,order-blocks --dump-after=order-blocks --dump-changed --remarks=order-blocks
; input: 2
tac 1
function main() {
entry:
    n = read integer
    jump test
test:
    branch gt n, 0 -> body, done
body:
    write line n
    n = sub n, 1
    jump test
done:
    return
}
