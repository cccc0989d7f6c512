#include "listing/listing.h"

#include "listing/emit/emit.h"

static const char *const language_names[] = {"pseudocode", "C", "Java"};

typedef struct {
    Paste paste;
    const Settings *settings;
    Plan plan;
    Node *unit;
    Attempt attempt;
    int capacity;
    Obstacle *obstacles;
} Job;

static void scan(Paste *paste) {
    scan_notes(paste);
    scan_listing(paste);
    scan_keywords(paste);
    scan_flags(paste);
    scan_words(paste);
    scan_lines(paste);
    scan_definitions(paste);
    paste->language = recognise_language(paste);
    bool is_fragment = (!paste->is_stated && !paste_has(paste, "include")) ||
                       (paste_has(paste, "block") && paste_has(paste, "wakeup"));
    paste->is_excerpt = paste->language == LANGUAGE_PSEUDOCODE ||
                        (paste->language == LANGUAGE_C && is_fragment && !paste_has(paste, "main"));
}

const char *dialect_recognise(const Source *source) {
    Arena arena = {0};
    Paste paste = {.arena = &arena, .source = source};
    scan(&paste);
    const char *name = recognise_foreign(&paste) ? language_names[paste.language] : NULL;
    paste_free(&paste);
    arena_free(&arena);
    return name;
}

bool dialect_is_forgiving(const char *dialect) {
    return dialect == language_names[LANGUAGE_C] || dialect == language_names[LANGUAGE_JAVA];
}

static void check_language(Paste *paste) {
    const char *name = paste_has(paste, "func") && paste_has(paste, "int32 uint32 chan defer")
                           ? "Go"
                       : paste_has(paste, "fn") && paste_has(paste, "impl pub mut unsafe") ? "Rust"
                                                                                           : NULL;
    if (name && !paste->is_stated)
        paste_fail(paste, (Span){0, 0},
                   "this looks like %s; only Java, C, C++ and pseudocode are read", name);
}

static Outline *understand(Job *job) {
    Paste *paste = &job->paste;
    scan(paste);
    check_language(paste);
    paste_note(paste, "read as %s; 'mutexviz show' prints it as it was understood",
               language_names[paste->language]);
    scan_prose(paste);
    expand_macros(paste);
    scan_brackets(paste);
    Outline *outline = read_listing(paste);
    resolve_listing(paste, outline, job->settings, job->attempt, job->obstacles, &job->plan);
    return outline;
}

static void translate(void *context) {
    Job *job = context;
    Outline *outline = understand(job);
    Heap *heap = run_setup(&job->paste, outline, job->settings, &job->plan);
    Model *model = build_model(&job->paste, outline, &job->plan, heap);
    slice_model(model);
    job->capacity = job->plan.is_table ? 0 : model->capacity;
    bool is_tree_barrier =
        job->plan.kind == PLAN_ROUTINES && !model->has_critical && model->has_recursion;
    job->plan.is_misfit |=
        job->capacity >= job->plan.threads || (is_tree_barrier && job->plan.threads == 2);
    job->unit = emit_unit(model);
}

static bool is_worth_trying(Attempt attempt, const Plan *whole) {
    switch (attempt) {
    case ATTEMPT_WHOLE: return true;
    case ATTEMPT_MARKS: return whole->kind == PLAN_DRIVER && whole->entries;
    case ATTEMPT_PART:
        return whole->kind == PLAN_DRIVER && (whole->has_critical || whole->has_semaphore);
    case ATTEMPT_INPUT: return whole->main || whole->root_count;
    case ATTEMPT_BARE: return whole->has_critical && whole->kind != PLAN_ROUTINES;
    }
    return false;
}

// The same job, not yet begun.
static Job again(const Job *job) {
    return (Job){.paste = {.arena = job->paste.arena,
                           .source = job->paste.source,
                           .keeps_readers_whole = job->paste.keeps_readers_whole},
                 .settings = job->settings,
                 .attempt = job->attempt,
                 .obstacles = job->obstacles};
}

// Where the number of threads was a guess that does not suit, as three does not suit a tree.
static void try_other_counts(Job *job) {
    const int counts[] = {2, job->capacity ? 3 : 4, job->capacity ? 4 : 3};
    for (size_t k = 0; k < COUNT_OF(counts) && job->plan.is_misfit && !job->settings->threads;
         k++) {
        Settings settings = *job->settings;
        settings.threads = counts[k];
        Job other = again(job);
        other.settings = &settings;
        if (!paste_attempt(&other.paste, translate, &other) || other.plan.is_misfit) {
            paste_free(&other.paste);
            continue;
        }
        paste_note(&other.paste, "%d threads are run, as %d do not suit this listing", counts[k],
                   job->plan.threads);
        paste_free(&job->paste);
        other.settings = job->settings;
        *job = other;
    }
}

// With `skips`, each statement at which it fails is left out, until one of them matters.
static bool run_job(Job *job, bool skips) {
    enum { MOST_OBSTACLES = 24 };
    Obstacle **end = &job->obstacles;
    const char *last = NULL;
    for (int k = 0; !paste_attempt(&job->paste, translate, job); k++) {
        Problem problem = job->paste.problem;
        if (!skips || k == MOST_OBSTACLES || job->paste.passed_limit || problem.message == last)
            return false;
        last = problem.message;
        *end = arena_copy(job->paste.arena, &(Obstacle){problem, NULL}, 1, sizeof(Obstacle));
        end = &(*end)->next;
        paste_free(&job->paste);
        *job = again(job);
    }
    return true;
}

// A book's excerpt has nothing to spare, and nor has a program that is run for its final values.
static bool may_skip(const Job *whole) {
    return !whole->paste.is_excerpt &&
           (whole->plan.has_critical || whole->plan.kind == PLAN_ROUTINES);
}

// If the whole program cannot be run, its lock or its threads' code may still be, with a warning.
// `whole` is left as the first attempt that succeeds, or else as its own failure.
static void try_attempts(Job *whole) {
    static const struct {
        Attempt attempt;
        bool skips;
    } order[] = {{ATTEMPT_MARKS, false}, {ATTEMPT_WHOLE, true}, {ATTEMPT_PART, false},
                 {ATTEMPT_INPUT, false}, {ATTEMPT_BARE, false}, {ATTEMPT_MARKS, true},
                 {ATTEMPT_PART, true},   {ATTEMPT_INPUT, true}, {ATTEMPT_BARE, true}};
    if (run_job(whole, false))
        return;
    for (size_t k = 0; k < COUNT_OF(order); k++) {
        Job job = again(whole);
        job.attempt = order[k].attempt;
        if ((order[k].skips && !may_skip(whole)) || !is_worth_trying(job.attempt, &whole->plan) ||
            !run_job(&job, order[k].skips)) {
            paste_free(&job.paste);
            continue;
        }
        job.paste.problem = whole->paste.problem;
        paste_free(&whole->paste);
        *whole = job;
        return;
    }
}

Node *dialect_lower(Arena *arena, const Source *source, const Settings *settings,
                    Diagnostics *diagnostics) {
    Job job = {.paste = {.arena = arena, .source = source}, .settings = settings};
    try_attempts(&job);
    if (!job.unit && job.paste.has_cut_readers) {
        paste_free(&job.paste);
        job = again(&job);
        job.paste.keeps_readers_whole = true;
        try_attempts(&job);
    }
    Problem problem = job.paste.problem;
    if (job.unit)
        try_other_counts(&job);
    if (job.attempt == ATTEMPT_PART)
        paste_warn(&job.paste, problem.span,
                   "the whole program cannot be run, so a fault in how it starts or uses the lock "
                   "would not show: %s",
                   problem.message);
    if (job.attempt == ATTEMPT_BARE)
        paste_warn(&job.paste, problem.span,
                   "the work in the critical section is left out, as it cannot be run and touches "
                   "nothing that a thread waits on: %s",
                   problem.message);
    if (job.unit)
        diagnostics_add_all(diagnostics, &job.paste.guesses);
    else
        paste_report(&job.paste, diagnostics, SEVERITY_ERROR, problem.span, problem.message);
    paste_free(&job.paste);
    return job.unit;
}

static void only_understand(void *job) {
    understand(job);
}

bool dialect_has_threads(const Source *source) {
    Arena arena = {0};
    Job job = {.paste = {.arena = &arena, .source = source}, .settings = &(Settings){0}};
    paste_attempt(&job.paste, only_understand, &job);
    paste_free(&job.paste);
    arena_free(&arena);
    return !job.paste.is_idle;
}
