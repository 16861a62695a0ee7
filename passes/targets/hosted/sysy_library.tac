tac 1
; SysY's library, for the programs that we link. Each function also takes the line of its call, for a fault. It is apart
; from runtime.tac because its arrays have 32-bit words.
machine extended 32
entry cminus.sysy.nothing

import cminus.scan(integer, string, string): integer
import cminus.start_timer(integer)
import cminus.stop_timer(integer)
import cminus.write_character(integer)
import cminus.write_integer(integer)
import cminus.write_real_as(string, real)
import getchar_unlocked(): integer

; The format wants an entry.
function cminus.sysy.nothing() {
entry:
    return
}

function cminus.sysy.getch(line): i32 {
entry:
    c = call_import getchar_unlocked()
    return c
}

function cminus.sysy.getint(line): i32 {
entry:
    value = call_import cminus.scan(line, "%ld", "expected an integer")
    return value
}

function cminus.sysy.getfloat(line): f32 {
    slot item[1]
entry:
    bits = call_import cminus.scan(line, "%a", "expected a number")
    store item[0], bits
    value: f32 = load item[0]
    return value
}

function cminus.sysy.getarray(items: ptr, line): i32 {
entry:
    count = call cminus.sysy.getint(line)
    i = 0
    jump test
test:
    branch lt i, count -> next, done
next:
    item = call cminus.sysy.getint(line)
    store items[i], item
    i = add i, 1
    jump test
done:
    return count
}

function cminus.sysy.getfarray(items: ptr, line): i32 {
entry:
    count = call cminus.sysy.getint(line)
    i = 0
    jump test
test:
    branch lt i, count -> next, done
next:
    item: f32 = call cminus.sysy.getfloat(line)
    store items[i], item
    i = add i, 1
    jump test
done:
    return count
}

function cminus.sysy.putch(c, line) {
entry:
    call_import cminus.write_character(c)
    return
}

function cminus.sysy.putint(value, line) {
entry:
    call_import cminus.write_integer(value)
    return
}

function cminus.sysy.putfloat(value: f32, line) {
entry:
    call_import cminus.write_real_as("%a", value)
    return
}

function cminus.sysy.putarray(count, items: ptr, line) {
entry:
    call_import cminus.write_integer(count)
    call_import cminus.write_character(58)
    i = 0
    jump test
test:
    branch lt i, count -> next, done
next:
    call_import cminus.write_character(32)
    item = load items[i]
    call cminus.sysy.putint(item, line)
    i = add i, 1
    jump test
done:
    call_import cminus.write_character(10)
    return
}

function cminus.sysy.putfarray(count, items: ptr, line) {
entry:
    call_import cminus.write_integer(count)
    call_import cminus.write_character(58)
    i = 0
    jump test
test:
    branch lt i, count -> next, done
next:
    call_import cminus.write_character(32)
    item: f32 = load items[i]
    call cminus.sysy.putfloat(item, line)
    i = add i, 1
    jump test
done:
    call_import cminus.write_character(10)
    return
}

function cminus.sysy._sysy_starttime(timed_line, line) {
entry:
    call_import cminus.start_timer(timed_line)
    return
}

function cminus.sysy._sysy_stoptime(timed_line, line) {
entry:
    call_import cminus.stop_timer(timed_line)
    return
}
