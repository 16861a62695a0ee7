; Only a constant that is added can move into the address.
; options: --passes=fold-offsets --dump-after=fold-offsets --dump-changed --remarks=fold-offsets
; input: 1
ssa 1
entry main
global a[8]

function main() {
entry:
    i = read integer
    t = add i, 1
    t.1 = mul i, 2
    t.2 = load a[t.1]
    store a[t], t.2
    return
}
