; A loop with a choice in it, for the exercises on data flow.
tac 1
function main() {
B1:
    a = read integer
    b = read integer
    x = add a, b
    jump B2
B2:
    y = mul a, b
    branch lt x, y -> B3, B4
B3:
    a = add a, 1
    x = add a, b
    jump B5
B4:
    y = add a, b
    jump B5
B5:
    branch lt y, 50 -> B2, B6
B6:
    write line x
    return
}
