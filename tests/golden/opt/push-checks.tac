; Only the way round by `goto` can bring a negative pc.
; options: --passes=push-checks --dump-after=push-checks --dump-changed --remarks=push-checks
; input: 3
ssa 1
global code[8] = 2, 0, 4, 0, 0

function main() {
entry:
    first = read integer
    store code[7], first
    jump head
head:
    pc = phi entry: 0, step: next, goto: op
    check_lower pc
    op = load code[pc]
    write line op
    branch eq op, 0 -> step, goto
goto:
    jump head
step:
    next = add pc, 1
    branch lt next, 6 -> head, done
done:
    return
}
