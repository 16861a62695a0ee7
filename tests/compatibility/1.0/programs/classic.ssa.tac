; after clean-cfg
ssa 1
source "classic.cm"
entry main
global calls[1]: integer                                @4:5

function largest(v: ptr, n): i32 {                      @6:5
    variable v: integer[] lines 6 to 13
    variable n: integer lines 6 to 13
    variable rest: integer lines 7 to 13
entry:
    t = load calls[0]                                   @8:13
    t.1 = add t, 1                                      @8:19
    store calls[0], t.1                                 @8:11
    branch eq n, 1 -> if.then, if.end                   @9:11
if.then:
    t.2 = load v[0]                                     @9:25
    return t.2                                          @9:17
if.end:
    t.3 = sub n, 1                                      @10:25
    rest.1 = call largest(v, t.3)                       @10:12
    t.4 = sub n, 1                                      @11:13
    check_lower t.4                                     @11:10
    t.5 = load v[t.4]                                   @11:10
    branch gt t.5, rest.1 -> if.then.1, if.end.1        @11:18
if.then.1:
    t.6 = sub n, 1                                      @11:37
    check_lower t.6                                     @11:34
    t.7 = load v[t.6]                                   @11:34
    return t.7                                          @11:26
if.end.1:
    return rest.1                                       @12:5
}

function main() {                                       @15:6
    slot v[5]
    variable v: integer[5] lines 16 to 22
    variable i: integer lines 16 to 22
entry:
    jump while.body                                     @18:5
while.body:
    i.5 = phi while.body: i.2, entry: 0                 @18:22
    check_lower i.5                                     @18:22
    t = read integer                                    @18:28
    store v[i.5], t                                     @18:26
    i.2 = add i.5, 1                                    @18:43
    branch lt i.2, 5 -> while.body, while.end           @18:14
while.end:
    t.1 = call largest(v, 5)                            @19:12
    write line t.1                                      @19:5
    t.2 = load calls[0]                                 @20:18
    t.3 = div 100, t.2                                  @20:16
    write line t.3                                      @20:5
    t.4 = read integer                                  @21:14
    check_lower t.4                                     @21:13
    t.5 = load v[t.4]                                   @21:13
    write line t.5                                      @21:5
    return                                              @22:1
}
