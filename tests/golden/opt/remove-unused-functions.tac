; spin calls itself, but nothing else does.
; options: --passes=remove-unused-functions --dump-after=remove-unused-functions --dump-changed --remarks=remove-unused-functions
ssa 1
entry main

function spin() {
entry:
    call spin()
    return
}

function used() {
entry:
    write line 1
    return
}

function main() {
entry:
    call used()
    return
}
