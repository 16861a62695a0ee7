; down starts with its base case. up prints first, which must not happen twice.
; options: --passes=hoist-base-cases --dump-after=hoist-base-cases --dump-changed --remarks=hoist-base-cases
; input: 2
ssa 1
entry main

function down(n) {
entry:
    branch eq n, 0 -> if.then, if.end
if.then:
    return
if.end:
    t = sub n, 1
    call down(t)
    write line n
    return
}

function up(n) {
entry:
    write line n
    branch eq n, 0 -> if.then, if.end
if.then:
    return
if.end:
    t = sub n, 1
    call up(t)
    return
}

function main() {
entry:
    t = read integer
    call down(t)
    call up(1)
    return
}
