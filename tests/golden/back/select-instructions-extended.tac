; The extended machine has MOD, three float comparisons for all six, and C calls whose arguments lie in memory.
; options: --passes=select-instructions --dump-after=select-instructions 
; input: 1.5
tac 1
machine extended 64
entry main status
import labs(integer): integer
function main(): i64 {
entry:
    x: f32 = read real
    twice: f32 = mul 2.0, x
    half: f32 = mul twice, 0.5
    above = gt twice, x
    differs = ne half, x
    n = convert twice
    rest = rem n, 3
    size = call_import labs(rest)
    write line above
    write line differs
    return size
}
