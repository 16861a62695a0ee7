; i * n + j costs two instructions, and gets a counter. i + j costs no more than a counter would.
; options: --passes=reduce-strength --dump-after=reduce-strength --dump-changed --remarks=reduce-strength
; input: 2 3
ssa 1
entry main

function main() {
entry:
    n = read integer
    j = read integer
    branch gt n, 0 -> preheader, while.end
preheader:
    jump while.body
while.body:
    i.4 = phi while.body: i.1, preheader: n
    t = mul i.4, n
    t.1 = add t, j
    write line t.1
    t.2 = add i.4, j
    write line t.2
    i.1 = add i.4, -1
    branch gt i.1, 0 -> while.body, while.end
while.end:
    return
}
