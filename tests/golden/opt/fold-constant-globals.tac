; limit is never written; count is.
; options: --passes=fold-constant-globals --dump-after=fold-constant-globals --dump-changed --remarks=fold-constant-globals
ssa 1
entry main
global limit[1] = 40
global count[1] = 1

function main() {
entry:
    t = load count[0]
    t.1 = load limit[0]
    t.2 = add t, t.1
    store count[0], t.2
    t.3 = load count[0]
    write line t.3
    return
}
