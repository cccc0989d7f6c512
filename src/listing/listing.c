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
} Job;

static void scan(Paste *paste) {
    scan_notes(paste);
    scan_listing(paste);
    scan_keywords(paste);
    scan_words(paste);
    scan_lines(paste);
    scan_definitions(paste);
    paste->language = recognise_language(paste);
    paste->is_excerpt =
        paste->language == LANGUAGE_PSEUDOCODE ||
        (paste->language == LANGUAGE_C && !paste->is_stated && !paste_has(paste, "include main"));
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

static Outline *understand(Job *job) {
    Paste *paste = &job->paste;
    scan(paste);
    paste_note(paste, "read as %s; 'mutexviz show' prints it as it was understood",
               language_names[paste->language]);
    scan_prose(paste);
    expand_macros(paste);
    scan_brackets(paste);
    Outline *outline = read_listing(paste);
    resolve_listing(paste, outline, job->settings, job->attempt, &job->plan);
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

// Where the number of threads was a guess that does not suit, as three does not suit a tree.
static void try_other_counts(Job *job) {
    const int counts[] = {2, job->capacity ? 3 : 4, job->capacity ? 4 : 3};
    for (size_t k = 0; k < COUNT_OF(counts) && job->plan.is_misfit && !job->settings->threads;
         k++) {
        Settings settings = *job->settings;
        settings.threads = counts[k];
        Job other = {.paste = {.arena = job->paste.arena, .source = job->paste.source},
                     .settings = &settings,
                     .attempt = job->attempt};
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

// If the whole program cannot be run, its lock or its threads' code may still be, with a warning.
Node *dialect_lower(Arena *arena, const Source *source, const Settings *settings,
                    Diagnostics *diagnostics) {
    Job jobs[ATTEMPT_BARE + 1], *whole = jobs, *job = whole;
    for (Attempt attempt = ATTEMPT_WHOLE; attempt <= ATTEMPT_BARE; attempt++) {
        jobs[attempt] = (Job){
            .paste = {.arena = arena, .source = source}, .settings = settings, .attempt = attempt};
        if (!job->unit && is_worth_trying(attempt, &whole->plan) &&
            paste_attempt(&jobs[attempt].paste, translate, &jobs[attempt]))
            job = &jobs[attempt];
    }
    if (job->unit)
        try_other_counts(job);
    if (job->attempt == ATTEMPT_PART)
        paste_warn(&job->paste, whole->paste.problem.span,
                   "the whole program cannot be run, so a fault in how it starts or uses the lock "
                   "would not show: %s",
                   whole->paste.problem.message);
    if (job->attempt == ATTEMPT_BARE)
        paste_warn(&job->paste, whole->paste.problem.span,
                   "the work in the critical section is left out, as it cannot be run and touches "
                   "nothing that a thread waits on: %s",
                   whole->paste.problem.message);
    if (job->unit)
        diagnostics_add_all(diagnostics, &job->paste.guesses);
    else
        paste_report(&job->paste, diagnostics, SEVERITY_ERROR, job->paste.problem.span,
                     job->paste.problem.message);
    for (size_t k = 0; k < COUNT_OF(jobs); k++)
        paste_free(&jobs[k].paste);
    return job->unit;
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
