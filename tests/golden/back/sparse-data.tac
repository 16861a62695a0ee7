; options: --run -O2 --run-each
; input: 30000
; The words in the gaps are zero, to the optimiser as well: the range of `row` must include 0.
tac 2
global row[30002] = 5, [30000] = 6, 7

function main() {
entry:
    i = read integer
    x = load row[i + 1]
    write line x
    x = load row[30000]
    write line x
    x = load row[1]
    write line x
    x = load row[i - 1]
    branch gt x, 0 -> wrong, right
wrong:
    write line -1
    return
right:
    write line x
    return
}
