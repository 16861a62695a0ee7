; options: --target=riscv64 --passes=share-operations,hoist-operations --stop-after=hoist-operations --dump-function=main
tac 1
global a[64]
global b[64]

function main() {
entry:
    n = read integer
    i = 0
    jump body
body:
    x = load a[i]
    y = load b[i]
    store a[n], x
    i = add i, 1
    store b[i], y                           ; `i` has changed, so it is scaled again
    branch lt i, 40 -> body, done
done:
    return
}
