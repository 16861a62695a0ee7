; The path that sets the flag skips its test. The path that reads the flag cannot.
; options: --passes=thread-jumps --dump-after=thread-jumps --dump-changed --remarks=thread-jumps
; input: 5 1
ssa 1
entry main

function main() {
entry:
    t = read integer
    branch gt t, 0 -> if.end, if.else
if.else:
    flag.2 = read integer
    jump if.end
if.end:
    flag.3 = phi if.else: flag.2, entry: 1
    branch ne flag.3, 0 -> if.then.1, if.end.1
if.then.1:
    write line 1
    return
if.end.1:
    return
}
