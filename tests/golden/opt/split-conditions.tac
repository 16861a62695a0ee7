; The first condition is (a < b) * ((a == 0) + (b == 9)). The second asks for exactly one, and stays.
; options: --passes=split-conditions --dump-after=split-conditions --dump-changed --remarks=split-conditions
; input: 0 5
ssa 1
function main() {
entry:
    a = read integer
    b = read integer
    less = lt a, b
    zero = eq a, 0
    nine = eq b, 9
    either = add zero, nine
    both = mul less, either
    branch eq both, 0 -> second, first
first:
    write line 1
    jump second
second:
    p = gt a, 0
    q = gt b, 0
    count = add p, q
    branch eq count, 1 -> one, done
one:
    write line 2
    jump done
done:
    return
}
