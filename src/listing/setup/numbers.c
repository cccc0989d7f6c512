// Arithmetic. Beside each number a formula in n is kept, where there is one, so that the program
// can be printed for any number of threads.
#include "lang/code.h"
#include "listing/setup/heap.h"

#include <math.h>
#include <string.h>

enum { LARGEST_FORMULA = 24 };

static Node *formula_of(Paste *paste, Datum datum, Span span) {
    return datum.formula ? make_copy(paste->arena, datum.formula)
                         : make_number(paste->arena, (int32_t)datum.number, span);
}

static double real_arithmetic(Operator op, double a, double b) {
    const double results[OPERATOR_COUNT] = {
        [OPERATOR_NEGATE] = -a,
        [OPERATOR_NOT] = a == 0,
        [OPERATOR_ADD] = a + b,
        [OPERATOR_SUBTRACT] = a - b,
        [OPERATOR_MULTIPLY] = a * b,
        [OPERATOR_DIVIDE] = b == 0 ? NAN : a / b,
        [OPERATOR_LESS] = a<b, [OPERATOR_LESS_EQUAL] = a <= b, [OPERATOR_GREATER] = a> b,
        [OPERATOR_GREATER_EQUAL] = a >= b,
        [OPERATOR_EQUAL] = a == b,
        [OPERATOR_NOT_EQUAL] = a != b};
    return results[op];
}

static bool fits(double number) {
    return number >= INT32_MIN && number <= INT32_MAX;
}

Datum datum_compute(Paste *paste, Operator op, Datum a, Datum b, Span span) {
    bool is_real = a.kind == DATUM_REAL || b.kind == DATUM_REAL,
         is_truth = operator_compares(op) || op == OPERATOR_NOT;
    Datum result = {is_truth  ? DATUM_TRUTH
                    : is_real ? DATUM_REAL
                              : DATUM_NUMBER,
                    .is_pinned = a.is_pinned || b.is_pinned, .size = a.size + b.size + 1};
    int32_t whole = 0;
    if (!is_real && (!fits(a.number) || !fits(b.number)))
        return datum_unknown("this does not fit in 32 bits");
    Fault fault =
        is_real ? FAULT_NONE : operator_apply(op, (int32_t)a.number, (int32_t)b.number, &whole);
    if (fault)
        return datum_unknown(arena_format(paste->arena, "%s, on line %d, before the threads start",
                                          fault_text(fault), paste_line(paste, span)));
    result.number = is_real ? real_arithmetic(op, a.number, b.number) : whole;
    if (!a.formula && !b.formula)
        result.size = 0;
    else if (is_real || result.is_pinned || result.size > LARGEST_FORMULA)
        result = (Datum){result.kind, result.number, .is_pinned = true};
    else if (op == OPERATOR_MULTIPLY &&
             ((!a.formula && a.number == 1) || (!b.formula && b.number == 1)))
        result.formula = a.formula ? a.formula : b.formula;
    else if (op == OPERATOR_ADD && b.number == 1 && !b.formula &&
             a.formula->op == OPERATOR_SUBTRACT && a.formula->right->kind == NODE_NUMBER &&
             a.formula->right->value == 1)
        result.formula = a.formula->left;
    else
        result.formula = make_binary(paste->arena, op, formula_of(paste, a, span),
                                     op < OPERATOR_OR ? NULL : formula_of(paste, b, span), span);
    return result;
}

// Java's functions on an int's bits; false if `name` is none of them.
static bool count_bits(const char *name, double number, double *result) {
    uint32_t bits = fits(number) ? (uint32_t)(int32_t)number : 0;
    int leading = bits ? __builtin_clz(bits) : 32;
    if (word_in(name, "numberOfLeadingZeros"))
        *result = leading;
    else if (word_in(name, "numberOfTrailingZeros"))
        *result = bits ? __builtin_ctz(bits) : 32;
    else if (word_in(name, "highestOneBit"))
        *result = bits ? (int32_t)(UINT32_C(0x80000000) >> leading) : 0;
    else if (word_in(name, "bitCount"))
        *result = __builtin_popcount(bits);
    else
        return false;
    return true;
}

Datum datum_function(const char *name, Datum a, Datum b) {
    static const struct {
        const char *name;
        double (*function)(double);
    } functions[] = {{"log", log},   {"log2", log2},   {"log10", log10},
                     {"ceil", ceil}, {"floor", floor}, {"round", round},
                     {"sqrt", sqrt}, {"abs", fabs},    {"trunc", trunc}};
    Datum result = {word_in(name, "trunc") ? DATUM_NUMBER
                    : word_in(name, "abs") ? a.kind
                                           : DATUM_REAL,
                    word_in(name, "pow")    ? pow(a.number, b.number)
                    : word_in(name, "real") ? a.number
                                            : NAN,
                    .is_pinned = datum_varies(a) || datum_varies(b)};
    for (size_t k = 0; k < COUNT_OF(functions); k++)
        if (strcmp(name, functions[k].name) == 0)
            result.number = functions[k].function(a.number);
    if (word_in(name, "floorDiv floorMod") && b.number != 0) {
        result.kind = DATUM_NUMBER;
        result.number = floor(a.number / b.number);
        result.number =
            word_in(name, "floorMod") ? a.number - result.number * b.number : result.number;
    }
    if (count_bits(name, a.number, &result.number))
        result.kind = DATUM_NUMBER;
    if (library_function(name) == CALL_EXTREME)
        result = (Datum){
            a.kind, (a.number > b.number) == name_has(name, "max maximum") ? a.number : b.number,
            .is_pinned = result.is_pinned};
    return result;
}
