; a + b is computed twice on one path, and once on the other.
tac 1
function main() {
entry:
    a = read integer
    b = read integer
    branch lt a, b -> left, right
left:
    x = add a, b
    write line x
    jump join
right:
    jump join
join:
    y = add a, b
    write line y
    return
}
