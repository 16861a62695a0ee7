; The second loop already leaves at its bottom.
; options: --passes=rotate-loops --dump-after=rotate-loops --dump-changed --remarks=rotate-loops
; input: 2 1
ssa 1
entry main

function main() {
entry:
    n = read integer
    jump while.test
while.test:
    n.2 = phi entry: n, while.body: n.1
    branch gt n.2, 0 -> while.body, preheader
while.body:
    n.1 = sub n.2, 1
    jump while.test
preheader:
    jump while.test.1
while.test.1:
    write line n.2
    t = read integer
    branch gt t, 0 -> if.then, while.test.1
if.then:
    return
}
