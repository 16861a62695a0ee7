; after clean-cfg
ssa 1
source "extended32.cm"
machine extended 32
entry main status
string "that is large"

function main(): i32 {                                  @5:5
    variable x: real lines 6 to 17
    variable sum: real lines 6 to 17
    variable n: integer lines 7 to 17
    variable c: character lines 8 to 17
entry:
    x.1: f32 = read real                                @9:5
    c.1 = read character                                @9:14
    jump while.body                                     @11:5
while.body:
    sum.6: f32 = phi while.body: sum.2, entry: 0.0      @11:40
    n.7 = phi while.body: n.2, entry: 0                 @11:40
    t.3: f32 = div x.1, 2.0                             @11:38
    sum.2: f32 = add sum.6, t.3                         @11:34
    n.2 = add n.7, 1                                    @11:49
    t.8 = lt sum.2, 10.0                                @11:16
    branch ne t.8, 0 -> while.body, while.end           @11:16
while.end:
    write real sum.2                                    @12:5
    write character 10                                  @12:5
    write line n.2                                      @12:17
    write character c.1                                 @12:27
    write character 10                                  @12:27
    t.4: f32 = mul sum.2, 1.5                           @13:13
    n.3 = convert t.4                                   @13:13
    write line n.3                                      @14:5
    t.5: f32 = mul x.1, 3e+38                           @15:11
    t.6 = gt t.5, sum.2                                 @15:54
    branch ne t.6, 0 -> if.then, if.end                 @15:54
if.then:
    write string "that is large"                        @15:63
    write character 10                                  @15:63
    exit                                                @15:87
if.end:
    return 1                                            @16:5
}
