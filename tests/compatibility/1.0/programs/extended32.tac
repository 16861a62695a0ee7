; after to-tac
tac 1
source "extended32.cm"
machine extended 32
entry main status
string "that is large"

function main(): i32 {                                  @5:5
    variable x: real lines 6 to 17 in x
    variable sum: real lines 6 to 17 in sum
    variable n: integer lines 7 to 17 in n
    variable c: character lines 8 to 17 in c
entry:
    x: f32 = 0.0                                        @6:11
    sum: f32 = 0.0                                      @6:14
    n = 0                                               @7:9
    c = 0                                               @8:10
    x: f32 = read real                                  @9:5
    c = read character                                  @9:14
    sum: f32 = convert 0                                @10:11
    n = 0                                               @10:16
    jump while.test                                     @11:5
while.test:
    t: f32 = convert 10                                 @11:18
    t.1 = lt sum, t                                     @11:16
    branch ne t.1, 0 -> while.body, while.end           @11:16
while.body:
    t.2: f32 = convert 2                                @11:40
    t.3: f32 = div x, t.2                               @11:38
    sum: f32 = add sum, t.3                             @11:34
    n = add n, 1                                        @11:49
    jump while.test                                     @11:5
while.end:
    write real sum                                      @12:5
    write character 10                                  @12:5
    write line n                                        @12:17
    write character c                                   @12:27
    write character 10                                  @12:27
    t.4: f32 = mul sum, 1.5                             @13:13
    n = convert t.4                                     @13:13
    write line n                                        @14:5
    t.5: f32 = mul x, 3e+38                             @15:11
    t.6 = gt t.5, sum                                   @15:54
    branch ne t.6, 0 -> if.then, if.end                 @15:54
if.then:
    write string "that is large"                        @15:63
    write character 10                                  @15:63
    exit                                                @15:87
if.end:
    return 1                                            @16:5
}
