#include "cli/report/verdicts.h"

#include "base/text.h"
#include "check/explain.h"
#include "cli/output.h"
#include "cli/report/counterexample.h"

#include <string.h>

enum { NAME_WIDTH = 17, VERDICT_WIDTH = 10 };

// Text goes out through here, so that the lines left on the screen are known.
typedef struct {
    const Options *options;
    PageSize size;
    int lines;
    Buffer text;
} Page;

static void flush(Page *page, Style style) {
    page->lines += text_line_count(buffer_text(&page->text));
    output_text(page->options, style, buffer_text(&page->text));
    buffer_clear(&page->text);
}

static void print_paragraph(Page *page, Style style, Buffer *paragraph) {
    if (paragraph->length)
        text_add_wrapped(&page->text, buffer_text(paragraph), "", page->size.columns);
    flush(page, style);
    buffer_clear(paragraph);
}

static void print_verdict(Page *page, Verdict verdict, int width) {
    static const Style styles[] = {STYLE_GOOD, STYLE_BAD, STYLE_CAUTION, STYLE_CAUTION};
    flush(page, STYLE_PLAIN);
    text_add_padded(&page->text, verdict_name(verdict), width);
    flush(page, styles[verdict]);
}

static bool is_violated(const Report *report, Property property) {
    return report->findings[property].verdict == VERDICT_VIOLATED;
}

static bool has_verdict(const Report *report, Verdict verdict) {
    for (Property property = 0; property < PROPERTY_COUNT; property++)
        if ((report->checked & PROPERTY_BIT(property)) &&
            report->findings[property].verdict == verdict)
            return true;
    return false;
}

Property verdicts_worst(const Report *report) {
    Property property = 0;
    while (property < PROPERTY_COUNT && !is_violated(report, property))
        property++;
    return property;
}

static void add_assumptions(const Program *program, Buffer *out) {
    const Settings *settings = &program->settings;
    buffer_format(out, "%s: %d thread%s, %s", program->title, program->thread_count,
                  plural((size_t)program->thread_count), memory_model_title(settings->memory));
    if (program->stated_rounds && settings->rounds == program->stated_rounds)
        buffer_format(out, ", %d round%s", settings->rounds, plural((size_t)settings->rounds));
    if (settings->scheduler != SCHEDULER_ANY)
        buffer_format(out, ", %s scheduler", scheduler_name(settings->scheduler));
    if (settings->semaphores)
        buffer_format(out, ", semaphores %s", waking_name(settings->semaphores));
    if (program->wakes_spuriously)
        buffer_add(out, ", spurious wake-ups");
    if (program->capacity > 1 && (!program->has_readers || property_counts_occupants(program)))
        buffer_format(out, ", capacity %d", program->capacity);
    for (int k = 0; k < settings->parameter_count; k++)
        buffer_format(out, ", %s=%d", settings->parameters[k].name, settings->parameters[k].value);
    if (program->deadline_count)
        buffer_add(out, settings->ignore_deadlines ? ", deadlines ignored" : ", deadlines kept");
}

static void print_heading(Page *page, const Program *program, const Report *report) {
    Buffer assumptions = {0}, rest = {0};
    add_assumptions(program, &assumptions);
    PropertySet use_doorway = PROPERTY_BIT(PROPERTY_FCFS) | PROPERTY_BIT(PROPERTY_BOUNDED_WAITING);
    if ((report->checked & use_doorway) && report->doorway.length)
        buffer_format(&rest, "doorway %s, ", buffer_text(&report->doorway));
    text_add_count(&rest, report->states);
    buffer_add(&rest, report->states == 1 ? " state" : " states");

    // A heading of two lines breaks here, rather than wherever the first is full.
    int width = text_width(buffer_text(&assumptions)), more = text_width(buffer_text(&rest)) + 2;
    buffer_add(&assumptions, ",");
    if (width < page->size.columns && width + more > page->size.columns)
        print_paragraph(page, STYLE_STRONG, &assumptions);
    buffer_format(&assumptions, "%s%s", assumptions.length ? " " : "", buffer_text(&rest));
    print_paragraph(page, STYLE_STRONG, &assumptions);
    buffer_free(&assumptions);
    buffer_free(&rest);
}

static void add_limits(const Report *report, Buffer *out) {
    static const char *const remedies[] = {
        [STOP_MEMORY] = " Try a larger --max-memory, or fewer threads.",
        [STOP_TIMEOUT] = " Try a longer --timeout, or fewer threads.",
        [STOP_CANCELLED] = ""};
    if (has_verdict(report, VERDICT_BOUNDED))
        buffer_format(out, "Bounded is no proof. The search was limited to: %s.",
                      buffer_text(&report->bound));
    if (report->stopped == STOP_NONE)
        return;
    buffer_format(out, "%sThe search was stopped; it had covered every run of up to %zu moves.%s",
                  out->length ? " " : "", report->depth, remedies[report->stopped]);
}

// Many broken locks need a third thread to show it. A listing's two may only be a guess, so that is
// worth saying even if it is not first come, first served.
static bool deserves_third_thread(const Program *program, const Report *report) {
    if (program->thread_count != 2 ||
        verdicts_worst(report) < (program->dialect ? PROPERTY_FCFS : PROPERTY_COUNT) ||
        report->never_critical || report->stopped ||
        !(program->has_critical || program->shape == SHAPE_BARRIER))
        return false;
    Settings settings = program->settings;
    Diagnostics diagnostics = {0};
    settings.threads = 3;
    Program *larger = program_load(program->source, &settings, &diagnostics);
    State *start = larger ? machine_start(larger) : NULL;
    bool runs = start && !property_violations(start);
    state_free(start);
    program_free(larger);
    diagnostics_free(&diagnostics);
    return runs;
}

// Returns whether it was told in full.
static bool print_counterexample(Page *page, const Program *program, const Report *report,
                                 Property property, int height) {
    Script script = explain_counterexample(program, &report->findings[property], property);
    buffer_format(&page->text, "\nHow %s is violated:\n", property_name(property));
    flush(page, STYLE_STRONG);
    bool whole = counterexample_format(program, &script, page->size.columns, height, &page->text);
    flush(page, STYLE_PLAIN);
    script_free(&script);
    return whole;
}

static void print_counterexamples(Page *page, const Program *program, const Report *report,
                                  int lines_after) {
    enum { HEADING_AND_ADVICE = 3 };
    Property worst = verdicts_worst(report);
    if (page->options->check.properties) {
        for (Property property = worst; property < PROPERTY_COUNT; property++)
            if (is_violated(report, property))
                print_counterexample(page, program, report, property, 0);
    } else if (worst < PROPERTY_COUNT) {
        int height = page->size.lines - page->lines - lines_after - HEADING_AND_ADVICE;
        if (!print_counterexample(page, program, report, worst, height > 1 ? height : 1))
            buffer_format(&page->text, "Every move: --property %s. ", property_name(worst));
        if (!page->options->save)
            buffer_add(&page->text, "To step through it: --save FILE.scn");
        buffer_add(&page->text, page->text.length ? "\n" : "");
    }
}

static void print_invariants(Page *page, const Program *program, const Report *report) {
    enum { TEXT_COLUMN = 2 + NAME_WIDTH + VERDICT_WIDTH };
    Buffer text = {0}, wrapped = {0}, indent = {0};
    buffer_repeat(&indent, " ", TEXT_COLUMN);
    for (int k = 0; report->invariants && k < program->invariant_count; k++) {
        buffer_format(&page->text, "    %-*s", NAME_WIDTH - 2, "invariant");
        print_verdict(page, report->invariants[k], VERDICT_WIDTH);
        explain_invariant(&program->invariants[k], &text);
        text_add_wrapped(&wrapped, buffer_text(&text), buffer_text(&indent), page->size.columns);
        buffer_add(&page->text, buffer_text(&wrapped) + TEXT_COLUMN);
        buffer_clear(&text);
        buffer_clear(&wrapped);
    }
    buffer_free(&text);
    buffer_free(&wrapped);
    buffer_free(&indent);
}

void verdicts_print(const Options *options, const Program *program, const Report *report) {
    Page page = {.options = options, .size = output_page_size()};
    Buffer paragraph = {0};
    print_heading(&page, program, report);
    buffer_add(&paragraph, report->never_critical ? "Warning: " : "");
    explain_never_critical(program, report, &paragraph);
    print_paragraph(&page, STYLE_BAD, &paragraph);
    for (Property property = 0; property < PROPERTY_COUNT; property++) {
        if (!(report->checked & PROPERTY_BIT(property)))
            continue;
        buffer_format(&page.text, "  %-*s", NAME_WIDTH, property_name(property));
        print_verdict(&page, report->findings[property].verdict, VERDICT_WIDTH);
        explain_verdict(program, report, property, &page.text);
        buffer_add(&page.text, "\n");
        if (property == PROPERTY_ASSERTIONS)
            print_invariants(&page, program, report);
    }
    explain_endings(program, report, &paragraph);
    print_paragraph(&page, STYLE_PLAIN, &paragraph);
    explain_counters(report, &paragraph);
    print_paragraph(&page, STYLE_PLAIN, &paragraph);
    add_limits(report, &paragraph);
    print_paragraph(&page, STYLE_PLAIN, &paragraph);

    bool suggests = deserves_third_thread(program, report);
    print_counterexamples(&page, program, report, suggests);
    if (suggests)
        buffer_add(&page.text, "Some faults show only with a third thread: try -n 3.\n");
    flush(&page, STYLE_PLAIN);
    buffer_free(&paragraph);
    buffer_free(&page.text);
}

void verdicts_add_json_moves(const Program *program, const char *key, const MoveList *moves,
                             Buffer *out) {
    Buffer move = {0};
    buffer_format(out, ", \"%s\": [", key);
    for (size_t k = 0; k < moves->count; k++) {
        move_write(program, moves->items[k], &move);
        buffer_add(out, k ? ", " : "");
        buffer_add_json(out, buffer_text(&move));
        buffer_clear(&move);
    }
    buffer_add(out, "]");
    buffer_free(&move);
}

static void add_json_invariants(const Program *program, const Report *report, Buffer *out) {
    Buffer text = {0};
    buffer_add(out, ", \"invariants\": [");
    for (int k = 0; k < program->invariant_count; k++) {
        explain_invariant(&program->invariants[k], &text);
        buffer_add(out, k ? ", {\"text\": " : "{\"text\": ");
        buffer_add_json(out, buffer_text(&text));
        buffer_format(out, ", \"verdict\": \"%s\"}", verdict_name(report->invariants[k]));
        buffer_clear(&text);
    }
    buffer_add(out, "]");
    buffer_free(&text);
}

static void add_json_finding(const Program *program, const Report *report, Property property,
                             Buffer *out) {
    static const char *const reasons[] = {"", "memory", "timeout", "interrupted"};
    const Finding *finding = &report->findings[property];
    buffer_format(out, "\"%s\": {\"verdict\": \"%s\"", property_name(property),
                  verdict_name(finding->verdict));
    if (finding->verdict == VERDICT_VIOLATED) {
        verdicts_add_json_moves(program, "schedule", &finding->schedule, out);
        if (!(PROPERTY_BIT(property) & PROPERTIES_SAFETY) && property != PROPERTY_FCFS)
            verdicts_add_json_moves(program, "loop", &finding->loop, out);
        if (finding->victim != NO_THREAD)
            buffer_format(out, ", \"thread\": %d", finding->victim);
    } else if (finding->verdict == VERDICT_BOUNDED) {
        buffer_add(out, ", \"bound\": ");
        buffer_add_json(out, buffer_text(&report->bound));
        if (report->drifting & PROPERTY_BIT(property))
            buffer_add(out, ", \"fails_with_growing_counters\": true");
    } else if (finding->verdict == VERDICT_UNKNOWN) {
        buffer_format(out, ", \"reason\": \"%s\"", reasons[report->stopped]);
    }
    if (property == PROPERTY_BOUNDED_WAITING && finding->verdict == VERDICT_VIOLATED)
        buffer_add(out, ", \"overtakes\": \"unbounded\"");
    else if (property == PROPERTY_BOUNDED_WAITING && finding->verdict != VERDICT_UNKNOWN)
        buffer_format(out, ", \"overtakes\": %d", report->overtakes);
    if (property == PROPERTY_ASSERTIONS && report->invariants)
        add_json_invariants(program, report, out);
    buffer_add(out, "}");
}

static void add_json_outcomes(const Program *program, const Report *report, Buffer *out) {
    const FinalValue *values = report->final_values.items;
    buffer_add(out, ", \"outcomes\": {");
    for (size_t k = 0; k < report->final_values.count; k++) {
        bool is_first = k == 0 || values[k].reg != values[k - 1].reg;
        if (is_first) {
            buffer_add(out, k ? "], " : "");
            buffer_add_json(out, program->registers[values[k].reg].name);
        }
        buffer_format(out, "%s%d", is_first ? ": [" : ", ", values[k].value);
    }
    buffer_format(out, "%s}, \"outcomes_complete\": %s", report->final_values.count ? "]" : "",
                  report->has_all_endings ? "true" : "false");
}

void verdicts_print_json(const char *file, const Program *program, const Report *report) {
    Buffer json = {0};
    output_json_head(file, program, &json);
    buffer_format(&json, ", \"states\": %zu, \"depth\": %zu, \"properties\": {", report->states,
                  report->depth);
    for (Property property = 0; property < PROPERTY_COUNT; property++) {
        if (report->checked & PROPERTY_BIT(property)) {
            add_json_finding(program, report, property, &json);
            buffer_add(&json, report->checked >> property > 1 ? ", " : "");
        }
    }
    buffer_add(&json, "}");
    if (report->has_endings)
        add_json_outcomes(program, report, &json);
    buffer_add(&json, ", \"never_critical\": [");
    for (int t = 0; t < program->thread_count; t++)
        if (report->never_critical & thread_bit(t))
            buffer_format(&json, "%d%s", t, report->never_critical >> t > 1 ? ", " : "");
    buffer_format(&json, "], \"unbounded_integers\": %s}\n",
                  report->is_abstract ? "true" : "false");
    output_data(buffer_text(&json));
    buffer_free(&json);
}

// The last column is not padded.
static int column_width(PropertySet columns, Property property, bool has_more) {
    int name = (int)strlen(property_name(property)) + 2;
    return columns >> property == 1 && !has_more ? 0 : name > VERDICT_WIDTH ? name : VERDICT_WIDTH;
}

static void print_row(Page *page, const VerdictRow *row, PropertySet columns) {
    const Report *report = &row->report;
    bool names_bound = has_verdict(report, VERDICT_BOUNDED);
    int shut_out = thread_set_size(report->never_critical);
    buffer_format(&page->text, "%d  ", row->threads);
    for (Property property = 0; property < PROPERTY_COUNT; property++) {
        int width = column_width(columns, property, names_bound || shut_out);
        if (report->checked & PROPERTY_BIT(property))
            print_verdict(page, report->findings[property].verdict, width);
        else if (columns & PROPERTY_BIT(property))
            text_add_padded(&page->text, "-", width);
    }
    if (shut_out) {
        flush(page, STYLE_PLAIN);
        buffer_format(&page->text, "%d thread%s never in the critical section%s", shut_out,
                      plural((size_t)shut_out), names_bound ? "; " : "");
        flush(page, STYLE_BAD);
    }
    for (Property property = 0; property < PROPERTY_COUNT; property++)
        if (report->drifting & PROPERTY_BIT(property))
            buffer_format(&page->text, "%s%s", property_name(property),
                          report->drifting >> property > 1 ? ", " : " can fail as counters grow; ");
    buffer_format(&page->text, "%s\n", names_bound ? buffer_text(&report->bound) : "");
}

void verdicts_print_table(const Options *options, const VerdictRow *rows, size_t count) {
    Page page = {.options = options};
    PropertySet columns = 0;
    int file_width = (int)strlen("file");
    bool legend = false;
    for (size_t k = 0; k < count; k++) {
        legend |= rows[k].is_guessed;
        columns |= rows[k].report.checked;
        file_width = text_width(rows[k].file) > file_width ? text_width(rows[k].file) : file_width;
    }
    buffer_format(&page.text, "%s%-*s  n  ", legend ? "  " : "", file_width, "file");
    for (Property property = 0; property < PROPERTY_COUNT; property++)
        if (columns & PROPERTY_BIT(property))
            text_add_padded(&page.text, property_name(property),
                            column_width(columns, property, false));
    buffer_add(&page.text, "\n");
    flush(&page, STYLE_STRONG);
    for (const VerdictRow *row = rows; row < rows + count; row++) {
        if (legend)
            buffer_add(&page.text, !row->is_guessed ? "  " : row->has_warning ? "! " : "? ");
        text_add_padded(&page.text, row->file, file_width + 2);
        if (row->threads)
            print_row(&page, row, columns);
        else
            buffer_add(&page.text, "-  error: not checked\n");
        flush(&page, STYLE_PLAIN);
    }
    if (legend)
        buffer_add(&page.text,
                   "? rests on guesses, which the notes above tell; ! has a warning too\n");
    flush(&page, STYLE_PLAIN);
    buffer_free(&page.text);
}
