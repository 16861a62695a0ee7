tac 1
; The profile is of an earlier text, in which `sign` tested `le`. It still fits `main`.
; options: --profile-use=apply-profile.profile --passes=apply-profile --dump-after=apply-profile --dump-changed --remarks=apply-profile --run
entry main

function sign(x): i32 {
entry:
    branch lt x, 0 -> negative, other
negative:
    return -1
other:
    return 1
}

function main() {
entry:
    i = -1
    jump body
body:
    s = call sign(i)
    write line s
    i = add i, 1
    branch lt i, 3 -> body, done
done:
    return
}
