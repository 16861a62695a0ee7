; The cases need not be in order.
; options: --target=riscv64 --stop-after=search-cases --dump-function=main --passes=search-cases:cases=5 --remarks=search-cases
; input: 12
ssa 1
function main() {
entry:
    x = read integer
    jump t0
t0:
    branch eq x, 40 -> case0, t1
case0:
    write line 40
    jump done
t1:
    branch eq x, -7 -> case1, t2
case1:
    write line -7
    jump done
t2:
    branch eq x, 300 -> case2, t3
case2:
    write line 300
    jump done
t3:
    branch eq x, 12 -> case3, t4
case3:
    write line 12
    jump done
t4:
    branch eq x, 5 -> case4, done
case4:
    write line 5
    jump done
done:
    return
}
