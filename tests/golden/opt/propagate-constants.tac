; k is 1 on every path that can be taken, even round the loop. n really varies.
; options: --passes=propagate-constants --dump-after=propagate-constants --dump-changed --remarks=propagate-constants
; input: 2
ssa 1
entry main

function main() {
entry:
    n = read integer
    jump while.test
while.test:
    k.2 = phi entry: 1, if.end: k.3
    n.2 = phi entry: n, if.end: n.1
    branch gt n.2, 0 -> while.body, while.end
while.body:
    branch ne k.2, 1 -> if.then, if.end
if.then:
    jump if.end
if.end:
    k.3 = phi while.body: k.2, if.then: 2
    n.1 = sub n.2, k.3
    jump while.test
while.end:
    t = mul k.2, 5
    write line t
    return
}
