; options: --passes= --dump-before=from-ssa --format=json
ssa 1
machine extended 32
global scale: real = 0.5

function main() {
entry:
    n = read integer                @2:5
    branch gt n, 0 -> positive, done
positive:
    k: f32 = load scale[0]
    write string "a \"quoted\" <b>\n"
    jump done
done:
    x: f32 = phi entry: -inf, positive: k
    write real x
    return
}
