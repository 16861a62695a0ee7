; Every call passes g and 2, but i differs.
; options: --passes=propagate-arguments --dump-after=propagate-arguments --dump-changed --remarks=propagate-arguments
ssa 1
entry main
global g[4]

function put(a: ptr, i, value) {
entry:
    store a[i], value
    return
}

function main() {
entry:
    call put(g, 0, 2)
    call put(g, 1, 2)
    return
}
