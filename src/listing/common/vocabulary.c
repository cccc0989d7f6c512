#include "listing/common/vocabulary.h"

#include "base/suggest.h"
#include "listing/common/glossary.h"

#include <stdio.h>
#include <string.h>

// These ignore the locale, so that a listing means the same everywhere.
static bool is_upper(char c) {
    return c >= 'A' && c <= 'Z';
}

static bool is_lower(char c) {
    return (c >= 'a' && c <= 'z') || (c & 0x80);
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

bool word_take(const char **words, char word[WORD_BYTES]) {
    *words += strspn(*words, " ");
    size_t length = strcspn(*words, " "), kept = length < WORD_BYTES ? length : WORD_BYTES - 1;
    memcpy(word, *words, kept);
    word[kept] = '\0';
    *words += length;
    return length > 0;
}

bool word_in(const char *word, const char *words) {
    if (!*word)
        return false;
    for (const char *at = words; (at = strchr(at, *word)); at++) {
        if (at != words && at[-1] != ' ')
            continue;
        size_t length = strcspn(at, " ");
        if (strncmp(at, word, length) == 0 && !word[length])
            return true;
    }
    return false;
}

static bool starts_word(const char *at) {
    if (is_digit(at[0]) != is_digit(at[-1]))
        return true;
    return is_upper(at[0]) ? !is_upper(at[-1]) || is_lower(at[1])
                           : !is_digit(at[0]) && !is_upper(at[-1]) && !is_lower(at[-1]);
}

static Words split(const char *text, bool spaced) {
    Words words = {""};
    size_t length = 0;
    for (const char *at = text; *at; at++) {
        if (!is_upper(*at) && !is_lower(*at) && !is_digit(*at))
            continue;
        if (length + 3 > sizeof words.text)
            return (Words){""};
        if (spaced && length > 0 && starts_word(at))
            words.text[length++] = ' ';
        words.text[length++] = (char)(is_upper(*at) ? *at - 'A' + 'a' : *at);
    }
    return words;
}

Words words_of(const char *text) {
    return split(text, true);
}

Words words_joined(const char *text) {
    return split(text, false);
}

bool name_has(const char *name, const char *words) {
    Words parts = words_of(name);
    char word[WORD_BYTES];
    for (const char *rest = parts.text; word_take(&rest, word);)
        if (word_in(word, words))
            return true;
    return false;
}

bool name_in(const char *name, const char *names) {
    Words joined = words_joined(name);
    return word_in(joined.text, names);
}

// In any of its languages and misspellings.
static bool is_like_section(const char *word) {
    return strlen(word) >= strlen("secao") && strlen(word) <= strlen("secciones") &&
           word[0] == 's' && word[1] == 'e' && strchr("ckz", word[2]) &&
           !word_in(word, "second seconds secure security secret");
}

// Whether every word of the text is in one of the two sets, or is a number.
static bool has_only(const char *text, const char *words, const char *more) {
    Words parts = words_of(text);
    char word[WORD_BYTES];
    for (const char *rest = parts.text; word_take(&rest, word);)
        if (!is_digit(word[0]) && !word_in(word, words) && !word_in(word, more) &&
            !(is_like_section(word) && word_in("section", more)))
            return false;
    return parts.text[0] != '\0';
}

// An accented letter has become an x.
#define CRITICAL                                                                                   \
    "critical critial critcal crtical criticial critica crxtica critique kritischer crit cs cr "   \
    "criticalsection criticalregion csi "                                                          \
    "csj sc krytyczna kritik kritische kritisch kritickx"
#define REMAINDER                                                                                  \
    "non no nxo nao unkritischer noncritical noncrit ncs nsc remainder rem remaining reminder "    \
    "rest remander rs outside snc restante niekrytyczna"
#define BEGINNING "begin begins beginning start starts inicio inxcio inizio dxbut debut anfang"
#define ENTERING "enter enters entering entered entrar entra entrando entrou"
#define LEAVING "end ends leave leaves leaving left exiting exits exited fin fim fine ende"

static Phrase section_phrase(const char *text) {
    static const char *const fillers =
        "sexxo regiao regixo abschnitt section sec region "
        "de la da della des part zone area protocol code the of a an its my our own here "
        "goes go for to in inside into is are we can now this do execute executes executing "
        "ejecutar executar executa regixn zona bereich bxlge na en a el su sua "
        "perform run use access some work cycle stuff process thread program p q i j b c s pi pj "
        "one two uno dos um dois";
    if (!has_only(text,
                  CRITICAL " " REMAINDER " " BEGINNING " " ENTERING " " LEAVING
                           " entry exit trying pre post preprotocol postprotocol",
                  fillers))
        return PHRASE_NONE;
    if (name_has(text, REMAINDER))
        return name_has(text, LEAVING) ? PHRASE_NOTHING : PHRASE_REMAINDER;
    if (!name_has(text, CRITICAL) && !name_in(text, "cs"))
        return name_has(text, "entry trying pre preprotocol") ? PHRASE_ENTRY
               : name_has(text, "exit post postprotocol")     ? PHRASE_EXIT
                                                              : PHRASE_NONE;
    if (name_has(text, LEAVING " exit post"))
        return PHRASE_LEAVING;
    if (name_has(text, "entry trying pre"))
        return PHRASE_ENTRY;
    return name_has(text, ENTERING) ? PHRASE_ENTERING : PHRASE_CRITICAL;
}

// "chritical section"
static Words without_slips(const char *text) {
    Words parts = words_of(text), mended = {""};
    char word[WORD_BYTES];
    size_t length = 0;
    for (const char *rest = parts.text; word_take(&rest, word) && length < sizeof mended.text;) {
        Suggestion meant = {.typed = word};
        suggest_offer(&meant, "critical");
        suggest_offer(&meant, "section");
        suggest_offer(&meant, "remainder");
        length += (size_t)snprintf(mended.text + length, sizeof mended.text - length, "%s ",
                                   meant.best && meant.distance == 1 ? meant.best : word);
    }
    return mended;
}

Phrase phrase_of(const char *text) {
    if (name_in(text,
                "skip noop nop nothing donothing pass spin wait busywait busywaiting "
                "loop null nil idle relax keepwaiting justwait dowait dolocalwork criticalpoint"))
        return PHRASE_NOTHING;
    if (name_in(text, "entersection"))
        return PHRASE_ENTRY;
    return section_phrase(without_slips(in_english(text).text).text);
}

#define ROLES "producer consumer reader writer productor produtor consumidor lector escritor"

bool name_has_barrier(const char *name) {
    return name_has(name, "barrier barrera barreira barriere barriera bariera");
}

bool name_initialises(const char *name) {
    return name_has(
        name, "init initialize initialise initialization initialisation initalize initalise "
              "intialize intialization initilize inicializa inicializar initialisiere initialiser");
}

bool name_is_time(const char *name) {
    return name_has(name,
                    "timeout delay time millis mills milliseconds ms msecs nanos span patience");
}

bool name_has_role(const char *name) {
    return name_has(name, ROLES " philosopher filosofo");
}

Words process_named(const char *heading) {
    Words parts = words_of(in_english(heading).text), name = {""};
    char word[WORD_BYTES], letter = '\0', number[WORD_BYTES] = "";
    bool may_be_role = !strpbrk(parts.text, "0123456789") &&
                       has_only(parts.text, ROLES, "process thread code structure of the a for");
    for (const char *rest = parts.text; may_be_role && word_take(&rest, word);) {
        if (!word_in(word, ROLES))
            continue;
        if (name.text[0])
            return (Words){""};
        snprintf(name.text, sizeof name.text, "%c%s", word[0] - 'a' + 'A', word + 1);
    }
    if (name.text[0])
        return name;
    bool titled = false, is_thread = false;
    for (const char *rest = parts.text; word_take(&rest, word);) {
        if (word_in(word,
                    "process proc thread task processor cpu processo proceso processus prozess")) {
            titled = true;
            is_thread = word[0] == 't';
        } else if (word_in(word, "pi pj ti tj") && !letter) {
            letter = word[0];
            snprintf(number, sizeof number, "%s", word + 1);
        } else if ((word_in(word, "i j") || (is_digit(word[0]) && !word[1])) && !number[0]) {
            snprintf(number, sizeof number, "%s", word);
        } else if (!word[1] && !letter && !number[0] && !(word[0] == 's' && titled)) {
            letter = word[0];
        } else if (!word_in(
                       word,
                       "code program algorithm for of the structure executes method used by s")) {
            return name;
        }
    }
    bool is_numbered = (letter == 'p' || letter == 't') && number[0];
    if ((titled && (letter || number[0])) || is_numbered)
        snprintf(name.text, sizeof name.text, "%c%s", letter ? letter - 'a' + 'A' : "PT"[is_thread],
                 number);
    return name;
}

bool name_is_thread_count(const char *name) {
    static const char *const many = "threads processes procs processors workers tasks parties "
                                    "nthreads nprocs nproc numthreads numproc maxthreads procesos "
                                    "processos hilos hebras nprocesos nhilos";
    static const char *const one = "thread process proc processor worker thr th";
    static const char *const count = "n num number no nb nr count cnt total max amount";
    if (name_in(name, "n nthreads numthreads nthread nprocs nproc numproc nprocess maxthreads"))
        return true;
    if (name_has(name, many))
        return has_only(name, many, "n num number no nb nr count cnt total max amount of m k");
    return name_has(name, one) && name_has(name, count) &&
           has_only(name, one, "n num no nb nr count cnt total max amount number of") &&
           !name_is_thread_id(name);
}

bool name_is_thread_id(const char *name) {
    return name_in(name, "i me id self pid tid myid mypid mytid threadid processid procid "
                         "threadindex threadidx threadno threadnumber processno processnumber "
                         "mythreadid myindex rank myrank whoami thisthread currentthreadid");
}

bool name_is_p(const char *name) {
    return name_in(name, "p psem down wait semwait semwaitb");
}

bool name_is_v(const char *name) {
    return name_in(name, "v vsem up signal post semsignal semsignalb sempost");
}

bool name_has_limit(const char *name) {
    return name_has(name, "l") || (name_has(name, "k m") && name_has(name, "exclusion"));
}

bool name_has_semaphore(const char *name) {
    return name_has(name, "semaphore semaphor sem sema semaf semafor semaforo zem zemaphore");
}

bool name_is_other_id(const char *name) {
    return name_in(name,
                   "j other you them otherid otherthread otherprocess opponent rival peer him");
}

bool name_is_private(const char *name) {
    return name_is_other_id(name) ||
           name_has(name, "my mine local tmp temp key old prev pred myturn myticket myslot") ||
           name_in(name, "k l index idx rv ret result keyi r0 r1 r2 r3 reg");
}
