#include "load/siblings.h"

#include "base/file.h"
#include "base/limits.h"
#include "listing/common/library.h"
#include "listing/listing.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MOST_SIBLINGS = 24, MOST_NAMES = 400, LONGEST_NAME = 100 };

static const char NAME_LETTERS[] =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_";

static const char LIBRARY_HEADERS[] =
    "pthread.h semaphore.h stdatomic.h threads.h time.h signal.h sched.h string.h math.h stdio.h "
    "stdlib.h unistd.h assert.h errno.h";

typedef struct {
    Arena *arena;
    const char *folder; // empty, or with its last slash
    Table seen;
    Table homes; // the file of each C function; "" if there are several, or it is here already

    Buffer text;
    const char *names;
    int count;
} Search;

static void search_java(Search *s, const char *text);
static void search_c(Search *s, const char *text);

// What a file needs comes before it.
static void add(Search *s, const char *name, void (*search)(Search *, const char *)) {
    struct stat status;
    if (table_get(&s->seen, name) || s->seen.count == MOST_NAMES)
        return;
    table_set(&s->seen, s->arena, name, s);
    const char *path = arena_format(s->arena, "%s%s", s->folder, name);
    const Source *file =
        s->count < MOST_SIBLINGS && lstat(path, &status) == 0 && S_ISREG(status.st_mode)
            ? file_peek(s->arena, path)
            : NULL;
    if (!file)
        return;
    s->count++;
    search(s, file->text);
    if (s->text.length + (size_t)file->length > LIMIT_SOURCE_BYTES / 2)
        return;
    buffer_format(&s->text, "\n" FILE_NOTE "%s\n%s", name, file->text);
    s->names = s->names ? arena_format(s->arena, "%s, %s", s->names, name) : name;
}

// Past the comment or string that starts here, if one does.
static const char *skip_comment(const char *at) {
    const char *end = strncmp(at, "/*", 2) == 0 ? strstr(at + 2, "*/")
                      : *at == '"'              ? at + 1 + strcspn(at + 1, "\"\n")
                                                : NULL;
    if (strncmp(at, "//", 2) == 0 || strncmp(at, "import ", 7) == 0)
        return at + strcspn(at, "\n");
    return end && *end ? end + 1 : at;
}

// A name in lower case does only where it is declared, or where a file of that name lies beside.
static bool names_type(const Search *s, const char *at, size_t length, bool follows_class) {
    return (*at >= 'A' && *at <= 'Z') ||
           (at[length] == ' ' && strspn(at + length + 1, NAME_LETTERS) &&
            (follows_class ||
             file_is_regular(arena_format(s->arena, "%s%.*s.java", s->folder, (int)length, at))));
}

static void search_java(Search *s, const char *text) {
    for (int defining = 1; defining >= 0; defining--) {
        bool follows_class = false;
        for (const char *at = skip_comment(text); *at; at = skip_comment(at)) {
            size_t length = strspn(at, NAME_LETTERS);
            if (length && length < LONGEST_NAME && follows_class == defining &&
                s->seen.count < MOST_NAMES && names_type(s, at, length, follows_class)) {
                const char *name = arena_format(s->arena, "%.*s.java", (int)length, at);
                if (defining)
                    table_set(&s->seen, s->arena, name, s);
                else
                    add(s, name, search_java);
            }
            follows_class =
                length ? length == 5 && strncmp(at, "class", 5) == 0 : follows_class && *at == ' ';
            at += length ? length : *at != '\0';
        }
    }
}

// A header may lie one folder down, in the one that its #include names or in the usual one.
static void add_header_below(Search *s, const char *path, const char *name) {
    struct stat status;
    const char *folder =
        name == path ? "include" : arena_string(s->arena, path, (size_t)(name - path - 1));
    if (*folder && !strpbrk(folder, "./") &&
        !file_is_regular(arena_format(s->arena, "%s%s", s->folder, name)) &&
        lstat(arena_format(s->arena, "%s%s", s->folder, folder), &status) == 0 &&
        S_ISDIR(status.st_mode))
        add(s, arena_format(s->arena, "%s/%s", folder, name), search_c);
}

static void search_c(Search *s, const char *text) {
    for (const char *at = text; (at = strstr(at, "include")); at++) {
        const char *name = at + strlen("include") + strspn(at + strlen("include"), " \t");
        bool is_system = *name == '<';
        size_t length = *name == '"' || is_system ? strcspn(++name, "\">\n") : 0;
        if (!length || length > LONGEST_NAME || !name[length] || name[length] == '\n' ||
            at == text || !strchr("# \t", at[-1]))
            continue;
        const char *path = arena_string(s->arena, name, length), *slash = strrchr(path, '/');
        name = slash ? slash + 1 : path;
        // A header of the listing's own may stand in angle brackets, but does not hide the
        // library's.
        if (is_system && (slash || !strchr(name, '.') || word_in(name, LIBRARY_HEADERS) ||
                          !file_is_regular(arena_format(s->arena, "%s%s", s->folder, name))))
            continue;
        add(s, name, search_c);
        add_header_below(s, path, name);
        int stem = (int)strcspn(name, ".\"");
        add(s, arena_format(s->arena, "%.*s.c", stem, name), search_c);
        add(s, arena_format(s->arena, "%.*s.cpp", stem, name), search_c);
    }
}

static int compare_names(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

// The paths of the files that pass the test, by name. The list ends with NULL.
static const char **files_in(Arena *arena, const char *folder, bool (*passes)(const char *path)) {
    LIST_OF(const char *) paths = {0};
    DIR *entries = opendir(*folder ? folder : ".");
    for (const struct dirent *entry; entries && (entry = readdir(entries));) {
        const char *path =
            arena_format(arena, "%s%s%s", folder,
                         !*folder || folder[strlen(folder) - 1] == '/' ? "" : "/", entry->d_name);
        if (entry->d_name[0] != '.' && passes(path))
            LIST_ADD(paths, path);
    }
    if (entries)
        closedir(entries);
    LIST_ADD(paths, NULL);
    qsort(paths.items, paths.count - 1, sizeof *paths.items, compare_names);
    const char **list = arena_copy(arena, paths.items, paths.count, sizeof *list);
    free(paths.items);
    return list;
}

static bool is_java(const char *path) {
    const char *ending = strrchr(path, '.');
    return ending && word_in(ending, ".java") && file_is_regular(path);
}

static bool has_phrase(const char *text, const char *phrase) {
    const char *at = strstr(text, phrase);
    while (at && strspn(at + strlen(phrase), NAME_LETTERS))
        at = strstr(at + 1, phrase);
    return at != NULL;
}

// A class that is not public may lie in a file that is named for another.
static void add_hidden_classes(Search *s, const char *text) {
    int looks = 0;
    for (const char *at = text; (at = strstr(at, "new ")) && looks < MOST_NAMES; at++) {
        int length = (int)strspn(at + strlen("new "), NAME_LETTERS);
        const char *class = arena_format(s->arena, "class %.*s", length, at + strlen("new "));
        if (!length || table_get(&s->seen, class) || has_phrase(text, class) ||
            has_phrase(buffer_text(&s->text), class) ||
            library_sort(class + strlen("class ")) != SORT_OBJECT || strstr(class, "Exception"))
            continue;
        table_set(&s->seen, s->arena, class, s);
        const char *home = NULL;
        int homes = 0;
        for (const char **path = files_in(s->arena, s->folder, is_java);
             *path && looks++ < MOST_NAMES; path++) {
            const Source *file = file_peek(s->arena, *path);
            if (file && has_phrase(file->text, arena_format(s->arena, "\n%s", class))) {
                home = *path;
                homes++;
            }
        }
        if (homes == 1)
            add(s, home + strlen(s->folder), search_java);
    }
}

// A class with no main() and no lock of its own is often one party to a protocol. The file whose
// main() makes it brings in the others; for a barrier, it shows how often that is used.
static void add_driver(Search *s, const char *own, const Source *source) {
    const char *text = source->text;
    bool is_thread = strstr(text, "void run(") && !strstr(text, "lock(") && !strstr(text, "Lock(");
    if (strstr(text, "main(") || strstr(text, "main (") ||
        (!is_thread && !name_has_barrier(own) && dialect_has_threads(source)))
        return;
    const char *making = arena_format(s->arena, "new %.*s", (int)strcspn(own, "."), own);
    int looks = 0;
    for (const char **path = files_in(s->arena, s->folder, is_java); *path && looks++ < MOST_NAMES;
         path++) {
        const Source *file = file_peek(s->arena, *path);
        if (file && strstr(file->text, "void main") && has_phrase(file->text, making)) {
            add(s, *path + strlen(s->folder), search_java);
            return;
        }
    }
}

static bool is_c(const char *path) {
    const char *ending = strrchr(path, '.');
    return ending && word_in(ending, ".c .cpp") && file_is_regular(path);
}

// The function that the line begins to define, if it starts in the margin and is no prototype.
static const char *function_defined(Arena *arena, const char *line) {
    size_t head = strcspn(line, "(=;\n"), length = strcspn(line, "\n"), name = head;
    while (name > 0 && strchr(NAME_LETTERS, line[name - 1]))
        name--;
    bool is_heading = line[head] == '(' && name > 0 && name < head && strchr(NAME_LETTERS, *line) &&
                      (memchr(line, '{', length) || !memchr(line, ';', length));
    return is_heading ? arena_string(arena, line + name, head - name) : NULL;
}

static void add_definitions(Arena *arena, const char *text, Table *homes, const char *path) {
    for (const char *line = text; *line; line += strcspn(line, "\n"), line += *line != '\0') {
        const char *name = function_defined(arena, line),
                   *home = name ? table_get(homes, name) : NULL;
        if (name)
            table_set(homes, arena, name, (void *)(home && home != path ? "" : path));
    }
}

static void search_calls(Search *s, const char *text) {
    search_c(s, text);
    for (const char *at = skip_comment(text); *at; at = skip_comment(at)) {
        size_t length = strspn(at, NAME_LETTERS);
        const char *name = length && at[length] == '(' && at > text && !strchr(".>", at[-1])
                               ? arena_string(s->arena, at, length)
                               : NULL,
                   *home = name ? table_get(&s->homes, name) : NULL;
        if (home && *home && library_function(name) == CALL_UNKNOWN && !name_is_placeholder(name))
            add(s, home + strlen(s->folder), search_calls);
        at += length ? length : *at != '\0';
    }
}

// A function that no header brings in may be defined by just one file that is no program itself.
static void add_linked_files(Search *s, const char *own, const char *text) {

    int looks = 0;
    add_definitions(s->arena, text, &s->homes, "");
    add_definitions(s->arena, buffer_text(&s->text), &s->homes, "");
    for (const char **path = files_in(s->arena, s->folder, is_c); *path && looks++ < MOST_NAMES;
         path++) {
        const Source *file =
            strcmp(*path + strlen(s->folder), own) != 0 ? file_peek(s->arena, *path) : NULL;
        if (file && !has_phrase(file->text, " main"))
            add_definitions(s->arena, file->text, &s->homes, *path);
    }
    search_calls(s, text);
}

static void search_nothing(Search *s, const char *text) {
    (void)s;
    (void)text;
}

// The program that includes a barrier's header shows how often the barrier is used.
static void add_c_driver(Search *s, const char *own, const char *text) {
    const char *header = arena_format(s->arena, "\"%.*s.h\"", (int)strcspn(own, "."), own),
               *driver = NULL;
    int looks = 0, drivers = 0;
    if (!name_has_barrier(own) || has_phrase(text, " main"))
        return;
    for (const char **path = files_in(s->arena, s->folder, is_c); *path && looks++ < MOST_NAMES;
         path++) {
        const Source *file = file_peek(s->arena, *path);
        if (file && has_phrase(file->text, " main") && strstr(file->text, header)) {
            driver = *path;
            drivers++;
        }
    }
    if (drivers == 1)
        add(s, driver + strlen(s->folder), search_nothing);
}

Source *siblings_add(Arena *arena, Source *source, Diagnostics *diagnostics) {
    const char *language = dialect_by_name(source), *slash = strrchr(source->name, '/'),
               *own = slash ? slash + 1 : source->name;
    if (!language || strstr(source->text, "\n" FILE_NOTE))
        return source;
    Search s = {.arena = arena,
                .folder = arena_string(arena, source->name, (size_t)(own - source->name))};
    table_set(&s.seen, arena, own, &s);
    (language[0] == 'J' ? search_java : search_c)(&s, source->text);
    if (language[0] == 'J') {
        add_hidden_classes(&s, source->text);
        add_driver(&s, own, source);
    } else if (is_c(source->name)) {
        add_linked_files(&s, own, source->text);
        add_c_driver(&s, own, source->text);
    }
    Source *whole =
        s.names ? source_new(arena, source->name,
                             arena_format(arena, "%s%s", source->text, buffer_text(&s.text)))
                : source;
    if (s.names)
        diagnostics_add(diagnostics, SEVERITY_NOTE, source, (Span){0, 0},
                        "read with %s, from the same folder; in a run, lines after %d are in %s",
                        s.names, source->line_count, s.count > 1 ? "those files" : "that file");
    buffer_free(&s.text);
    return whole;
}

extern const char *const java_collection[], *const java_semaphore[], *const java_stamped[],
                                                                         *const java_synchronizer[];

const char *siblings_stand_ins(Arena *arena, const char *text) {
    static const struct {
        const char *name;
        const char *needs, *signs; // the listing has this text, and one of these words
        const char *const *lines;
    } classes[] = {
        {"Collection.java", "", "List Queue Deque Stack Vector Map Set< Hashtable",
         java_collection},
        {"Semaphore.java", "new Semaphore",
         "availablePermits drainPermits hasQueuedThreads getQueueLength Semaphore(-",
         java_semaphore},
        {"AtomicStampedReference.java", "", "AtomicStampedReference", java_stamped},
        {"AbstractQueuedSynchronizer.java", "", "AbstractQueuedSynchronizer", java_synchronizer},
    };
    Buffer files = {0};
    char sign[WORD_BYTES];
    for (size_t k = 0; k < COUNT_OF(classes); k++) {
        bool is_mentioned = false;
        for (const char *rest = classes[k].signs; word_take(&rest, sign);)
            is_mentioned |= strstr(text, sign) != NULL;
        const char *own =
            arena_format(arena, "class %.*s ", (int)strcspn(classes[k].name, "."), classes[k].name);
        if (!is_mentioned || !strstr(text, classes[k].needs) || strstr(text, classes[k].lines[0]) ||
            strstr(text, own))
            continue;
        buffer_format(&files, "\n" FILE_NOTE "%s\n", classes[k].name);
        for (const char *const *line = classes[k].lines; *line; line++)
            buffer_format(&files, "%s\n", *line);
    }
    const char *all = arena_string(arena, buffer_text(&files), files.length);
    buffer_free(&files);
    return all;
}

static bool has_something_to_check(const char *path) {
    const char *ending = strrchr(path, '.');
    if (!ending || !word_in(ending, ".alg .java .c .h .cc .cpp .hpp .txt") ||
        !file_is_regular(path))
        return false;
    Arena arena = {0};
    const Source *source = file_peek(&arena, path);
    bool has = word_in(ending, ".alg") ||
               (source && (dialect_by_name(source) || dialect_recognise(source)) &&
                dialect_has_threads(source));
    arena_free(&arena);
    return has;
}

const char **siblings_in_folder(Arena *arena, const char *folder) {
    return files_in(arena, folder, has_something_to_check);
}
