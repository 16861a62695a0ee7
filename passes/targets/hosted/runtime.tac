tac 2
; The run time of the targets other than TM: what runtime/ does for the simulator, on top of the C library. A program
; gets only the items that it needs. `printf.real` is `printf` with those arguments, and the size that follows an array
; is dropped.
machine extended 64 f64
entry cminus.flush

import cminus.start()
import cminus.use_stack(integer)
import dprintf.integers(integer, string, integer, integer, integer, integer)
import dprintf.text(integer, string, string)
import exit(integer)
import fclose(integer): integer
import fflush(integer): integer
import fopen(string, string): integer
import fprintf.count(integer, integer[], integer): integer
import getchar_unlocked(): integer
import gettimeofday(integer[], integer)
import malloc(integer): integer
import memcpy(integer[], integer, integer)
import memset(integer, integer, integer)
import printf.integer(string, integer): integer
import printf.real(string, real): integer
import printf.text(string, string): integer
import putchar_unlocked(integer): integer
import scanf(string, integer[]): integer
import strspn(integer, string): integer
import strtod(integer, integer[]): real
import strtof(integer, integer[]): real

global cminus.stack_limit[1]
global cminus.frame_bytes[1]        ; room for every frame once, which the compiler fills in
global cminus.recursion_bytes[1]    ; likewise
global cminus.argc[1]
global cminus.argv[1]
global cminus.unit_bytes[1]         ; of a character of the input; 0 until its start has been read
global cminus.big_endian[1]
global cminus.word[65536]           ; the last word that was read, a character in each element
global cminus.word_length[1]
global cminus.word_bytes[1]         ; the address of room for it as a C string
global cminus.pending[3]            ; the first bytes of the input, if they were no byte-order mark
global cminus.pending_count[1]
global cminus.timer_line[1]
global cminus.timer_start[1]
global cminus.timer_count[1]
global cminus.timers[768]           ; for each stretch: its two lines, and its microseconds
global cminus.profile_file[1]

; Starting and ending

; Recursion gets as much of its room as the system allows.
function cminus.main(argc, argv): i64 {
entry:
    store cminus.argc[0], argc
    store cminus.argv[0], argv
    frames = load cminus.frame_bytes[0]
    room = load cminus.recursion_bytes[0]
    room = mul room, 2
    jump ask
ask:
    room = div room, 2
    bytes = add frames, room
    bottom = call_import malloc(bytes)
    branch ne bottom, 0 -> start, refused
refused:
    branch gt room, 4096 -> ask, give_up
give_up:
    call cminus.fault_stack(0)
    return 0
start:
    limit = add bottom, frames
    store cminus.stack_limit[0], limit
    top = add bottom, bytes
    top = sub top, 256
    call_import cminus.use_stack(top)
    call_import cminus.start()
    exit
}

function cminus.flush() {
entry:
    result = call_import fflush(0)
    call cminus.check_written(result)
    return
}

function cminus.check_written(result) {
entry:
    branch lt result, 0 -> lost, done unlikely
lost:
    call_import dprintf.text(2, "%s: error: cannot write standard output\n", "<source>")
    call_import exit(2)
    exit
done:
    return
}

function cminus.finish(status) {
entry:
    call cminus.flush()
    call_import exit(status)
    exit
}

function cminus.argument_count(): i64 {
entry:
    count = load cminus.argc[0]
    branch lt count, 1024 -> all, most
all:
    return count
most:
    return 1024
}

function cminus.argument(index): i64 {
    slot string[1]
entry:
    argv = load cminus.argv[0]
    offset = mul index, 8
    address = add argv, offset
    call_import memcpy(string, 1, address, 8)
    text = load string[0]
    return text
}

; Faults

function cminus.complain(text) {
entry:
    call_import dprintf.text(2, "%s", text)
    return
}

function cminus.complain_of(format, number) {
entry:
    call_import dprintf.integers(2, format, number, 0, 0, 0)
    return
}

function cminus.begin_fault(line, text) {
entry:
    call cminus.flush()
    call cminus.complain("<source>")
    branch eq line, 0 -> rest, place
place:
    call cminus.complain_of(":%ld", line)
    jump rest
rest:
    call_import dprintf.text(2, ": run-time error: %s", text)
    return
}

function cminus.end_fault(text) {
entry:
    call_import dprintf.text(2, "%s\n", text)
    call_import exit(3)
    exit
}

function cminus.fault_subscript(line) {
entry:
    call cminus.begin_fault(line, "array subscript")
    call cminus.end_fault(" out of range")
    exit
}

function cminus.fault_zero(line) {
entry:
    call cminus.begin_fault(line, "division")
    call cminus.end_fault(" by zero")
    exit
}

function cminus.fault_stack(line) {
entry:
    call cminus.begin_fault(line, "stack")
    call cminus.end_fault(" overflow")
    exit
}

; Ends a fault by quoting the last word, with its control characters as escapes.
function cminus.blame_word() {
entry:
    length = load cminus.word_length[0]
    branch eq length, 0 -> ended, quote
ended:
    call cminus.end_fault(", but the input has ended")
    exit
quote:
    call cminus.complain(", but the input is '")
    i = 0
    jump next
next:
    c = load cminus.word[i]
    format = "\\x%02lX"
    branch lt c, 32 -> show, maybe_plain
maybe_plain:
    branch eq c, 127 -> show, plain
plain:
    format = "%c"
    jump show
show:
    call cminus.complain_of(format, c)
    i = add i, 1
    branch eq i, length -> whole, more
more:
    branch lt i, 60 -> next, clipped
clipped:
    call cminus.end_fault("...'")
    exit
whole:
    call cminus.end_fault("'")
    exit
}

function cminus.fault_input(line, expected) {
entry:
    call cminus.begin_fault(line, expected)
    call cminus.blame_word()
    exit
}

; Output

function cminus.write_integer(value) {
entry:
    result = call_import printf.integer("%ld", value)
    call cminus.check_written(result)
    return
}

function cminus.write_line(value) {
entry:
    result = call_import printf.integer("%ld\n", value)
    call cminus.check_written(result)
    return
}

function cminus.write_character(c) {
entry:
    result = call_import putchar_unlocked(c)
    call cminus.check_written(result)
    return
}

function cminus.write_string(text) {
entry:
    branch eq text, 0 -> done, write
write:
    result = call_import printf.text("%s", text)
    call cminus.check_written(result)
    jump done
done:
    return
}

function cminus.write_real(value: f64) {
entry:
    call cminus.write_real_as("%f", value)
    return
}

; C would write the sign of NaN, which differs between machines.
function cminus.write_real_as(format, value: f64) {
entry:
    is_number = eq value, value
    branch eq is_number, 0 -> nan, number
nan:
    call cminus.write_string("nan")
    return
number:
    result = call_import printf.real(format, value)
    call cminus.check_written(result)
    return
}

; Input

; Drops a byte-order mark, and notes what it says. Other bytes are kept for `next_byte`, the last of them first.
function cminus.read_mark() {
entry:
    store cminus.unit_bytes[0], 1
    first = call_import getchar_unlocked()
    store cminus.pending[0], first
    store cminus.pending_count[0], 1
    branch lt first, 239 -> done, second
second:
    second = call_import getchar_unlocked()
    store cminus.pending[1], first
    store cminus.pending[0], second
    store cminus.pending_count[0], 2
    pair = mul first, 256
    pair = add pair, second
    branch eq pair, 61371 -> utf8, not_utf8
utf8:
    call_import getchar_unlocked()
    jump marked
not_utf8:
    branch eq pair, 65534 -> utf16, not_little
not_little:
    branch eq pair, 65279 -> big, done
big:
    store cminus.big_endian[0], 1
    jump utf16
utf16:
    store cminus.unit_bytes[0], 2
    jump marked
marked:
    store cminus.pending_count[0], 0
    jump done
done:
    return
}

; -1 at the end. Of UTF-16, it gives the low byte of each character.
function cminus.next_byte(): i64 {
entry:
    width = load cminus.unit_bytes[0]
    branch eq width, 0 -> mark, started
mark:
    call cminus.read_mark()
    width = load cminus.unit_bytes[0]
    jump started
started:
    count = load cminus.pending_count[0]
    branch eq count, 0 -> fresh, kept
kept:
    count = sub count, 1
    store cminus.pending_count[0], count
    c = load cminus.pending[count]
    return c
fresh:
    c = call_import getchar_unlocked()
    branch eq width, 1 -> done, wide
wide:
    other = call_import getchar_unlocked()
    is_big = load cminus.big_endian[0]
    branch eq is_big, 0 -> done, swap
swap:
    return other
done:
    return c
}

function cminus.separates(c): i64 {
entry:
    is_space = call cminus.isspace(c)
    is_control_z = eq c, 26
    either = add is_space, is_control_z
    return either
}

function cminus.skip_space(): i64 {
entry:
    jump next
next:
    c = call cminus.next_byte()
    is_space = call cminus.separates(c)
    branch ne is_space, 0 -> next, done
done:
    return c
}

function cminus.read_word() {
entry:
    length = 0
    c = call cminus.skip_space()
    jump test
test:
    branch lt c, 0 -> done, keep
keep:
    store cminus.word[length], c
    length = add length, 1
    branch eq length, 65536 -> done, next
next:
    c = call cminus.next_byte()
    is_space = call cminus.separates(c)
    branch eq is_space, 0 -> test, done
done:
    store cminus.word_length[0], length
    return
}

function cminus.read_character(line): i64 {
entry:
    c = call cminus.skip_space()
    branch lt c, 0 -> ended, done
ended:
    store cminus.word_length[0], 0
    call cminus.fault_input(line, "expected a character")
    exit
done:
    return c
}

; The sum is kept negative, since the smallest integer has no positive twin.
function cminus.read_integer(line, largest): i64 {
entry:
    call cminus.read_word()
    length = load cminus.word_length[0]
    sign = load cminus.word[0]
    is_negative = eq sign, 45
    is_positive = eq sign, 43
    i = add is_negative, is_positive
    least = sub 0, largest
    least = sub least, is_negative
    sum = 0
    fits = 1
    branch lt i, length -> digit, malformed
digit:
    c = load cminus.word[i]
    is_digit = call cminus.isdigit(c)
    branch eq is_digit, 0 -> malformed, append
append:
    c = sub c, 48
    bound = add least, c
    bound = div bound, 10
    has_room = ge sum, bound
    fits = mul fits, has_room
    sum = mul sum, 10
    sum = sub sum, c
    i = add i, 1
    branch lt i, length -> digit, whole
whole:
    branch eq fits, 0 -> too_large, signed
signed:
    branch eq is_negative, 0 -> positive, done
positive:
    sum = sub 0, sum
    jump done
done:
    return sum
malformed:
    call cminus.fault_input(line, "expected an integer")
    exit
too_large:
    call cminus.begin_fault(line, "expected an integer")
    smallest = sub -1, largest
    call_import dprintf.integers(2, " from %ld to %ld", smallest, largest, 0, 0)
    call cminus.blame_word()
    exit
}

function cminus.word_as_c_string(): i64 {
entry:
    text = load cminus.word_bytes[0]
    length = load cminus.word_length[0]
    i = 0
    branch eq text, 0 -> allocate, test
allocate:
    text = call_import malloc(65537)
    store cminus.word_bytes[0], text
    jump test
test:
    address = add text, i
    branch lt i, length -> copy, done
copy:
    c = load cminus.word[i]
    call_import memset(address, c, 1)
    i = add i, 1
    jump test
done:
    call_import memset(address, 0, 1)
    return text
}

function cminus.read_real(line, bits): f64 {
    slot end[1]
entry:
    call cminus.read_word()
    length = load cminus.word_length[0]
    text = call cminus.word_as_c_string()
    decimal = call_import strspn(text, "0123456789+-.eE")
    branch eq length, 0 -> malformed, spelled
spelled:
    branch ne decimal, length -> malformed, convert
convert:
    branch eq bits, 32 -> single, double
single:
    value: f64 = call_import strtof(text, end, 1)
    jump converted
double:
    value: f64 = call_import strtod(text, end, 1)
    jump converted
converted:
    used = load end[0]
    used = sub used, text
    branch ne used, length -> malformed, whole
whole:
    difference: f64 = sub value, value
    is_finite = eq difference, 0.0
    branch eq is_finite, 0 -> too_large, done
done:
    return value
malformed:
    call cminus.fault_input(line, "expected a number")
    exit
too_large:
    call cminus.fault_input(line, "expected a number that fits a float")
    exit
}

; Gives the bits of what `scanf` reads with that format.
function cminus.scan(line, format, expected): i64 {
    slot item[1]
entry:
    store item[0], 0
    count = call_import scanf(format, item, 1)
    branch eq count, 1 -> done, missing
missing:
    store cminus.unit_bytes[0], 1
    call cminus.read_word()
    call cminus.fault_input(line, expected)
    exit
done:
    bits = load item[0]
    return bits
}

; The border with C

; The program's empty string is the null pointer, and this string stands in for it.
function cminus.to_c_string(text): i64 {
entry:
    branch eq text, 0 -> empty, done
empty:
    return "\x00"
done:
    return text
}

function cminus.from_c_string(text): i64 {
entry:
    branch eq text, "\x00" -> empty, done
empty:
    return 0
done:
    return text
}

function cminus.is_between(c, first, last): i64 {
entry:
    above = ge c, first
    below = le c, last
    both = mul above, below
    return both
}

function cminus.isdigit(c): i64 {
entry:
    answer = call cminus.is_between(c, 48, 57)
    return answer
}

function cminus.isalpha(c): i64 {
entry:
    is_capital = call cminus.is_between(c, 65, 90)
    is_small = call cminus.is_between(c, 97, 122)
    either = add is_capital, is_small
    return either
}

function cminus.isspace(c): i64 {
entry:
    is_control = call cminus.is_between(c, 9, 13)
    is_blank = eq c, 32
    either = add is_control, is_blank
    return either
}

; Time

function cminus.microseconds(): i64 {
    slot now[2]
entry:
    call_import gettimeofday(now, 2, 0)
    seconds = load now[0]
    fraction = load now[1]
    whole = mul seconds, 1000000
    whole = add whole, fraction
    return whole
}

function cminus.time(): i64 {
entry:
    now = call cminus.microseconds()
    now = div now, 1000000
    return now
}

function cminus.start_timer(line) {
entry:
    store cminus.timer_line[0], line
    now = call cminus.microseconds()
    store cminus.timer_start[0], now
    return
}

; Once the table is full, its last entry takes the rest.
function cminus.stop_timer(last_line) {
entry:
    now = call cminus.microseconds()
    start = load cminus.timer_start[0]
    first_line = load cminus.timer_line[0]
    end = load cminus.timer_count[0]
    i = 0
    jump search
search:
    branch eq i, end -> new, compare
compare:
    line = load cminus.timers[i]
    branch eq line, first_line -> compare_last, next
compare_last:
    line = load cminus.timers[i + 1]
    branch eq line, last_line -> add, next
next:
    branch eq i, 765 -> add, advance
advance:
    i = add i, 3
    jump search
new:
    store cminus.timers[i], first_line
    store cminus.timers[i + 1], last_line
    end = add end, 3
    store cminus.timer_count[0], end
    jump add
add:
    sum = load cminus.timers[i + 2]
    sum = add sum, now
    sum = sub sum, start
    store cminus.timers[i + 2], sum
    return
}

function cminus.report_duration(duration) {
entry:
    microseconds = rem duration, 1000000
    seconds = div duration, 1000000
    minutes = div seconds, 60
    seconds = rem seconds, 60
    hours = div minutes, 60
    minutes = rem minutes, 60
    call_import dprintf.integers(2, "%ldH-%ldM-%ldS-%ldus\n", hours, minutes, seconds, microseconds)
    return
}

function cminus.report_timers() {
entry:
    call cminus.flush()
    end = load cminus.timer_count[0]
    total = 0
    i = 0
    branch eq end, 0 -> done, next
next:
    first_line = load cminus.timers[i]
    last_line = load cminus.timers[i + 1]
    duration = load cminus.timers[i + 2]
    call_import dprintf.integers(2, "Timer@%04ld-%04ld: ", first_line, last_line, 0, 0)
    call cminus.report_duration(duration)
    total = add total, duration
    i = add i, 3
    branch lt i, end -> next, sum
sum:
    call cminus.complain("TOTAL: ")
    call cminus.report_duration(total)
    jump done
done:
    return
}

; Profiles, for `count-branches`

function cminus.fail_profile() {
entry:
    call cminus.flush()
    call cminus.complain("<source>")
    call_import dprintf.text(2, ": error: cannot write the profile '%s'\n", "<profile>")
    call_import exit(2)
    exit
}

function cminus.open_profile() {
entry:
    file = call_import fopen("<profile>", "w")
    store cminus.profile_file[0], file
    branch eq file, 0 -> failed, done
failed:
    call cminus.fail_profile()
    exit
done:
    return
}

; A low word of 32 bits arrives with its sign extended.
function cminus.print_count(format: ptr, low, wraps) {
entry:
    file = load cminus.profile_file[0]
    borrow = lt low, 0
    high = add wraps, borrow
    high = mul high, 4294967296
    count = add high, low
    result = call_import fprintf.count(file, format, 0, count)
    branch lt result, 0 -> failed, done
failed:
    call cminus.fail_profile()
    exit
done:
    return
}

function cminus.close_profile(last_lines: ptr) {
entry:
    call cminus.print_count(last_lines, 0, 0)
    file = load cminus.profile_file[0]
    result = call_import fclose(file)
    branch ne result, 0 -> failed, done
failed:
    call cminus.fail_profile()
    exit
done:
    return
}
