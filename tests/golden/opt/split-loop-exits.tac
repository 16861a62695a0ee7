; The edge that carries t out of the first loop gets a block. The one out of the second carries nothing.
; options: --passes=split-loop-exits --dump-after=split-loop-exits --dump-changed --remarks=split-loop-exits
; input: 1 0 1
ssa 1

function main() {
entry:
    n = read integer
    branch gt n, 0 -> first, between
first:
    x = read integer
    t = mul x, n
    branch ne x, 0 -> first, between
between:
    result = phi entry: 0, first: t
    write line result
    jump second
second:
    y = read integer
    branch eq y, 0 -> second, done
done:
    return
}
