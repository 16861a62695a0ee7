; The first test becomes a move. The arm of the second loads, which might fault.
; options: --target=x86-64 --stop-after=convert-ifs --dump-function=main --passes=convert-ifs --remarks=convert-ifs
; input: 2 5
tac 1
global table[4]

function main() {
entry:
    x = read integer
    least = read integer
    branch lt x, least -> smaller, next
smaller:
    least = add x, 1
    jump next
next:
    branch lt x, 4 -> inside, done
inside:
    least = load table[x]
    jump done
done:
    write line least
    return
}
