; Under a < b, b >= a is settled. Under a <= b, a < b is not.
; options: --passes=fold-implied-branches --dump-after=fold-implied-branches --dump-changed --remarks=fold-implied-branches
; input: 1 2
ssa 1
entry main

function main() {
entry:
    a = read integer
    b = read integer
    branch lt a, b -> if.then, if.end
if.then:
    branch ge b, a -> if.then.1, if.end.1
if.then.1:
    write line 1
    jump if.end.1
if.end.1:
    jump if.end
if.end:
    branch le a, b -> if.then.2, if.end.2
if.then.2:
    branch lt a, b -> if.then.3, if.end.3
if.then.3:
    write line 2
    jump if.end.3
if.end.3:
    jump if.end.2
if.end.2:
    return
}
