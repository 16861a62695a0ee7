; The call of the pure function moves out. The second loop writes first, so there it stays.
; options: --passes=hoist-invariants --dump-after=hoist-invariants --dump-changed --remarks=hoist-invariants
; input: 5
ssa 1
entry main

function inverse(x): i32 {
entry:
    y = div 100, x
    return y
}

function main() {
entry:
    k = read integer
    jump first
first:
    i = phi entry: 0, first: i.1
    a = call inverse(k)
    write line a
    i.1 = add i, 1
    branch lt i.1, 2 -> first, between
between:
    jump second
second:
    j = phi between: 0, second: j.1
    write line j
    b = call inverse(k)
    write line b
    j.1 = add j, 1
    branch lt j.1, 2 -> second, done
done:
    return
}
