; The first loop adds up its counter. The second multiplies, and stays.
; options: --passes=close-loops --dump-after=close-loops --dump-changed --remarks=close-loops
; input: 6
ssa 1
function main() {
entry:
    n = read integer
    jump adding
adding:
    i = phi entry: 0, adding: i.1
    sum = phi entry: 7, adding: sum.1
    sum.1 = add sum, i
    i.1 = add i, 1
    branch lt i.1, n -> adding, between
between:
    write line sum.1
    jump multiplying
multiplying:
    j = phi between: 1, multiplying: j.1
    product = phi between: 1, multiplying: product.1
    product.1 = mul product, j
    j.1 = add j, 1
    branch lt j.1, n -> multiplying, done
done:
    write line product.1
    return
}
