; The test for 500 would make the table too sparse, so it stays.
; options: --passes=flat-layout,allocate-registers,make-jump-tables --dump-after=make-jump-tables --dump-changed --remarks=make-jump-tables
; input: 5
tac 1
function main() {
entry:
    x = read integer
    jump t0
t0:
    branch eq x, 1 -> case0, t1
case0:
    write line 1
    jump done
t1:
    branch eq x, 2 -> case1, t2
case1:
    write line 2
    jump done
t2:
    branch eq x, 3 -> case2, t3
case2:
    write line 3
    jump done
t3:
    branch eq x, 5 -> case3, t4
case3:
    write line 5
    jump done
t4:
    branch eq x, 6 -> case4, t5
case4:
    write line 6
    jump done
t5:
    branch eq x, 7 -> case5, t6
case5:
    write line 7
    jump done
t6:
    branch eq x, 500 -> case6, done
case6:
    write line 500
    jump done
done:
    return
}
