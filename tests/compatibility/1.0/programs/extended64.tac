; after to-tac
tac 1
source "extended64.cminor"
machine extended 64
entry program.start status
string "a \"quote\"; and \\"
string "\xc3\xa9\n"
string ": "
string "\n"
string "true"
string "false"
import atoi(string): integer
global grid[4]: integer[2][2] = 1, 2, 3, 5000000000     @4:1
global names[2]: string[2] = "a \"quote\"; and \\", "\xc3\xa9\n" @5:1
global program.arguments[1024]: string[1024]            @7:1

function main(argc, argv: ptr, argv.length): i64 {      @7:1
    variable argc: integer lines 7 to 12 in argc
    variable argv: string[] lines 7 to 12 in argv
    variable argv.length: integer lines 7 to 12 in argv.length
    variable i: integer lines 8 to 12 in i
entry:
    i = 0                                               @8:5
    i = 0                                               @9:12
    jump while.test                                     @9:5
while.test:
    t = sub argc, 1                                     @9:26
    branch lt i, t -> while.body, while.end             @9:19
while.body:
    check_lower i                                       @9:46
    check_upper i, 2                                    @9:46
    t.1 = mul i, 2                                      @9:46
    t.2: ptr = add grid, t.1                            @9:46
    t.3 = load t.2[1]                                   @9:49
    t.4 = rem t.3, 7                                    @9:53
    write integer t.4                                   @9:36
    write character 32                                  @9:36
    check_lower i                                       @9:67
    check_upper i, 2                                    @9:67
    t.5 = mul i, 2                                      @9:67
    t.6: ptr = add grid, t.5                            @9:67
    t.7 = load t.6[1]                                   @9:70
    branch gt t.7, 2 -> if.then, if.else                @9:74
if.then:
    write string "true"                                 @9:36
    jump if.end                                         @9:74
if.else:
    write string "false"                                @9:36
    jump if.end                                         @9:36
if.end:
    write character 32                                  @9:36
    check_lower i                                       @9:89
    check_upper i, 2                                    @9:89
    t.8 = load names[i]                                 @9:89
    write string t.8                                    @9:36
    i = add i, 1                                        @9:32
    jump while.test                                     @9:5
while.end:
    check_lower 1                                       @10:15
    check_upper 1, argv.length                          @10:15
    t.9 = load argv[1]                                  @10:15
    write string t.9                                    @10:5
    write string ": "                                   @10:5
    check_lower 2                                       @10:39
    check_upper 2, argv.length                          @10:39
    t.10 = load argv[2]                                 @10:39
    t.11 = call_import atoi(t.10)                       @10:30
    t.12 = call integer.power(2, t.11)                  @10:28
    write line t.12                                     @10:5
    return 7                                            @11:5
}

function integer.power(base, exponent): i64 {
    variable base: integer lines 0 to 0 in base
    variable exponent: integer lines 0 to 0 in exponent
    variable result: integer lines 0 to 0 in result
entry:
    result = 1
    jump while.test
while.test:
    branch gt exponent, 0 -> while.body, while.end
while.body:
    t = rem exponent, 2
    branch ne t, 0 -> if.then, if.end
if.then:
    result = mul result, base
    jump if.end
if.end:
    base = mul base, base
    exponent = div exponent, 2
    jump while.test
while.end:
    return result
}

function program.start(): i64 {                         @7:1
    variable count: integer lines 7 to 0 in count
    variable i: integer lines 7 to 0 in i
entry:
    count = argument_count()                            @7:1
    i = 0                                               @7:1
    jump while.test                                     @7:1
while.test:
    branch lt i, count -> while.body, while.end         @7:1
while.body:
    t = argument i                                      @7:1
    store program.arguments[i], t                       @7:1
    i = add i, 1                                        @7:1
    jump while.test                                     @7:1
while.end:
    t.1 = call main(count, program.arguments, count)    @7:1
    return t.1                                          @7:1
}
