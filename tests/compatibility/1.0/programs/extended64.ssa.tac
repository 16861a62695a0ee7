; after clean-cfg
ssa 1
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
    variable argc: integer lines 7 to 12
    variable argv: string[] lines 7 to 12
    variable argv.length: integer lines 7 to 12
    variable i: integer lines 8 to 12
entry:
    t = sub argc, 1                                     @9:26
    branch lt 0, t -> while.body, while.end             @9:19
while.body:
    i.5 = phi entry: 0, if.end: i.2                     @9:46
    check_lower i.5                                     @9:46
    check_upper i.5, 2                                  @9:46
    t.1 = mul i.5, 2                                    @9:46
    t.2: ptr = add grid, t.1                            @9:46
    t.3 = load t.2[0 + 1]                               @9:49
    t.4 = rem t.3, 7                                    @9:53
    write integer t.4                                   @9:36
    write character 32                                  @9:36
    check_lower i.5                                     @9:67
    check_upper i.5, 2                                  @9:67
    t.5 = mul i.5, 2                                    @9:67
    t.6: ptr = add grid, t.5                            @9:67
    t.7 = load t.6[0 + 1]                               @9:70
    branch gt t.7, 2 -> if.then, if.else                @9:74
if.then:
    write string "true"                                 @9:36
    jump if.end                                         @9:74
if.else:
    write string "false"                                @9:36
    jump if.end                                         @9:36
if.end:
    write character 32                                  @9:36
    check_lower i.5                                     @9:89
    check_upper i.5, 2                                  @9:89
    t.8 = load names[i.5]                               @9:89
    write string t.8                                    @9:36
    i.2 = add i.5, 1                                    @9:32
    t.13 = sub argc, 1                                  @9:26
    branch lt i.2, t.13 -> while.body, while.end        @9:19
while.end:
    check_lower 1                                       @10:15
    check_upper 1, argv.length                          @10:15
    t.9 = load argv[0 + 1]                              @10:15
    write string t.9                                    @10:5
    write string ": "                                   @10:5
    check_lower 2                                       @10:39
    check_upper 2, argv.length                          @10:39
    t.10 = load argv[0 + 2]                             @10:39
    t.11 = call_import atoi(t.10)                       @10:30
    t.12 = call integer.power(2, t.11)                  @10:28
    write line t.12                                     @10:5
    return 7                                            @11:5
}

function integer.power(base, exponent): i64 {
    variable base: integer lines 0 to 0
    variable exponent: integer lines 0 to 0
    variable result: integer lines 0 to 0
entry:
    branch gt exponent, 0 -> while.body, while.end
while.body:
    base.4 = phi entry: base, if.end: base.1
    exponent.4 = phi entry: exponent, if.end: exponent.1
    result.6 = phi entry: 1, if.end: result.3
    t = rem exponent.4, 2
    branch ne t, 0 -> if.then, if.end
if.then:
    result.1 = mul result.6, base.4
    jump if.end
if.end:
    result.3 = phi while.body: result.6, if.then: result.1
    base.1 = mul base.4, base.4
    exponent.1 = div exponent.4, 2
    branch gt exponent.1, 0 -> while.body, while.end
while.end:
    result.5 = phi entry: 1, if.end: result.3
    return result.5
}

function program.start(): i64 {                         @7:1
    variable count: integer lines 7 to 0
    variable i: integer lines 7 to 0
entry:
    count = argument_count()                            @7:1
    branch lt 0, count -> while.body, while.end         @7:1
while.body:
    i.4 = phi entry: 0, while.body: i.1                 @7:1
    t = argument i.4                                    @7:1
    store program.arguments[i.4], t                     @7:1
    i.1 = add i.4, 1                                    @7:1
    branch lt i.1, count -> while.body, while.end       @7:1
while.end:
    t.1 = call main(count, program.arguments, count)    @7:1
    return t.1                                          @7:1
}
