// Tanenbaum gives his locks in assembly, which has its own signs for comments and numbers.
#include "listing/scan/scan.h"

#include <string.h>

// Whether some line has one of these words where an instruction stands: first, or after a label.
static bool has_instruction(const char *text, const char *mnemonics) {
    for (const char *at = text; *at; at += *at != '\0') {
        char word[WORD_BYTES] = "";
        at += strspn(at, " \t0123456789.");
        size_t length = strcspn(at, " \t\n:");
        memcpy(word, at, length < sizeof word ? length : 0);
        at += length;
        if (*at == ':')
            continue;
        if (name_in(word, mnemonics) && !strpbrk(word, "(=;") && !strchr("(=", at[strspn(at, " ")]))
            return true;
        at += strcspn(at, "\n");
    }
    return false;
}

void scan_assembly(Paste *paste, char *text) {
    paste->is_assembly = !strchr(text, '{') && has_instruction(text, "tsl ts xchg cmp") &&
                         has_instruction(text, "je jz jze jne jnz bz bnz beqz bnez");
    for (char *at = text; paste->is_assembly && *at; at++) {
        bool marks_number = strchr("#$", *at) && at[1] >= '0' && at[1] <= '9';
        if (marks_number)
            *at = ' ';
        else if (strchr("|;!#", *at))
            memset(at, ' ', strcspn(at, "\n"));
    }
}
