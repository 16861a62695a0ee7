; log is never read, and the first store to g is overwritten. The call reads the second.
; options: --passes=remove-dead-stores --dump-after=remove-dead-stores --dump-changed --remarks=remove-dead-stores
ssa 1
entry main
global g[1]
global log[1]

function show() {
entry:
    t = load g[0]
    write line t
    return
}

function main() {
entry:
    store log[0], 1
    store g[0], 1
    store g[0], 2
    call show()
    store g[0], 3
    call show()
    return
}
