/* What the tests of --link call. */
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

int64_t weigh(int64_t a, int64_t b, int64_t c, int64_t d, int64_t e, int64_t f, char g, bool h) {
    return a + 2 * b + 3 * c + 4 * d + 5 * e + 6 * f + 7L * g + 8L * h;
}

bool is_longer(const char* text, int64_t length) { return (int64_t)strlen(text) > length; }
char last_letter(const char* text) { return text[strlen(text) - 1]; }
const char* same_text(const char* text) { return text; }
const char* greeting(void) { return "hello"; }

void add_one(int64_t* numbers, int64_t count) {
    while (count-- > 0) ++numbers[count];
}

void capitalise(char* letters, bool* changed) {
    for (size_t i = 0; letters[i]; ++i) {
        changed[i] = letters[i] >= 'a';
        if (changed[i]) letters[i] = (char)(letters[i] - 'a' + 'A');
    }
}

void swap_texts(const char** texts) {
    const char* first = texts[0];
    texts[0] = texts[1];
    texts[1] = first;
}

float third_of_float(float x) { return x / 3; }

double scale_doubles(double* pair, double factor) {
    pair[0] *= factor;
    pair[1] *= factor;
    return 1 / factor;
}
