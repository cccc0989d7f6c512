// Semaphores, mutexes and conditions as Promela statements.
#include "export/promela/promela.h"

static const char *in_order(const Translation *t) {
    return t->shared.waking == WAKING_FIFO ? "true" : "false";
}

static void block_unless(const Translation *t, const char *test) {
    bool ends_doorway = true;
    for (int k = 0; k < t->model->program->thread_count; k++) {
        const ThreadCode *thread = &t->model->program->threads[k];
        ends_doorway &=
            !(thread->has_doorway_block && t->pc >= thread->entry && t->pc < thread->end);
    }
    model_line(t->model, "if :: !%s -> fall_asleep((%s), %s)%s :: else fi;", test, register_key(t),
               in_order(t), ends_doorway ? "; end_doorway()" : "");
}

// `result` says whether it got the semaphore or mutex.
static void block_or_tell(const Translation *t) {
    if (t->to)
        model_line(t->model, "%s = result;", t->to);
    else
        block_unless(t, "result");
}

// How many holds the picked thread asked for depends on where it sleeps.
static void hand_over_mutex(const Translation *t) {
    Model *model = t->model;
    model_line(model, "    %s = held(picked, 1);", t->reg);
    for (int pc = 0; pc < t->code->length; pc++) {
        const Instruction *at = &t->code->instructions[pc];
        if (model->sites[pc] && at->opcode == OP_ACQUIRE && at->a.kind == OPERAND_SLOT &&
            at->shared == t->instruction->shared)
            model_line(model, "    if :: pc[picked] == %d -> %s = held(picked, %s) :: else fi;",
                       pc + 1, t->reg, operand_of(model, at->a, "picked"));
    }
}

// A thread that must try again goes back to the event that blocked it, and stays there.
static void wake_one(const Translation *t, const char *test) {
    Model *model = t->model;
    model_line(model, "pick_sleeper((%s), %s);", register_key(t), in_order(t));
    model_line(model, "if :: picked < N && %s ->", test);
    model_line(model, "    wake(picked);");
    if (t->shared.waking == WAKING_BARGING)
        model_line(model, "    pc[picked]--; woken = woken & ~(1 << picked);");
    else if (t->shared.type == TYPE_SEMAPHORE)
        model_line(model, "    %s--;%s", t->reg,
                   model_has(model, FEATURE_CHANGES) ? " changed = true;" : "");
    else if (t->shared.type == TYPE_MUTEX)
        hand_over_mutex(t);
    model_line(model, "    skip :: else fi;");
}

static void take_mutex(const Translation *t) {
    Model *model = t->model;
    const char *m = t->reg;
    model_line(model, "result = (%s == 0 || (%d && holder(%s) == i));", m, t->shared.is_reentrant,
               m);
    model_line(model, "longest = holds(%s) + %s; need(!result || longest <= MOST_HOLDS, fault);", m,
               t->a);
    model_line(model, "%s = (result -> held(i, longest) : %s);", m, m);
    block_or_tell(t);
}

static void give_up_mutex(const Translation *t) {
    Model *model = t->model;
    const char *m = t->reg;
    model_line(model, "need(holder(%s) == i, fault); result = holds(%s);", m, m);
    if (t->instruction->opcode == OP_SET_ASIDE)
        model_line(
            model,
            "asleep[i] = true; waits_on[i] = longest; rank[i] = picked; %s = 0; %s = result;", m,
            t->to);
    else
        model_line(model, "result--; %s = held(i, result);", m);
    wake_one(t, arena_format(&model->arena, "%s == 0", m));
}

void model_add_sync(const Translation *t) {
    Model *model = t->model;
    switch (t->instruction->opcode) {
    case OP_P:
    case OP_TRY_P:
        model_line(model, "result = (%s > 0); %s = %s - result;", t->reg, t->reg, t->reg);
        block_or_tell(t);
        break;
    case OP_V:
        model_line(model, t->shared.is_binary ? "%s = 1;" : "need(%s < MOST, fault); %s++;", t->reg,
                   t->reg);
        wake_one(t, "true");
        break;
    case OP_ACQUIRE:
    case OP_TRY_ACQUIRE: take_mutex(t); break;
    case OP_RELEASE:
    case OP_SET_ASIDE: give_up_mutex(t); break;
    case OP_AWAIT_SIGNAL: block_unless(t, "false"); break;
    case OP_SIGNAL: wake_one(t, "true"); break;
    case OP_BROADCAST: model_line(model, "futex_wake((%s), N);", register_key(t)); break;
    case ANY_NON_EVENT:
    case ANY_BASIC:
    case ANY_UPDATE:
    case ANY_SYSTEM: break;
    }
}
