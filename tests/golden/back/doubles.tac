; options: --run -O2 --run-each
; input: 0.1
; Each line of the output would differ in single precision. Those from `tenth` are computed by the machine, and the
; others by the optimiser.
tac 2
machine extended 64 f64
global table[3]: real[3] = 1e+300, [2] = 0.5

function show(x: f64) {
entry:
    write real x
    write character 10
    return
}

function main() {
entry:
    tenth: f64 = read real
    x: f64 = mul tenth, 1e+15
    call show(x)
    x = mul x, 2.0
    call show(x)
    x = convert 16777217
    call show(x)
    x = load table[0]
    x = div x, 1e+290
    n = convert x
    write line n
    x = mul tenth, 1e+300
    n = convert x
    write line n
    x = add tenth, 1e-12
    n = gt x, tenth
    write line n
    n = eq 0.1, 0.100000001
    write line n
    return
}
