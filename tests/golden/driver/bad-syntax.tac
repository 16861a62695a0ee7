; status: 1
tac 1
function main() {
entry:
    x = add 1 2
    return
}
