; pair and total become variables. table has an unknown subscript, and shared another user.
; options: --passes=localise-memory --dump-after=localise-memory --dump-changed --remarks=localise-memory
; input: 1
ssa 1
entry main
global total[1]
global shared[1]

function show() {
entry:
    t = load shared[0]
    write line t
    return
}

function main() {
    slot pair[2]
    slot table[2]
entry:
    t = read integer
    store pair[1], t
    t.1 = load pair[1]
    t.2 = load total[0]
    store table[t.1], t.2
    t.3 = load table[1]
    store shared[0], t.3
    call show()
    return
}
