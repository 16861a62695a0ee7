tac 1
source "halves.cminus"
machine extended 32
entry main status
string "negative index exception\n"

function half(x: f32): f32 {                            @3:7
    variable x: real lines 3 to 3 in x
entry:
    t: f32 = convert 2                                  @3:34
    t.1: f32 = div x, t                                 @3:32
    return t.1                                          @3:23
}

function main(): i32 {                                  @5:5
    variable whole: integer lines 6 to 11 in whole
entry:
    whole = 0                                           @6:9
    t = read integer                                    @7:18
    t.1: f32 = convert t                                @7:18
    t.2: f32 = call half(t.1)                           @7:13
    whole = convert t.2                                 @7:13
    write line whole                                    @8:5
    t.3: f32 = convert whole                            @9:22
    t.4: f32 = call half(t.3)                           @9:17
    write real t.4                                      @9:5
    write character 10                                  @9:5
    return 0                                            @10:5
}
