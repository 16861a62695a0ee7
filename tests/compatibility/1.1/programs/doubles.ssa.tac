ssa 2
source "doubles.bminor"
machine extended 64 f64
entry main status
string " "
string "\n"
string "true"
string "false"
global weights[3]: real[3] = 0.5, 1.25, 10000000000.0   @2:1

function main(): i64 {                                  @4:1
    variable sum: real lines 5 to 10
    variable i: integer lines 6 to 10
entry:
    sum: f64 = 0.0                                      @5:5
    i = 0                                               @6:5
    i.1 = 0                                             @7:12
    jump while.test                                     @7:5
while.test:
    sum.2: f64 = phi entry: sum, choice.end: sum.1      @7:19
    i.3 = phi entry: i.1, choice.end: i.2               @7:19
    branch lt i.3, 3 -> while.body, while.end           @7:19
while.body:
    branch lt i.3, 2 -> choice.then, choice.else        @7:51
choice.then:
    check_lower i.3                                     @7:64
    check_upper i.3, 3                                  @7:64
    t: f64 = load weights[i.3]                          @7:64
    jump choice.end                                     @7:55
choice.else:
    check_lower i.3                                     @7:83
    check_upper i.3, 3                                  @7:83
    t.1: f64 = load weights[i.3]                        @7:83
    t.4: f64 = div 1.0, t.1                             @7:74
    jump choice.end                                     @7:55
choice.end:
    t.5: f64 = phi choice.then: t, choice.else: t.4     @7:46
    sum.1: f64 = add sum.2, t.5                         @7:46
    i.2 = add i.3, 1                                    @7:32
    jump while.test                                     @7:5
while.end:
    t.2 = gt sum.2, 1.75                                @8:15
    branch ne t.2, 0 -> if.then, if.else                @8:15
if.then:
    write string "true"                                 @8:5
    jump if.end                                         @8:15
if.else:
    write string "false"                                @8:5
    jump if.end                                         @8:5
if.end:
    write string " "                                    @8:5
    write integer 3                                     @8:5
    write string " "                                    @8:5
    t.3: f64 = load weights[1]                          @8:50
    write real t.3                                      @8:5
    write string "\n"                                   @8:5
    return 0                                            @9:5
}
