; unused only feeds itself. The division is unused too, but may fault.
; options: --passes=remove-dead-code --dump-after=remove-dead-code --dump-changed --remarks=remove-dead-code
; input: 2
ssa 1
entry main

function main() {
entry:
    n = read integer
    unused = div 10, n
    jump while.test
while.test:
    n.2 = phi entry: n, while.body: n.1
    unused.2 = phi entry: unused, while.body: unused.1
    branch gt n.2, 0 -> while.body, while.end
while.body:
    unused.1 = mul unused.2, 3
    n.1 = sub n.2, 1
    jump while.test
while.end:
    return
}
