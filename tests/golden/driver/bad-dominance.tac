; The verifier's complaint points into this file.
; status: 1
ssa 1
function main() {
entry:
    n = read integer
    branch gt n, 0 -> positive, done
positive:
    twice = add n, n
    jump done
done:
    write line twice
    return
}
