ssa 2
source "matrix.sy"
machine extended 32
entry main status
import getint(): integer from sysy
import getfloat(): real from sysy
import putfloat(real) from sysy
import putch(integer) from sysy
import putarray(integer, integer[]) from sysy
global grid[9]: integer[3][3] = 1, [3] = 0, 2, [6] = 16, 8 @5:5
global far[100]: integer[100] = 1                       @6:5

function trace(rows: ptr, n): i32 {                     @8:5
    variable rows: integer[][3] lines 8 to 16
    variable n: integer lines 8 to 16
    variable sum: integer lines 9 to 16
entry:
    sum = 0                                             @9:9
    jump while.test                                     @10:5
while.test:
    n.2 = phi entry: n, if.end: n.1                     @10:12
    sum.2 = phi entry: sum, if.end: sum.1               @10:12
    jump while.body                                     @10:12
while.body:
    n.1 = sub n.2, 1                                    @11:15
    branch lt n.1, 0 -> if.then, if.end                 @12:15
if.then:
    jump while.end                                      @12:20
while.end:
    return sum.2                                        @15:5
if.end:
    t = mul n.1, 3                                      @13:25
    t.1: ptr = add rows, t                              @13:25
    t.2 = load t.1[n.1]                                 @13:28
    sum.1 = add sum.2, t.2                              @13:19
    jump while.test                                     @10:5
}

function main(): i32 {                                  @18:5
    variable n: integer lines 19 to 24
entry:
    n = call_import getint()                            @19:13
    t: f32 = call_import getfloat()                     @20:14
    t.1: f32 = convert n                                @20:27
    t.2: f32 = mul t, t.1                               @20:25
    call_import putfloat(t.2)                           @20:5
    call_import putch(10)                               @21:5
    t.3 = mul 2, 3                                      @22:24
    t.4: ptr = add grid, t.3                            @22:24
    call_import putarray(3, t.4, -1)                    @22:5
    t.5 = call trace(grid, n)                           @23:12
    t.6 = mul t.5, 4                                    @23:27
    t.7 = load far[99]                                  @23:36
    t.8 = add t.6, t.7                                  @23:31
    return t.8                                          @23:5
}
