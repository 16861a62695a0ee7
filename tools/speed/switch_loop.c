/* The yardstick for tm's engines: the classic machine as a textbook would simulate it, with one switch in one loop.
 * It reads only the well-formed files that cminus writes. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { HALT, IN, OUT, ADD, SUB, MUL, DIV, LD, ST, LDA, LDC, JLT, JLE, JGT, JGE, JEQ, JNE };
enum { PC = 7, CODE_WORDS = 1 << 20, DATA_WORDS = 1 << 24 };

static struct { int opcode, r, s, t, d; } code[CODE_WORDS];
static int data[DATA_WORDS], reg[8];

static void load(FILE* file) {
    static const char names[] = "HALTIN  OUT ADD SUB MUL DIV LD  ST  LDA LDC JLT JLE JGT JGE JEQ JNE ";
    char line[200], name[5] = "";
    for (int at, r, second, third; fgets(line, sizeof line, file);) {
        if (sscanf(line, "%d: %4c %d,%d%*c%d", &at, name, &r, &second, &third) != 5) continue;
        code[at].opcode = (int)(strstr(names, name) - names) / 4;
        code[at].r = r;
        if (code[at].opcode < LD) {
            code[at].s = second;
            code[at].t = third;
        } else {
            code[at].d = second;
            code[at].s = third;
        }
    }
}

/* Gives 0 after HALT, and 1 after a fault. */
static int run(void) {
    data[0] = DATA_WORDS - 1;
    for (long long steps = 1;; ++steps) {
        const unsigned pc = reg[PC]++;
        if (pc >= CODE_WORDS) return 1;
        int* const r = &reg[code[pc].r];
        const int s = reg[code[pc].s], t = reg[code[pc].t];
        const unsigned address = code[pc].d + s;
        switch (code[pc].opcode) {
            case HALT: fprintf(stderr, "steps: %lld\n", steps); return 0;
            case IN: if (scanf("%d", r) != 1) return 1; break;
            case OUT: printf("%d\n", *r); break;
            case ADD: *r = s + t; break;
            case SUB: *r = s - t; break;
            case MUL: *r = s * t; break;
            case DIV: if (t == 0) return 1; *r = t == -1 ? -s : s / t; break;
            case LD: if (address >= DATA_WORDS) return 1; *r = data[address]; break;
            case ST: if (address >= DATA_WORDS) return 1; data[address] = *r; break;
            case LDA: *r = address; break;
            case LDC: *r = code[pc].d; break;
            case JLT: if (*r < 0) reg[PC] = address; break;
            case JLE: if (*r <= 0) reg[PC] = address; break;
            case JGT: if (*r > 0) reg[PC] = address; break;
            case JGE: if (*r >= 0) reg[PC] = address; break;
            case JEQ: if (*r == 0) reg[PC] = address; break;
            case JNE: if (*r != 0) reg[PC] = address; break;
        }
    }
}

int main(int argc, char** argv) {
    FILE* file = argc == 2 ? fopen(argv[1], "r") : NULL;
    if (!file) return 2;
    load(file);
    return run();
}
