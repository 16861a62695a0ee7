tac 1
; input: 3
function main() {
entry:
    n = read integer
    jump loop
loop:
    write line n
    n = sub n, 1
    branch gt n, 0 -> loop, done
done:
    return
}
