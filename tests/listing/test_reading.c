// How single constructs are understood, what is said about them, and what is refused.
#include "lang/syntax/print.h"
#include "load/builtin.h"
#include "support/support.h"

#include <string.h>

#define JAVA(fields, entry) "class L { " fields " void lock() { " entry " } void unlock() {} }"
#define C(globals, entry) "#include <x.h>\n" globals "\nvoid lock() { " entry " } void unlock() {}"
#define STAMPS(entry)                                                                              \
    JAVA("class S { int a, b; S(int v) { a = v; } int sum() { return a + b; } } S[] s = new "      \
         "S[] {new S(0), new S(0)}; int x;",                                                       \
         entry)
#define WORKER(test)                                                                               \
    "class W extends Thread { static volatile boolean running, t; static int c; public void "      \
    "run() { while (" test ") { while (t); t = true; c++; t = false; } } }"
#define GRID(entry)                                                                                \
    JAVA("class P { int[] f = new int[2]; } int x; P[][] g = new P[2][3]; L() { for (int r = 0; "  \
         "r < 2; r++) for (int c = 0; c < 3; c++) g[r][c] = new P(); }",                           \
         entry)
#define DOORS(k) "void lock" #k "() { while (x > " #k "); } void unlock" #k "() { x = " #k "; } "
#define ROUND(entry) entry "\ncritical section\n"

typedef struct {
    const char *listing, *expected;
} Case;

static void squeeze(const char *text, Buffer *out) {
    for (const char *at = text; *at; at++)
        if (!strchr(" \n", *at) || !strchr(" \n", at[1]))
            buffer_add_bytes(out, *at == '\n' ? " " : at, 1);
}

// The notes and warnings, and then the program as it was understood, on one line.
static void understand(const char *listing, Buffer *out) {
    Arena arena = {0};
    Diagnostics diagnostics = {0};
    Buffer text = {0};
    Program *program =
        program_load(source_new(&arena, "listing", listing), &(Settings){0}, &diagnostics);
    for (size_t k = 0; k < diagnostics.list.count; k++) {
        diagnostic_headline(&diagnostics.list.items[k], &text);
        buffer_add(&text, "\n");
    }
    if (!program || !program->dialect)
        fail_msg("this was not read as a listing: %s\n%s", listing, buffer_text(&text));
    else
        print_unit(program->unit, &text);
    squeeze(buffer_text(&text), out);
    program_free(program);
    buffer_free(&text);
    diagnostics_free(&diagnostics);
    arena_free(&arena);
}

static void understands_all(const Case *cases, size_t count) {
    for (size_t k = 0; k < count; k++) {
        Buffer text = {0};
        understand(cases[k].listing, &text);
        if (!strstr(buffer_text(&text), cases[k].expected))
            fail_msg("%s\nshould give: %s\nbut gave: %s", cases[k].listing, cases[k].expected,
                     buffer_text(&text));
        buffer_free(&text);
    }
}

static void java_constructs(void **unused) {
    (void)unused;
    static const Case cases[] = {
        {JAVA("int size, x; L(int t) { size = 2 * t; }", "x = size;"), "const int size = 2 * n;"},
        {JAVA("int n, x; L(int t) { n = t - 1; }", "x = n;"), "const int n_ = n - 1;"},
        {JAVA("int[] a = {4, 5};", "a[0] = a.length;"), "int a[2] = {4, 5};"},
        {JAVA("int[] a; L(int t) { a = new int[t]; Arrays.fill(a, -1); }", "a[0] = 1;"),
         "int a[n] = -1;"},
        {JAVA("int x;", "for (int i = 0; i < 2; i++) x = ThreadID.get();"),
         "for (int i_ = 0; i_ < 2; i_++) { x = i; }"},
        {JAVA("int x; void f(int x) { this.x = x; }", "f(1);"), "void f(int x_) { x = x_; }"},
        {JAVA("AtomicInteger c = new AtomicInteger(7);", "while (c.addAndGet(2) > 0);"),
         "fetch_and_add(c, 2) + 2 > 0"},
        {JAVA("AtomicBoolean b = new AtomicBoolean(true);", "b.lazySet(false);"),
         "; bool b = true;"},
        {JAVA("int x;", "try { x = 1; } catch (E e) { x = 2; } finally { x = 3; }"),
         "{ { x = 1; } { x = 3; } }"},
        {JAVA("int x;", "System.out.println(\"\" + x++); while (x > 0);"), "{ x++; while"},
        {JAVA("int x;", "switch (x) { default: x = 9; break; case 1: case 2: x = 0; }"),
         "== 1 || switch_value == 2) { x = 0; } else { x = 9; }"},
        {JAVA("P p1 = new P(), p2 = new P(); class P { int v; }", "\np1.v = 1;\np2.v = 2;"),
         "p1_v = 1; p2_v = 2;"},
        {JAVA("boolean[] a = {true, false, ..., false};", "a[1] = true;"),
         "bool a[n] = {true, false};"},
        {JAVA("int turn = 0;", "while (turn != 0);"), "; int turn;"},
        {JAVA("VolatileInt v = new VolatileInt(2);", "v.value = 1;"), "volatile int v = 2;"},
        {"class L { int x; void lock(int id) { if (id == 2) x = 1; } void unlock() {} }",
         "int id = i + 1;"},
        {JAVA("int x; void unused() { new Thread(this::go).start(); }", "x = 1;"), "x = 1;"},
        {"class L { int a; int lock(int p) { return a; } void unlock(int me) { a = me; } }",
         "int me = i;"},
        {JAVA("enum S { OFF, ON } S[] a = new S[2]; S b;", "a[0] = b; b = S.OFF;"),
         "int a[2] = -1; int b = -1;"},
        {JAVA("enum S { OFF, ON } S[] a; L(int n) { a = new S[n]; for (int k = 0; k < n; k++) a[k] "
              "= S.OFF; }",
              "a[0] = S.ON;"),
         "int a[n];"},
        {JAVA("int x;", "Thread.sleep(1); int d = ThreadLocalRandom.current().nextInt(9); x = 1;"),
         "lock() { x = 1; }"},
        {JAVA("volatile int naps; int x;", "if (Math.random() > 0) naps++; x = 1;"),
         "lock() { x = 1; }"},
        {JAVA("static int capacity; int[] a = new int[capacity];", "a[0] = 1;"), "int a[n];"},
        {JAVA("int[] a = new int[2];", "a[0] = max(a[...]);"), "a[0] = max(a);"},
        {JAVA("int x;", "x = ThreadID.get(); while (x == ThreadID.get() - 1);"),
         "x = i + 1; while (x == i)"},
        {JAVA("int x;", "String s = Thread.currentThread().getName(); if (s.equals(\"A\")) x = 1; "
                        "if (s.equals(\"B\")) x = 2;"),
         "if (i == 0) { x = 1; } if (i == 1) { x = 2; }"},
        {JAVA("Thread owner;", "while (Thread.currentThread().equals(owner));"),
         "while (i == owner)"},
        {JAVA("int[] a = new int[2];", "a[0] = Arrays.stream(a).max().getAsInt();"),
         "a[0] = max(a);"},
        {JAVA("int x;", "Stack<Integer> s = new Stack<>(); s.push(x); x = s.pop(); while (x > 0);"),
         "{ s[s_size] = x; s_size += 1; } x = s[s_size -= 1];"},
        {JAVA("int x;", "List<Integer> s = new ArrayList<>(); s.add(3); x = s.get(s.size() - 1); "
                        "while (x > 0);"),
         "x = s[s_size - 1 < s_size ? s_size - 1 : -1];"},
        {WORKER("running"), "while (true) { while (t) {} t = true; critical;"},
        {WORKER("!Thread.currentThread().isInterrupted()"), "for ever, whatever it tests"},
        {JAVA("ThreadLocal<Integer> s = new ThreadLocal<>(); int x;",
              "if (s.get() == null) s.set(1); while (x == s.get());"),
         "thread_local int s = -1;"},
        {JAVA("int m; int[] a; L(int i) { m = i; a = new int[m]; }", "a[0] = 1;"),
         "the parameter 'i' is taken as the number of threads"},
        {JAVA("int[] v; L(int threads, int permits) { v = new int[threads - permits + 1]; }",
              "v[0] = 1;"),
         "'permits' is taken as 1"},
        {JAVA("int x; <T> T same(T v) { return v; }", "x = same(1);"), "x = same(1);"},
        {JAVA("int x;", "x = 0x80000000;"), "x = -2147483648;"},
        {JAVA("int[] a = new int[2];",
              "while (IntStream.range(0, 2).anyMatch(k -> a[k] > 0)); a[0] = 1;"),
         "exists (k) (k >= 0 && k < 2 && a[k] > 0)"},
        {JAVA("AtomicInteger c = new java.util.concurrent.atomic.AtomicInteger(7);",
              "while (c.get() > 0);"),
         "int c = 7;"},
        {JAVA("Integer c = 1;", "while (c.compareTo(3) < 0); c = 3;"), "while (compare(c, 3) < 0)"},
        {JAVA("enum S { A(1), B(2); final int k; S(int v) { k = v; } } S s;", "s = S.B;"),
         "s = B;"},
        {JAVA("int most, x; L(int n, int most) { this.most = most; }", "while (x == most); x = 1;"),
         "so only the case of 2 is judged"},
        {JAVA("int k, x; L() { this(7); } L(int split) { k = split; }", "x = k;"),
         "const int k = 7;"},
        {JAVA("Semaphore s = new Semaphore(0);", "s.release(3); s.acquire();"), "V(s);"},
        {JAVA("int d, x; L() { d = Integer.highestOneBit(13) + Integer.numberOfTrailingZeros(8); }",
              "x = d;"),
         "const int d = 11;"},
        {JAVA("AtomicInteger c = new AtomicInteger(); int m = 3;",
              "while (c.updateAndGet(v -> (v + 1) % m) > 0);"),
         "atomic { int v = c; int new_ = (v + 1) % m; c = new_; return new_; }"},
        {"interface M { int FIRST = 1; void lock(); } class L implements M { int x; public void "
         "lock() { x = FIRST; } void unlock() {} }",
         "const int FIRST = 1;"},
        {JAVA("Object[] a = new Object[2]; Object x;", "x = (T) a[0];"), "x = a[0];"},
        {JAVA("int[] a = new int[2];",
              "IntStream.range(0, 2).forEach(k -> { a[k] = 1; }); while (a[0] > 1);"),
         "for (int k = 0; k < 2;"},
        {JAVA("int x;", "x = this.threadID(); while (x > 1);"), "x = i;"},
        {JAVA("boolean fair; int x; L(boolean f) { fair = f; }", "while (fair && x > 0); x = 1;"),
         "only the case of false is judged"},
        {"class Semaphore { AtomicInteger s; Semaphore(int i) { s = new AtomicInteger(i); } void "
         "acquire() { while (!s.compareAndSet(1, 0)); } void release() { s.set(1); } }",
         "'i' is taken as 1"},
        {JAVA("int[] a = new int[4];",
              "int me = ThreadID.get() % 4; while (a[me] > 0); a[me] = 1;"),
         "threads 4"},
        {JAVA("int x; void other() { try {} catch (Late e) {} }", "if (x > 1) throw new Late();"),
         "if (x > 1) { assert(false); }"},
        {JAVA("Semaphore s = new Semaphore(1);", "while (s.hasQueuedThreads()); s.acquire();"),
         "while (queued > 0) {}"},
        {JAVA("int x; void await(long t) { x = 2; }", "await(0); while (x > 0);"), "x = 2;"},
        {JAVA("int x;", "x = Math.floorDiv(x - 1, 2); while (x > 0);"),
         "return (a - (a % m + m) % m) / m;"},
        {"class L { boolean a; void lock(boolean second) { while (a != second); } void "
         "unlock(boolean second) { a = !second; } }",
         "'second' is taken as the thread's id"},
        {JAVA("int[] a = new int[2];",
              "IntStream s = Arrays.stream(a); OptionalInt m = s.max(); a[0] = m.getAsInt();"),
         "a[0] = max(a);"},
        {JAVA("boolean b;", "synchronized (this) { while (b) Util.myWait(this); b = true; }"),
         "wait(waiters, monitor);"},
        {JAVA("volatile int size = 2; int x;", "x = (x + 1) % size; while (x > 0);"),
         "const int size = 2;"},
        {"class L { AtomicBoolean b = new AtomicBoolean(); void lock() { if (b.getAndSet(true)) { "
         "Thread.yield(); lock(); } } void unlock() { b.set(false); } }",
         "try_again: if (swap(b, true)) { goto try_again; }"},
        {"AtomicBoolean b = new AtomicBoolean();\nvoid lock() { while (b.getAndSet(true)); }\nvoid "
         "unlock() { b.set(false); }",
         "read as Java"},
        {"class L extends Thread { int[] f = new int[2]; void lock(int me) { f[me] = 1; while (f[1 "
         "- me] > 0); } void unlock(int me) { f[me] = 0; } }",
         "; int f[2];"},
        {JAVA("int x;", "try (FileWriter w = new FileWriter(\"log\")) { x = 1; }"), "x = 1;"},
    };
    understands_all(cases, COUNT_OF(cases));
}

static void c_constructs(void **unused) {
    (void)unused;
    static const Case cases[] = {
        {C("#define N 3\nint a[N];", "a[0] = 1;"), "threads 3; int a[n];"},
        {C("#define SIZE (8)\nint x;", "x = SIZE;"), "const int SIZE = 8;"},
        {C("int a[3] = {7};", "a[1] = 1;"), "int a[3] = {7, 0};"},
        {C("int x; int main() { x = 4; pthread_create(0, 0, f, 0); x = 5; }", "x = 1;"),
         "int x = 4;"},
        {C("struct { int a, b; } s = {.b = 2};", "s.a = s.b;"), "b = 2;"},
        {C("int lock;", "while (__sync_lock_test_and_set(&lock, 1));"), "while (swap(lock, 1))"},
        {C("int x;", "__atomic_store_n(&x, 1, __ATOMIC_SEQ_CST);"), "swap(x, 1);"},
        {C("int x;", "x = 1; atomic_thread_fence(memory_order_release);"), "{ x = 1; }"},
        {C("int x;", "x = 1; asm volatile(\"mfence\" ::: \"memory\");"), "x = 1; fence();"},
        {C("int x; void f(int *p) { *p = 1; }", "int k; f(&k); x = k;"), "{ my_k = 1; }"},
        {C("int x;", "for (int k = 0; k < rand(); k++); x = 1;"), "lock() { x = 1; }"},
        {"static void lock(lock_t *l) { l->a[0] = l->b; } void unlock(lock_t *l) { l->b = 1; }",
         "int a[n];"},
        {C("atomic_int x; int y;", "y = x++; while (y);"), "y = fetch_and_add(x, 1);"},
        {C("unsigned char x = -1; int y;", "y = x--; while (y);"),
         "x = 255; int y; void lock() { y = ((x = (x - 1) & 255) + 1) & 255;"},
        {C("int n, x; int main() { while (option()) n = atoi(optarg); }", "x = n;"), "x = n;"},
        {C("int8_t x; int y;", "x = y;"), "x = ((y + 128) & 255) - 128;"},
        {C("atomic_int x;", "atomic_fetch_or(&x, 2);"), "x = old_ | value_;"},
        {C("std::array<std::atomic<bool>, 3> a;", "a[1].store(true);"), "volatile bool a[3];"},
        {C("std::array<std::array<int, 2>, 3> a;", "a[2][1] = 1;"), "int a[3][2];"},
        {C("int x; void Lock_mutex(M *m) { pthread_mutex_lock(m); } void Unlock_mutex(M *m) { "
           "pthread_mutex_unlock(m); }",
           "x = 1;"),
         "void lock() { x = 1; }"},
        {C("int x; void thread_lock() { x = 2; } void thread_unlock() {}", "x = 1;"),
         "more than one lock"},
        {C("std::array<int, 2> a{{4, 5}};", "a[1] = 1;"), "int a[2] = {4, 5};"},
        {C("#if 0\nint x = 1;\n#else\nint x = 2;\n#endif", "x = 0;"), "int x = 2;"},
        {C("int x;", "while (x) std::this_thread::yield(); x = 1;"), "calls unlock() threads 2;"},
        {C("int a[4];", "*(a + 2 + i) = 1;"), "a[2 + i] = 1;"},
        {C("int a, f;", "while (f); f = 1; a += rand(); if (a < 0) { puts(\"no\"); exit(1); }"),
         "this check is taken to find nothing wrong"},
        {"#include <x.h>\n#define SAY(f, ...) printf(f, ##__VA_ARGS__)\nint x; void lock() { "
         "SAY(\"a\"); SAY(\"%d%d\", 1, x = 2); while (x); } void unlock() {}",
         "x = 2; while (x)"},
        {C("int a[2];", "a[i] = *std::max_element(a, a + 2); while (std::make_pair(a[0], 0) < "
                        "std::make_pair(a[1], 1));"),
         "a[i] = max(a); while ((a[0], 0) < (a[1], 1))"},
        {C("pthread_mutex_t m; pthread_cond_t c; int x;", "x = pthread_cond_wait(&c, &m);"),
         "wait(c, m); return 0;"},
        {C("pthread_mutex_t m;", "assert(pthread_mutex_lock(&m) == 0);"),
         "if (!(pthread_mutex_lock() == 0)) { assert(false); }"},
        {C("int x;",
           "int f = open(\"log\", 1); if (f != -1) { write(f, \"a\", 1); close(f); } x = 1;"),
         "void lock() { x = 1; }"},
        {C("int x;", "for (; x;);"), "while (x) {}"},
        {C("int w;", "asm(\"1: xorl %%eax, %%eax; lock; cmpxchgl %1, (%0); jnz 1b\" : : \"r\"(&w), "
                     "\"r\"(1));"),
         "is_zero = old_value == ax; ax = old_value; if (!is_zero) { goto at_1_"},
        {C("int w;", "asm(\"incl %0\" : \"+m\"(w)); while (w > 1);"),
         "old_value = w; w = old_value + 1;"},
        {C("int w;", "asm(\"lock; incl %0\" : \"+m\"(w)); while (w > 1);"), "fetch_and_add(w, 1)"},
        {C("LONG w;", "while (InterlockedCompareExchange(&w, 7, 0));"),
         "compare_and_give_old(0, 7)"},
        {C("int w; int futex(int *a, int op, int v) { return syscall(SYS_futex, a, op, v); }",
           "futex(&w, FUTEX_WAIT, 1);"),
         "futex_wait(w, 1);"},
        {"#include \"a/l.h\"\nvoid init(l_t *l) { sem_init(&l->s, 0, 1); }\nvoid lock(l_t *l) { "
         "sem_wait(&l->s); }\nvoid unlock(l_t *l) { sem_post(&l->s); }",
         "P(s);"},
        {C("int s;", "thread_local int mine = 1; mine = !mine; while (s != mine);"),
         "thread_local int mine = 1;"},
        {"#include <omp.h>\nvoid barrier(int *c, int *s, int *mine) { *mine = !*mine;\n#pragma omp "
         "atomic\n*c -= 1;\nwhile (*s != *mine); }\nint main() { int count = NUM_THREADS, sense = "
         "1;\n#pragma omp parallel\n{ int own = 1; for (;;) barrier(&count, &sense, &own); } }",
         "thread_local int own = 1;"},
        {C("std::atomic<int> w;", "w.wait(1); w.notify_all();"),
         "while (w == 1) { futex_wait(w, 1); } futex_wake(w, n);"},
        {"int LoadLinked(int *p) { return *p; }\nint StoreConditional(int *p, int v) { if (nobody "
         "has stored) { *p = v; return 1; } return 0; }\nvoid lock(int *l) { while (LoadLinked(l) "
         "|| !StoreConditional(l, 1)); }\nvoid unlock(int *l) { *l = 0; }",
         "load_linked(l)"},
        {C("bool w;", "while (__atomic_test_and_set(&w, 0));"), "while (test_and_set(w))"},
        {C("bool w; void up(bool &b) { b = true; }", "up(&w); while (w);"), "w = true;"},
        {C("int x;", "for (int k = 0; __sync_lock_test_and_set(&x, 1); k++) {}"),
         "for (;;) { if (!swap(x, 1)) { break; } }"},
        {C("int x;", "__VERIFIER_atomic_begin(); if (x == 0) x = 1; __VERIFIER_atomic_end();"),
         "atomic { if (x == 0) { x = 1; } }"},
        {C("int x;", "while (x); std::vector<int> v; v.push_back(1); for (auto p = v.rbegin(); p "
                     "!= v.rend(); "
                     "++p) x = *p;"),
         "for (int p = v_size - 1; p >= 0; p -= 1) { x = v[p]; }"},
        {C("int x;", "while (x); std::stack<int> s; s.push(1); x = s.top(); s.pop();"),
         "x = s[s_size - 1];"},
        {C("long x;", "if (x == LONG_MAX) exit(1); x = 1;"),
         "the check for overflow on line 3 is left out"},
        {C("int x; sem_t s;", "while (x); sem_post(&s);"), "{ while (x) {} fence(); }"},
        {C("int x;", "while (x); if (time(0) > 9) exit(0);"), "only ends the experiment"},
        {C("#define KIND 2\n#if KIND == 1\nint x = 4;\n#elif KIND >= 2\nint x = 5;\n#endif",
           "while (x);"),
         "int x = 5;"},
        {C("struct Node { int go; };", "struct Node *me = (struct Node *)pthread_getspecific(key); "
                                       "me->go = 1; while (!me->go);"),
         "pthread_getspecific() is taken to give a Node of the thread's own"},
        {C("int x;", "std::vector<int> v(3, 0); v[2] = x; while (v[2]);"),
         "thread_local int v[3];"},
        {"#include <x.h>\ntypedef struct { int v; } sem; void sem_down(sem *s) { while (s->v < 1); "
         "s->v--; } void sem_up(sem *s, int count) { s->v += count; }",
         "'count' is taken as 1"},
        {C("unsigned x;", "while (x); x = 1u << 31;"), "x = -2147483648;"},
        {"#include <x.h>\nstruct N { int v; }; class L { static thread_local N *mine; void lock() "
         "{ while (mine->v); mine->v = 1; } void unlock() {} };\nthread_local N *L::mine(new N());",
         "= 1;"},
        {"#include <x.h>\nvoid T::lock() { while (state.exchange(true)); } void T::unlock() { "
         "state.store(false); }",
         "swap(state, true)"},
        {C("int m;", "while (atomic_bit_test_set(&m, 31) != 0); atomic_add_zero(&m, 0x80000000);"),
         "-2147483"},
    };
    understands_all(cases, COUNT_OF(cases));
}

static void pseudocode_constructs(void **unused) {
    (void)unused;
    static const Case cases[] = {
        {ROUND("x := i\nawait x <> 3 and not x = 4"), "await (x != 3 && !(x == 4));"},
        {ROUND("x <- (i - 1) mod n"), "x = ((i - 1) % n + n) % n;"},
        {ROUND("a[i] := 1\nawait ∃k (a[k] > 1) ∨ a[i] = 0"), "exists (k) (a[k] > 1) || a[i] == 0"},
        {ROUND("a[i] := 1\nawait ∃k (a[k] > 1) ∧ k < i"), "exists (k) (a[k] > 1 && k < i)"},
        {ROUND("a[i] := 1\nawait a[i] << a[j]"), "(a[i], i) < (a[1 - i], 1 - i)"},
        {ROUND("while x = 1 do\nx := 2\nx := 3\nod"), "{ x = 2; x = 3; } critical;"},
        {ROUND("x := i\nif x = 1\n  if x = 2\n    x := 3\nelse\n  x := 4"), "} } else { x = 4; }"},
        {ROUND("1. x := i\n2. if x != i then goto 1"), "line_1: x = i;"},
        {ROUND("flag[i] := true\nawait Flag[j] =\u0338 true"), "flag[1 - i] != true"},
        {ROUND("lock = 0\nwhile (TAS(lock));"), "while (true) { while (test_and_set(lock))"},
        {ROUND("while (!CAS(x, 0, 1));"), "while (!compare_and_swap(x, 0, 1))"},
        {ROUND("t := FAA(next, 1)\nawait t = next"), "thread_local int t;"},
        {ROUND("s[i] := WAITING\nawait s[j] = IDLE"), "const int WAITING = 1; const int IDLE = 0;"},
        {"P1: await t = 1; CS; t := 2\n\nP2: await t = 2; CS; t := 1", "int t = 1;"},
        {"Program for process 0:\nx := 1\nCS\nProgram for process 1:\nx := 0\nCS", "thread P1 {"},
        {"P0           P1\nawait x = 1; await x = 0;\nCS           CS\nx := 0       x := 1",
         "await (x == 1); critical;"},
        {ROUND("x := i\nwait until x = j"), "await (x == 1 - i);"},
        {ROUND("Process Pi (i = 1, 2):\nx := j"), "x = 2 - i;"},
        {ROUND("x := i\nwhile x = j loop null; end loop"), "while (x == 1 - i) {} critical;"},
        {"| P0     | P1     |\n|--------|--------|\n| x := 1 | x := 0 |\n| CS     | CS     |",
         "{ x = 0; critical; }"},
        {"begin t := 1; repeat await t = i; CS; t := j forever end", "int t = 1;"},
        {ROUND("Process i (j = 1 - i):\nx := j"), "x = 1 - i;"},
        {"// enter the critical section\nx := i\nawait x = i\n// critical section\nx := 5",
         "await (x == i); critical; x = 5;"},
        {"semaphore s = 1\n\nloop forever\n  P(s)\n  SC\n  V(s)\n  SNC\n",
         "P(s); critical; V(s); noncritical;"},
        {"sem full = 0, empty = N\nProducer:\n  P(empty)\n  V(full)\nConsumer:\n  P(full)\n  "
         "V(empty)\n",
         "thread Consumer { while (true) {"},
        {"sem m = 1, w = 1\nint r = 0\nReader:\n  P(m)\n  r++\n  if r = 1 then P(w)\n  V(m)\n  "
         "read()\n  P(m)\n  r--\n  if r = 0 then V(w)\n  V(m)\nWriter:\n  P(w)\n  write()\n  "
         "V(w)\n",
         "void read_unlock() { P(m); r--;"},
        {"bool f = F\n\nwhile (T) {\n  while (f);\n  f = T\n  临界区\n  f = F\n}\n",
         "f = true; critical;"},
        {"int t = 0\nwhile (true) { while (t == 1); CS; t = 1; }\nwhile (true) { while (t == 0); "
         "CS; t = 0; }\n",
         "each endless loop is taken as a process"},
        {"enter_region:\n  TSL REGISTER,LOCK | copy it\n  CMP REGISTER,#0\n  JNE enter_region\n  "
         "RET\nleave_region:\n  MOVE LOCK,#0\n  RET\n",
         "register = swap(LOCK, 1); is_zero = register == 0; is_zero = register == 0; if "
         "(!is_zero) { goto enter_region; }"},
        {"mutex_lock:\n MOV R1, $1 ; one\n XCHG M, R1\n CMP R1, $0\n JZE ok\n CALL thread_yield\n "
         "JMP mutex_lock\nok: RET\nmutex_unlock:\n MOV M, $0\n RET\n",
         "void unlock() { M = 0; }"},
        {"> while (busy);\n> busy = 1;\n>\n> critical section\n> busy = 0;\n",
         "while (busy) {} busy = 1; critical;"},
        {"shared int turn;\nturn = 1;\nENTRY PROTOCOL (for thread i):\n while (turn != i) {}\nEXIT "
         "PROTOCOL (for thread i):\n turn = j;\n",
         "int turn = 1;"},
        {"repeat\n v <- ticket(S);\n await(E, v);\n Critical Secton\n advance(E);\nuntil false\n",
         "v = fetch_and_add(S, 1); await (E >= v); critical;"},
        {"P(mutex)\n    critical section\nV(mutex)\n", "P(mutex); critical; V(mutex);"},
        {"while TestAndSet(&lock);\n进程的临界区代码段;\nlock = false;\n进程的其他代码;\n",
         "critical; lock = false; noncritical;"},
        {"Module M;\nvar a, b: boolean;\nprocedure up(var mine, his: boolean);\nbegin\n mine := "
         "true;\n while his do ;\nend up;\nprocess P1\nbegin\n up(a, b);\n (* Uso - Sección "
         "Crítica *)\nend P1;\nprocess P2\nbegin\n up(b, a);\n critical section\nend P2;\nbegin\n "
         "cobegin P1; P2; coend\nend M.\n",
         "a = true; while (b) {}"},
        {"int number[N];\nvoid enter(int id) { number[id] = 1 + max(number, N); while (number[1 - "
         "id]); }\nvoid leave(int id) { number[id] = 0; }",
         "1 + max(number)"},
        {"int s = UNLOCK;\nwhile (s != UNLOCK);\ns = LOCK;\ncritical section\ns = UNLOCK;\n",
         "while (s != UNLOCK) {} s = LOCK;"},
        {"a, b = 0, 1\n\nwhile (b == 0);\ncritical section\na = b\n", "int b = 1;"},
        {"lock: ts R0, mem[addr]\n bnz R0, lock\nunlock: st mem[addr], #0\n",
         "void unlock() { addr = 0; }"},
        {"int c;\nwhile (c > 0);\nc++;\ncritical section\n-- c;\n", "critical; c -= 1;"},
        {"int turn = i;\n// Thread i\nwhile (turn != i);\nCS\nturn = j;\n", "; int turn;"},
        {"bool s = true;\nprocess Pi() {\n while (!TS(s));\n critical section;\n s = true;\n}",
         "while (!swap(s, false))"},
        {"while (1) {\n while (turn != A);\n critical section\n turn = B;\n}",
         "while (turn != i) {} critical; turn = 1 - i;"},
        {"bool c = true;\nlock() {\n wait_until (c) { c = false; }\n}\nunlock() { c = true; }",
         "atomic { await (c); c = false; }"},
        {"let mut flag = [false; N];\nloop\n flag[i] := true; { wants }\n await not flag[j]\n "
         "critical section\n",
         "flag[i] = true; await"},
        {"void acquire(lock) { while (test_and_set(&lock->flag)); }\nvoid release(lock) { "
         "lock->flag = false; }",
         "test_and_set(flag)"},
        {"sem_t s;\nsem_init(&s, 0, 1);\n\nsem_wait(&s);\n// Critical Section\nsem_post(&s);\n",
         "semaphore s = 1;"},
        {"lock(x):\n TSL R1, x\n CMP R1, #0\n JNE lock\nrelease_lock(x):\n MOV x, #0\n",
         "void unlock() { x = 0; }"},
        {"do {\n while (turn != 0);\n critical section\n turn = 1;\n} while (1)",
         "while (turn != i) {} critical; turn = 1 - i;"},
        {"// P1\nflag[1] = true;\nturn = 2;\nwhile (flag[2] && turn == 2);\ncritical "
         "section\nflag[1] = false;",
         "with 1 and 2 exchanged"},
        {"while (lock != 0);\nlock = 1;\ncritical section\nlock = 0;",
         "while (lock != 0) {} lock = 1; critical;"},
        {"wait(S) {\n while (S <= 0);\n S--;\n}\nsignal(S) {\n S++;\n}",
         "atomic { await (!(S <= 0)); S--; }"},
        {"typedef struct { int value; struct process *list; } semaphore;\nwait(semaphore *S) {\n "
         "S->value--;\n if (S->value < 0) {\n add this process to S->list;\n block();\n "
         "}\n}\nsignal(semaphore *S) {\n S->value++;\n if (S->value <= 0) {\n remove a process P "
         "from S->list;\n wakeup(P);\n }\n}",
         "if (blocks) { P(blocked_processes); }"},
        {"while (compare and swap(&lock, 0, 1) != 0);\ncritical section\nlock = 0;",
         "'compare and swap' is taken as 'compare_and_swap'"},
        {"wait(rw mutex);\nread count++;\nwhile (read count = = 2);\ncritical section\nsignal(rw "
         "mutex);",
         "while (read_count == 2)"},
        {"next-one := i\nawait next-one = i\ncritical section", "await (next_one == i)"},
        {"acquire() {\n while (busy);\n busy = true;\n}\nrelease() {\n busy = false;\n}\ndo {\n "
         "acquire lock\n chritical section\n release lock\n} while (true);",
         "acquire_(); critical; release_();"},
        {"do {\n  key = true;\n     while (key)\n  key = test_and_set(&lock);\n  /* critical "
         "section */\n  lock = false;\n} while (true);",
         "while (key) { key = test_and_set(lock); }"},
        {"flag[i] = true; // entry section\nwhile (flag[j]);\nflag[i] = false; // exit section",
         "critical; flag[i] = false;"},
        {"while (test_and_set(&l));\nmake_move(); // critical section\nl = 0;",
         "make_move() is not defined here, and is taken as work"},
        {"void lock(mutex_t *m) { while (m->held); m->held = 1; }\nvoid unlock(mutex_t *m) { "
         "m->held = 0; }",
         "while (held) {}"},
        {"typedef struct { int v; lock_t l; cond_t c; } sem_t;\nvoid sem_post(sem_t *s) { "
         "lock(&s->l); s->v++; cond_signal(&s->c); unlock(&s->l); }\nvoid sem_wait(sem_t *s) { "
         "lock(&s->l); while (s->v <= 0) cond_wait(&s->c, &s->l); s->v--; unlock(&s->l); }",
         "wait(c, l);"},
        {"sem_t *m;\nvoid init() { sem_init(m, 0, 1); }\nvoid lock() { sem_wait(m); }\nvoid "
         "unlock() { sem_post(m); }",
         "semaphore m = 1;"},
        {"flag[0] = true;\nturn = 1;\n\nwhile (flag[1] && turn == 1);\n// critical "
         "section\nflag[0] = false;",
         "flag[i] = true; turn = 1 - i; while"},
        {"void P(semaphore s) { if (s.c > 0) { s.c--; } else { suspend(); } }\nvoid V(semaphore s) "
         "{ if (isEmpty(s.q)) { s.c++; } else { resume(); } }",
         "if (queue_length == 0) { c++; } else { wakes = 1; queue_length--; }"},
        {"do {\n while (t != 0);\n critical section\n t = 1;\n} while (true);\n// process 1\ndo "
         "{\n while (t != 1);\n critical section\n t = 0;\n} while (true);",
         "the code above P1 is taken as P0"},
        {"void spin_lock() { local_irq_disable(); while (test_and_set(&l)); }\nvoid spin_unlock() "
         "{ l = 0; local_irq_enable(); }",
         "is for several cores"},
        {"int tsl(int *f) { int x = f; *f = 1; return x; }\nvoid enter() { while (tsl(busy)); "
         "}\nvoid leave() { busy = 0; }",
         "while (test_and_set(busy))"},
        {ROUND("local old\nrepeat TS(x, old) until old = 0"), "old = test_and_set(x);"},
        {"while (x == 1); ①\nx = 1; ②\ncritical section ③\nx = 0;", "x = 1; critical;"},
        {"do {             do {\n while (t != 0);   while (t != 1);\n critical();       "
         "critical();\n t = 1;            t = 0;\n} while (1);     } while (1);",
         "thread P1 {"},
        {"free(w) {\n w = 0\n}\nwhile (true) {\n while (TestAndSet(w));\n critical section\n "
         "free(w)\n}",
         "'w', which is taken to be passed by reference"},
        {"mientras (y = 1 y x = 0) hacer\n nada\nfin mientras\ny := 1\nx := 1\ncritical section\n",
         "while (y == 1 && x == 0) {"},
        {"tant que x = 1 faire\n rien\nfin tant que\nx := 1\nsection critique\nx := 0\n",
         "while (x == 1) {} x = 1; critical;"},
        {"void wait(semaphore S) {\n S.value--;\n if (S.value < 0) { block(S.L); }\n}\nvoid "
         "signal(semaphore S) {\n S.value++;\n if (S.value <= 0) { wakeup(S.L); }\n}\nsemaphore m "
         "= 1;\nP1() {\n wait(m);\n critical section;\n signal(m);\n}\nP2() {\n wait(m);\n "
         "critical section;\n signal(m);\n}",
         "P(m); critical; V(m);"},
        {"flag[i] := 1\nawait(all flag[0..i-1] ∈ {0, 2})\nif any flag[0..n-1] = 3: flag[i] := "
         "2\ncritical section\nflag[i] := 0",
         "(5 >> flag[k_]) & 1"},
    };
    understands_all(cases, COUNT_OF(cases));
}

#define DRIVER(globals, body, main)                                                                \
    "#include <pthread.h>\n" globals "\nvoid *f(void *p) { " body                                  \
    " }\nint main() { pthread_t t[9]; " main " }"
#define SPIN                                                                                       \
    "int w; void lock() { while (__sync_lock_test_and_set(&w, 1)); } void unlock() { w = 0; }"
#define TWO "pthread_create(t, 0, f, (void *)1); pthread_create(t + 1, 0, f, (void *)2);"

static void objects_and_references(void **unused) {
    (void)unused;
    static const Case cases[] = {
        {JAVA("ThreadLocal<Integer> t = ThreadLocal.withInitial(() -> 3);",
              "t.set(t.get() ^ 1); while (t.get() > 2);"),
         "thread_local int t = 3;"},
        {JAVA("int x; AtomicInteger c = new AtomicInteger(); ThreadLocal<Integer> t = "
              "ThreadLocal.withInitial(c::getAndIncrement);",
              "x = t.get();"),
         "{ x = i; }"},
        {"class L { int a, b; int lock() { return a++; } void unlock(int t) { while (b != t); } }",
         "lock_result = a++; } void unlock() { int t = lock_result;"},
        {JAVA("int[] a = new int[2]; L() { Arrays.setAll(a, k -> -1); }", "a[0] = 1;"),
         "int a[2] = -1;"},
        {JAVA("int[][][] a = new int[2][2][2]; L() { a[1][0][1] = 7; }", "a[0][0][0] = 1;"),
         "a[4][2] = {0, 0, 0, 0, 0, 7};"},
        {GRID("g[1][2].f[0] = 1;"), "int g_f[6][2];"},
        {STAMPS("s[0] = new S(x); while (s[1].sum() > 0);"), "int s_a[2]; int s_b[2];"},
        {STAMPS("s[0] = new S(x); while (s[1] != s[0] && s[1].a > 0);"), "struct S { int a; }"},
        {JAVA("class N { volatile N next; } static final AtomicReferenceFieldUpdater<N, N> U = "
              "AtomicReferenceFieldUpdater.newUpdater(N.class, N.class, \"next\"); N head = new "
              "N();",
              "while (!U.compareAndSet(head, null, new N()));"),
         "compare_and_swap("},
        {JAVA("String owner;", "while (owner != null); owner = \"me\";"),
         "while (owner != -1) {} owner = 1;"},
        {C("int w;",
           "int one = 1, zero = 0; __atomic_store(&w, &one, 5); __atomic_store(&w, &zero, 5);"),
         "swap(w, one); swap(w, zero);"},
        {C("int w;", "int v = 1; while (v) asm volatile(\"xchgl %0, %1\" : \"+r\"(v), \"+m\"(w));"),
         "operand_0 = v; operand_0 = swap(w, operand_0); v = operand_0;"},
        {C("std::atomic<bool *> t{new bool(false)};",
           "bool *p = t.exchange(new bool(true)); while (*p);"),
         "while (p.items)"},
        {JAVA("Queue<Thread> q = new LinkedList<>();",
              "q.add(Thread.currentThread()); while (q.peek() != Thread.currentThread());"),
         "each call on the LinkedList of line 1 is taken as one step"},
        {JAVA("Runnable action; int x;", "if (action != null) action.run(); x = 1;"),
         "assert(false);"},
        {JAVA("BlockingQueue<Integer> q = new ArrayBlockingQueue<>(1);", "q.put(1); q.take();"),
         "const int capacity"},
        {JAVA("List<Integer> a = new ArrayList<>(Collections.nCopies(3, 7));", "a.set(0, 1);"),
         "int a[3] = 7;"},
        {JAVA("List<Integer> a = Arrays.asList(4, 5);", "a.set(0, 1);"), "int a[2] = {4, 5};"},
    };
    understands_all(cases, COUNT_OF(cases));
}

static void waiting_and_chance(void **unused) {
    (void)unused;
    static const Case cases[] = {
        {JAVA("Semaphore s = new Semaphore(2, true);", "s.acquire();"), "fifo semaphore s = 2;"},
        {C("sem_t s; int main() { sem_init(&s, 0, 1); }", "sem_wait(&s);"),
         "barging semaphore s = 1;"},
        {C("std::mutex m; std::condition_variable c; bool b;",
           "std::unique_lock<std::mutex> g(m); c.wait(g, [] { return !b; }); b = true;"),
         "wait(c, m);"},
        {JAVA("int x; synchronized void f() { x = 1 - x; }", "f();"), "atomic { x = 1 - x; }"},
        {JAVA("int x; synchronized void f() { x = 1 - x; }", "f(); x = 0;"),
         "synchronized (monitor)"},
        {JAVA("int x;", "if (Math.random() > 0) x = 1;"), "if (choose(2) == 1)"},
        {JAVA("int x;", "try { if (x > 0) return; x = 1; } finally { x = 2; }"),
         "x = 2; } return;"},
        {JAVA("boolean[] b = new boolean[2];", "int k = 0; while (k < 2) if (!b[k]) k++;"),
         "while (k < 2)"},
        {JAVA("int x; void f() { if (x > 0) f(); x = 0; }", "f();"), "is followed 4 calls deep"},
        {"class M { int free = 3; synchronized void take() { while (free == 0) wait(); free--; } "
         "synchronized void give() { free++; notifyAll(); } }",
         "capacity 3;"},
        {"class B { boolean full; synchronized void put(int v) { while (full) wait(); full = true; "
         "notify(); } synchronized void take() { while (!full) wait(); full = false; notify(); } }",
         "thread take_2 { while (true) { take(); } }"},
        {"class T { boolean[] forks = new boolean[5]; synchronized void take(int k) { while "
         "(forks[k] || forks[(k + 1) % 5]) wait(); forks[k] = forks[(k + 1) % 5] = true; } "
         "synchronized void drop(int k) { forks[k] = forks[(k + 1) % 5] = false; notifyAll(); } }",
         "threads 5; require n <= 5, \"'forks' has room for 5 threads\"; capacity"},
        {"#include <x.h>\nsem_t s; void *f(void *a) { sem_wait(&s); /* critical section */ "
         "sem_post(&s); }\nint main() { pthread_t t; sem_init(&s, 0, 2); pthread_create(&t, 0, f, "
         "0); pthread_create(&t, 0, f, 0); }",
         "capacity 2;"},
        {JAVA("int x;", "x = 1; notifyAll();"), "assert(monitor == i); broadcast(waiters);"},
        {JAVA("Object a = new Object(), b = new Object();",
              "synchronized (a) { synchronized (b) {} }"),
         "synchronized (b_monitor) {}"},
        {JAVA("Lock a = new ReentrantLock(), b = new ReentrantLock(); Condition c = "
              "b.newCondition();",
              "a.lock(); c.signal(); a.unlock();"),
         "assert(b == i); signal(c);"},
        {"int flag, guard;\nvoid lock() { while (TestAndSet(&guard, 1)); if (!flag) { flag = 1; "
         "guard = 0; } else { queue_add(q, gettid()); guard = 0; park(); } }\nvoid unlock() { "
         "while (TestAndSet(&guard, 1)); if (queue_empty(q)) flag = 0; else "
         "unpark(queue_remove(q)); guard = 0; }",
         "enqueue(waiters, i); guard = 0; sleep();"},
        {"int flag, guard;\nvoid lock() { while (TestAndSet(&guard, 1)); if (!flag) { flag = 1; "
         "guard = 0; } else { queue_add(q, gettid()); setpark(); guard = 0; park(); } }\nvoid "
         "unlock() { while (TestAndSet(&guard, 1)); if (queue_empty(q)) flag = 0; else "
         "unpark(queue_remove(q)); guard = 0; }",
         "P(permit["},
        {"disable interrupts;\ncritical section\nenable interrupts;", "scheduler single;"},
        {JAVA("int x; synchronized void nap(long t) { while (x > 0) wait(t); x = 1; notify(); }",
              "nap(0);"),
         "wait(waiters, monitor);"},
        {C("int x;", "for (int k = 0; k < 500; k++) if (!__sync_lock_test_and_set(&x, 1)) return; "
                     "while (x);"),
         "k < 2;"},
        {C("int x;", "for (int k = 0; k < 500; k++) if (__sync_fetch_and_add(&x, 1)) return;"),
         "k < 500;"},
        {"acquire() {\n atomic {\n while (!free);\n free = false;\n }\n}\nrelease() {\n free = "
         "true;\n}",
         "atomic { await"},
        {"while (true) {\n remainder section\n if (TestAndSet(x)) continue;\n critical section\n x "
         "= 0;\n}",
         "starts over from line 3 counts as still trying"},
        {"monitor M {\n bool busy;\n condition c;\n procedure enter() { if (busy) c.wait(); busy = "
         "true; }\n procedure leave() { busy = false; c.signal(); }\n}",
         "signal(c); release(monitor_guard); } P(monitor_urgent); signallers--;"},
        {"monitor M {\n bool busy;\n condition c;\n procedure enter() { if (busy) wait(c); busy = "
         "true; }\n procedure leave() { busy = false; notify(c); }\n}",
         "wait(c, monitor_guard); release(monitor_guard); P(monitor_entry);"},
        {"monitor M {\n bool busy;\n condition c;\n procedure enter() { if (busy) waitC(c); busy = "
         "true; }\n procedure leave() { busy = false; if (!empty(c)) signalC(c); }\n}",
         "if (!(c_waiting == 0))"},
        {"enter() {\n lock.Acquire();\n while (busy) c.wait(&lock);\n busy = 1;\n "
         "lock.Release();\n}\nleave() {\n busy = 0; c.broadcast();\n}",
         "broadcast(c);"},
        {JAVA("Lock m = new ReentrantLock(); Condition last; boolean busy;",
              "m.lock(); Condition c = m.newCondition(); last = c; if (busy) c.await(); busy = "
              "true; m.unlock();"),
         "the same condition whenever"},
        {JAVA("Object w;",
              "Object o = new Object(); w = o; synchronized (o) { if (w == o) o.wait(); }"),
         "new Monitor_"},
    };
    understands_all(cases, COUNT_OF(cases));
}

static void the_threads_are_found(void **unused) {
    (void)unused;
    static const Case cases[] = {
        {"int turn, i, j; void criticalSection() {}\nint main() { for (;;) { while (turn == j); "
         "criticalSection(); turn = j; } }",
         "main() is taken as the code of every thread"},
        {"#include <x.h>\nint main() { int turn; for (;;) { while (turn == j); /* critical section "
         "*/ turn = j; } }",
         "int turn; thread {"},
        {"#include <x.h>\nint t; void p1() { while (t) { /* critical section */ } }\nvoid p2() { t "
         "= 1; /* critical section */ }",
         "warning: the critical section is inside this loop"},
        {DRIVER("int x;", "x = 1;", TWO), "mutual exclusion is not judged"},
        {"bool w[n];\nstd::fill(w, w + n, true);\ndo {\n  while (!w[i]);\n  临界区;\n  w[i] = "
         "false;\n} while (true);",
         "bool w[n] = true;"},
        {"#include <x.h>\nint v = 1; void sem_down() { while (v <= 0); v--; }\nvoid sem_up() { /* "
         "critical section */ v++; }",
         "each thread calls sem_down(), takes the critical section, and calls sem_up()"},
        {"#include <x.h>\nint v; void f() { while (v); }\nvoid g() { /* critical section */ v = 1; "
         "}",
         "warning: f() may wait, but no thread runs it"},
        {"process Worker[i = 1 to n] { await go; critical section }\nprocess Boss { go = true; }",
         "warning: only one Worker is run"},
        {"(* Turns (two of them) *)\nvar turn: integer := 1;\nprocedure p(k: integer);\nbegin\n  "
         "await turn = k;\n  critical section;\n  turn := 3 - k\nend;\nbegin\n  cobegin p(1); p(2) "
         "coend\nend.",
         "thread B {"},
        {"int turn = 0\n\nbody task P\n" ROUND("await turn = 0") "body task Q\n" ROUND(
             "await turn = 1"),
         "thread Q {"},
        {DRIVER(SPIN, "lock(); unlock();", "w = rand() % 2; " TWO), "'w' starts at random"},
        {DRIVER(SPIN " int stop;", "while (!stop) { lock(); unlock(); }", TWO " stop = 1;"),
         "while (true)"},
        {"class L { volatile int x; L() { new Thread(() -> f()).start(); new Thread(() -> "
         "f()).start(); } void f() { while (x > 0); x = 1; /* critical section */ x = 0; } }",
         "the whole program is judged"},
        {"static int x; " DOORS(0) DOORS(1),
         "void lock() { if (i == 0) { lock0(); } else { lock1(); } }"},
        {"class L { volatile int x; void demo() { new Thread(() -> f()).start(); new Thread(() -> "
         "f()).start(); } void f() { while (x > 0); x = 1; /* critical section */ x = 0; } }",
         "the whole program is judged"},
        {"class W extends Thread { static int t; static int[] f = new int[2]; int id; public void "
         "run() { while (true) { f[id] = 1; while (t != id);\n int k = id; while (f[k] == 0) k = "
         "(k + 1) % 2;\n t = k; } } }",
         "just before line 2"},
        {"#include <x.h>\nint t; void f(int i) { for (;;) { while (t != i);\n/* SECCIÓN CRÍTICA "
         "*/\nt = 1 - i; } }",
         "line 3 is taken as the critical section"},
        {"class W extends Thread { static int t, c; int id; public void run() { while (true) { if "
         "(id == 0) { while (t != 0); c++; t = 1; } else { while (t != 1); c--; t = 0; } } } }",
         "critical; t = 1; } else { while (t != 1) {} critical;"},
        {JAVA("int x; void register() { x = 1; }", "while (x == 0);"), "calls register() before"},
        {"#include <x.h>\nsem_t m, w; int r; void *reader(void *a) { int me = 1; sem_wait(&m); if "
         "(++r == 1) sem_wait(&w); sem_post(&m); puts(\"\"); sem_wait(&m); r -= me; if (r == 0) "
         "sem_post(&w); sem_post(&m); }\nvoid *writer(void *a) { sem_wait(&w); puts(\"\"); "
         "sem_post(&w); }",
         "void read_unlock() { P(m); r -= me;"},
        {"class C { boolean used; int id; C(int id) { this.id = id; } synchronized void acquire() "
         "{ while (used) wait(); used = true; } synchronized void release() { used = false; "
         "notify(); } }",
         "waiters; bool used;"},
        {"class L { int x; void lock() { while (x > 0); } void relase() { x = 0; } }",
         "and calls relase()"},
        {"static int x, y; void lock1() { while (x > 0); } void unlock1() { x = 0; } void lock2() "
         "{ while (y > 0); } void unlock2() { y = 0; }",
         "there is more than one lock here"},
        {"class L { int[] a = new int[9]; void lock(int id) { a[2 * (id - 1)] = 1; } void "
         "unlock(int id) {} }",
         "counted from 1"},
        {"class A { boolean busy; int sum; void add() { while (busy); busy = true; sum++; busy = "
         "false; } }",
         "add() is taken as the code of every thread"},
        {"class L { static int[] f = new int[3]; int me; L(int id) { me = id; } void lock() { "
         "f[me] = 1; } void unlock() {} static void make(int m) { for (int k = 0; k < m; k++) new "
         "L(k + 1); } }",
         "counted from 1, since those are the ids"},
        {"#include <x.h>\nint count; void *producer(void *p) { while (count == 2); puts(\"in\"); "
         "count++; } void *consumer(void *p) { while (count == 0); puts(\"out\"); count--; } int "
         "main() { pthread_t a, b; pthread_create(&a, 0, producer, 0); pthread_create(&b, 0, "
         "consumer, 0); }",
         "a consumer must wait for its producer"},
        {"#include <x.h>\npthread_mutex_t m; pthread_cond_t c; int x; void *f(void *p) { x++; } "
         "int main() { pthread_t a, b; pthread_create(&a, 0, f, 0); pthread_create(&b, 0, f, 0); "
         "while (x < 2) pthread_cond_wait(&c, &m); }",
         "main() waits here for a signal"},
        {"class LLock { final int l = 2; AtomicInteger c = new AtomicInteger(); void lock() { "
         "while (c.incrementAndGet() > l) c.decrementAndGet(); } void unlock() { "
         "c.decrementAndGet(); } }",
         "'l' is taken to let in 2 threads"},
        {"class Meeting { int left, all; Meeting(int parties) { left = all = parties; } "
         "synchronized void await() { if (--left > 0) wait(); else { left = all; notifyAll(); } } "
         "}",
         "await() is taken as a barrier"},
        {"class Barrier { int c; int n; Barrier(int k) { n = k; } synchronized void await() { c++; "
         "notifyAll(); while (c < n) wait(); } } class W { Barrier b; void run() { b.await(); } }",
         "rounds 1;"},
        {"class CyclicBarrier { int c; int n; CyclicBarrier(int k) { n = k; } synchronized void "
         "await() { c++; notifyAll(); while (c < n) wait(); } }",
         "calls again and again"},
        {"class RW { int r, w; void downRead() { while (w > 0); r++; } void upRead() { r--; } void "
         "downWrite() { while (r + w > 0); w++; } void upWrite() { w--; } }",
         "between RW.downRead() and RW.upRead()"},
        {"class Slot { Semaphore e = new Semaphore(1), f = new Semaphore(0); void put() { "
         "e.acquire(); f.release(); } void get() { f.acquire(); e.release(); } }",
         "a thread calls get() again and again"},
        {"class Barrier { int c; synchronized void sync() { c++; while (c % 9 != 0) wait(); "
         "notifyAll(); } }",
         "'9' is taken as the number of threads"},
        {"class Barrier { boolean a, b; void meet1() { a = true; while (!b); b = false; } void "
         "meet2() { b = true; while (!a); a = false; } }",
         "one thread calls meet1() and the other meet2()"},
        {"semaphore s = 1;\nwhile (1) { P(s); printf(\"a\"); V(s); }\nwhile (1) { P(s); "
         "printf(\"b\"); V(s); }\n",
         "P(s); critical; V(s);"},
        {"bool flag[2];\nPi() { while (flag[j]); flag[i] = true;\ncritical section\nflag[i] = "
         "false; }\nPj() { while (flag[i]); flag[j] = true;\ncritical section\nflag[j] = false; }",
         "while (flag[0]) {} flag[1] = true;"},
        {"#include <x.h>\nvoid barrier(int *c, int max) { __sync_fetch_and_add(c, 1); while (*c < "
         "max); }",
         "'max' is taken as the number of threads"},
        {"#include <x.h>\nvoid wait(int *s) { while (*s <= 0); (*s)--; }\nvoid signal(int *s) { "
         "(*s)++; }",
         "int s = 1;"},
        {"class Barrier { boolean[] here = new boolean[9]; void sync(int no) { here[no] = true; "
         "for (int k = 0; k < 9; k++) while (!here[k]); } }",
         "bool here[n];"},
        {"class Lake { boolean a, b; int t, c; void inc() { a = true; t = 1; while (b && t == 1); "
         "c++; a = false; } void dec() { b = true; t = 0; while (a && t == 0); c--; b = false; } }",
         "dec() is taken as the code of one thread"},
        {"class L { int n; int[] a; L(int t) { n = t; a = new int[n + 1]; } void lock(int me) { "
         "a[me] = 1; for (int k = 1; k < n + 1; k++) while (k != me && a[k] > 0); } void "
         "unlock(int me) { a[me] = 0; } }",
         "thread ids are counted from 1"},
        {"class L { int x; L(int n) { if (n != 4) throw new IllegalArgumentException(); } void "
         "lock() { while (x > 0); } void unlock() {} }",
         "4 threads are run, as 2 do not suit"},
        {"class Pool { int free = 2; synchronized void acquire() { while (free == 0) wait(); "
         "free--; } synchronized void release() { free++; notify(); } }",
         "threads 3; capacity 2;"},
        {"class CountingBarrier implements Runnable { static volatile int c; static int n = 3; "
         "public void run() { c++; while (c < n); } }",
         "all of run() is taken as a barrier"},
        {"#include <x.h>\nint f[2]; void come(int k) { f[k] = 1; while (f[1 - k]); } void show() { "
         "int k; for (k = 0; k < 2; k++) puts(\"\"); } void go(int k) { f[k] = 0; } void *t(void "
         "*p) { come((int)p); show(); go((int)p); }",
         "each thread calls come(), takes the critical section, and calls go()"},
        {"#include <x.h>\nint kind, a, b; void a_lock() { while (a); a = 1; } void a_unlock() { a "
         "= 0; } void b_lock() { while (b); b = 1; } void b_unlock() { b = 0; } void lock() { if "
         "(kind == 1) a_lock(); if (kind == 2) b_lock(); } void unlock() {}",
         "more than one lock here"},
        {"#include <x.h>\nint l, f[2]; void lock() { while (__sync_lock_test_and_set(&l, 1)); } "
         "void unlock() { l = 0; } void *t(void *p) { int me = (int)p; lock(); f[me] = 1; "
         "unlock(); while (f[1 - me]);\n/* critical section */\nf[me] = 0; }",
         "line 3 is taken as the critical section"},
        {"class RW { int c; Semaphore m = new Semaphore(1), w = new Semaphore(1); void read() { "
         "m.acquire(); if (++c == 1) w.acquire(); m.release();  m.acquire(); if (--c == 0) "
         "w.release(); m.release(); } void write() { w.acquire(); w.release(); } }",
         "void read_unlock() { P(m);"},
        {"class C { boolean a, b; int x; void up() { a = true; while (b);\n// critical "
         "section\nx++; a = false; } void down() { b = true; while (a); x--; b = false; } }",
         "down() is taken as the code of one thread"},
        {"// P0\na = true;\nwhile (b);\ncritical section\na = false;\n// P0\nb = true;\nwhile "
         "(a);\ncritical section\nb = false;",
         "this is the second P0, and is taken as P1"},
        {"while (TestAndSet(&l));\n// critical section\nl = false;\nvoid Swap(bool *a, bool *b) { "
         "bool t = *a; *a = *b; *b = t; }\nkey = true;\nwhile (key) Swap(&key, &l);\n// critical "
         "section\nl = false;",
         "a second lock begins here"},
        {"#include <x.h>\nint f[2]; void play() { for (int k = 0; k < 2; k++) { f[k] = 1; while "
         "(f[1 - k]);\n/* critical section */\nf[k] = 0; } } int main() { play(); }",
         "as if every lap of this loop were a thread"},
        {"#include <x.h>\nint on = 1, f[2], b[4]; void *t(void *p) { int me = (int)p; while (on == "
         "1) { f[me] = 1; while (f[1 - me]); int k = 0; while (k < 4) { b[k] = 1; k++; } f[me] = "
         "0; } }",
         "while (f[1 - me]) {} critical;"},
        {"#include <x.h>\nint c; pthread_mutex_t m, w; void *reader(void *p) { "
         "pthread_mutex_lock(&m); if (++c == 1) pthread_mutex_lock(&w); pthread_mutex_unlock(&m); "
         "pthread_mutex_lock(&m); if (--c == 0) pthread_mutex_unlock(&w); "
         "pthread_mutex_unlock(&m); } void *writer(void *p) { pthread_mutex_lock(&w); "
         "pthread_mutex_unlock(&w); }",
         "void lock() { P(w); }"},
        {"#include <x.h>\nint r, w; pthread_mutex_t m; pthread_cond_t c; void *reader(void *p) { "
         "pthread_mutex_lock(&m); while (w) pthread_cond_wait(&c, &m); r++; "
         "pthread_mutex_unlock(&m); pthread_mutex_lock(&m); r--; pthread_mutex_unlock(&m); } void "
         "*writer(void *p) { pthread_mutex_lock(&m); while (r || w) pthread_cond_wait(&c, &m); w = "
         "1; pthread_mutex_unlock(&m); pthread_mutex_lock(&m); w = 0; pthread_mutex_unlock(&m); }",
         "w = 1; release(m); } void unlock()"},
        {"class T { static final int N = 16; int[] f = new int[N]; void lock(int me) { while (f[me "
         "/ 2] > 0); } void unlock(int me) {} }",
         "the listing has 16 threads; 4 are run"},
        {"class L { static int turn, next; int pid; void register() { pid = next++; } void lock() "
         "{ while (turn != pid); } void unlock() { turn = 1 - pid; } }",
         "each thread is given a L of its own"},
        {"class Semaphore { int v; Semaphore(int n) { v = n; } synchronized void acquire() { while "
         "(v <= 0) wait(); v--; } synchronized void release() { v++; notify(); } }",
         "'n' is taken as 1"},
        {"#include <x.h>\nstruct S { sem_t s; }; typedef struct S *L; void l_init(L *l) { *l = "
         "malloc(sizeof(struct S)); sem_init(&(*l)->s, 0, 1); } void l_lock(L l) { "
         "sem_wait(&l->s); } void l_unlock(L l) { sem_post(&l->s); }",
         "s = 1;"},
        {"class CountingSemaphore { int s; synchronized void take() { s++; notify(); } "
         "synchronized void release() { while (s == 0) wait(); s--; } }",
         "so take() is called once first"},
        {"#include <x.h>\nint inside; void semaphore_acquire(int *count) { while (*count >= 2); "
         "__sync_fetch_and_add(count, 1); } void semaphore_release(int *count) { "
         "__sync_fetch_and_sub(count, 1); }",
         "capacity 2;"},
        {"class T extends Thread { static boolean b; static int c; public void run() { while "
         "(true) { while (b); b = true; c++; sleep(1); b = false; } } }",
         "b = true; critical;"},
        {"class RW { int c; Semaphore m = new Semaphore(1), w = new Semaphore(1); void read() { "
         "m.acquire(); if (++c == 1) w.acquire(); m.release(); m.acquire(); if (--c == 0) "
         "w.release(); m.release(); } void write() { w.acquire(); try { System.out.println(); } "
         "finally { w.release(); } } }",
         "void unlock() { V(w); }"},
        {"// writer\ndo { P(w); write(); V(w); } while (true);\n// now the lock in a reader\ndo { "
         "P(m); if (++rc == 1) P(w); V(m); read(); P(m); if (--rc == 0) V(w); V(m); } while "
         "(true);",
         "void read_lock()"},
        {"lock {\n while (TAS(m)) block the thread\n}\nunlock { m = 0 }",
         "void lock() { while (test_and_set(m))"},
        {"class S { int k = 1; synchronized void connect() { if (--k < 0) wait(); } synchronized "
         "void release() { if (++k <= 0) notify(); } }",
         "so connect(), which waits"},
        {"acquire(lock):\n  while (lock == held) ;\n  lock = held\nrelease(lock):\n  lock = free",
         "taken to be passed by reference"},
        {"Dekker:\nturn := 1;\ndo {\n while turn != i { }\n critical section\n turn := j\n} while "
         "(true);",
         "int turn = 1;"},
        {"Process Pi\nbusy = 1;\ndo {\n while (TAS(busy));\n critical section\n busy = 0;\n} while "
         "(true);",
         "are taken as first values"},
        {"while (1) { P(w); V(w); }\nwhile (1) { P(m); if (++rc == 1) P(w); V(m); P(m); if (--rc "
         "== 0) V(w); V(m); }",
         "void read_lock()"},
        {"class L { int r; synchronized void lock(boolean isWriter) { while (isWriter ? r != 0 : r "
         "< 0) wait(); r += isWriter ? -1 : 1; } synchronized void unlock(boolean isWriter) { r -= "
         "isWriter ? -1 : 1; notifyAll(); } }",
         "whether a thread reads or writes"},
        {"#include <x.h>\nint r, w; void rw_readbegin() { while (w); r++; } void rw_readend() { "
         "r--; } void rw_writebegin() { while (r); w = 1; } void rw_writeend() { w = 0; }",
         "or it reads, between rw_readbegin() and rw_readend()"},
        {"#include <x.h>\n#define K 5\nstruct { int nr; } b; void barrier() { b.nr++; while (b.nr "
         "!= K); }",
         "'K' is taken as the number of threads"},
        {"mutex.wait()\ncount += 1\nmutex.signal()\nif count == n: "
         "gate.signal()\ngate.wait()\ngate.signal()\ncritical point",
         "rounds 1;"},
        {"class F { int v; } class L { F a, b; L(F x, F y) { a = x; b = y; } void lock() { a.v = "
         "1; while (b.v > 0); } void unlock() { a.v = 0; b.v = 0; } }",
         "while (y_v > 0)"},
        {"class Barrier { int c, n; Barrier(int n) { this.n = n; } void await() { c++; while (c < "
         "n); } void reset() { c = 0; } }",
         "rounds 1;"},
        {"raise my flag\nturn = your_id\nwait while your flag is raised and turn is your_id\n// "
         "critical section\nlower my flag",
         "flag[i] = true; turn = 1 - i;"},
        {"while (true) {\n ready1 = true;\n while (ready2);\n // critical section\n ready1 = "
         "false;\n}",
         "only the code of process 1 is given"},
        {"class SyncPoint { int here, total; SyncPoint(int n) { total = n; } synchronized void "
         "meet() { here++; notifyAll(); while (here < total) wait(); } }",
         "void barrier()"},
        {"while (true) {\n while (turn == 2);\n critical section\n turn = 2;\n}",
         "only the code of process 1 is given"},
        {"semaphore s = 1\nprocess Car[i = 1 to 2] {\n P(s)\n cross(i)\n V(s)\n}",
         "P(s); critical;"},
        {"class T { static AtomicBoolean f = new AtomicBoolean(); public static void main(String[] "
         "a) { new Thread(() -> { f.compareAndSet(false, true); System.out.println(\"in the "
         "critical section\"); f.set(false); }).start(); new Thread(() -> { while "
         "(!f.compareAndSet(false, true)); System.out.println(\"in the critical section\"); "
         "f.set(false); }).start(); } }",
         "compare_and_swap(f, false, true); critical;"},
        {"monitor Pool {\n int count = 3;\n condition c;\n procedure acquire() { while (count <= "
         "0) c.wait(); count = count - 1; }\n procedure release() { count = count + 1; c.signal(); "
         "}\n}",
         "capacity 3;"},
        {"P(s): <await (s > 0) s = s - 1;>\nV(s): <s = s + 1;>", "int s = 1;"},
        {"P() {\n while (TestAndSet(guard));\n while (S <= 0);\n S--;\n guard = false;\n}\nV() {\n "
         "while (TestAndSet(guard));\n S++;\n guard = false;\n}",
         "int S = 1;"},
        {"monitor S {\n int s = 0;\n cond pos;\n procedure Psem() { while (s == 0) wait(pos); s = "
         "s - 1; }\n procedure Vsem() { s = s + 1; signal(pos); }\n}",
         "int s = 1;"},
        {"monitor L {\n bool held = false;\n cond c;\n void acquire() { if (held) cwait(c); held = "
         "true; }\n void release() { held = false; csignal(c); }\n}",
         "P(monitor_urgent);"},
        {"// signal and continue\nmonitor L {\n bool held = false;\n condition c;\n void acquire() "
         "{ if (held) c.wait(); held = true; }\n void release() { held = false; c.signal(); }\n}",
         "release(monitor_guard); P(monitor_entry);"},
        {"monitor M\n function take: integer;\n begin take := 1 end;\nend monitor;\nprocedure "
         "consumer;\nbegin item := M.take end;",
         "take();"},
        {"monitor M {\n int busy[5];\n condition c[5];\n void pickup(int i) { if (busy[(i + 1) % "
         "5]) c[i].wait(); busy[i] = 1; }\n void putdown(int i) { busy[i] = 0; c[(i + 4) % "
         "5].signal(); }\n}",
         "capacity 8;"},
        {"m = Semaphore(1)\ngate = Semaphore(0)\n\nm.wait()\ncount = count + 1\nm.signal()\nif "
         "count == n: gate.signal()\ngate.wait()\ngate.signal()",
         "semaphore m = 1;"},
        {"shared count : integer := P\nprocedure barrier\n    fetch_and_decrement(&count)\n    "
         "repeat until count = 0",
         "count = n;"},
        {"class OneShotBarrier { int n, c; OneShotBarrier(int n) { this.n = n; } synchronized void "
         "await() { c++; while (c < n) wait(); notifyAll(); } }",
         "rounds 1;"},
        {"class Barrier { int n, c; Barrier(int n) { this.n = n; } synchronized void await() { "
         "c++; while (c < n) wait(); notifyAll(); } public static void main(String[] a) { Barrier "
         "s = new Barrier(2), f = new Barrier(2); for (int i = 0; i < 2; i++) new Thread(() -> { "
         "s.await(); f.await(); }).start(); } }",
         "rounds 1;"},
        {"#include <x.h>\n#define W 2\natomic_int c, s; void barrier(int *ls) { *ls = !*ls; if "
         "(atomic_fetch_add(&c, 1) == W) { c = 0; s = *ls; } else while (s != *ls); }\nvoid "
         "*work(void *a) { int ls = 0; for (;;) barrier(&ls); }\nint main() { pthread_t t[W]; int "
         "ls = 0; for (int i = 0; i < W; i++) pthread_create(&t[i], 0, work, 0); for (;;) "
         "barrier(&ls); }",
         "threads 3; const int W = n - 1; volatile int c; volatile int s; thread_local int ls;"},
        {"#include <x.h>\ntypedef struct { int val; } Semaphore; void SemDec(Semaphore *s) { "
         "s->val--; while (s->val < 0); } void SemInc(Semaphore *s) { s->val++; }",
         "each thread calls SemDec()"},
    };
    understands_all(cases, COUNT_OF(cases));
}

static void drivers_are_run(void **unused) {
    (void)unused;
    static const Case cases[] = {
        {DRIVER(SPIN " int x;", "lock(); x = (long)p; unlock();", TWO),
         "int p = i + 1; while (true) { lock_(); critical; x = p;"},
        {DRIVER(SPIN, "lock(); unlock();",
                "for (int k = 0; k < 9; k++) pthread_create(t + k, 0, f, 0);"),
         "threads 3;"},
        {DRIVER(SPIN, "lock(); mystery(); unlock();", TWO),
         "warning: the whole program cannot be run"},
        {DRIVER(SPIN, "lock(); unlock();", "pthread_create(t, 0, f, 0); lock(); unlock();"),
         "with the 2 threads that main() starts"},
        {"#include <x.h>\nint main() { int *t = mmap(0, sizeof(int), 0, 0, 0, 0); if (fork() == 0) "
         "{ while (*t); /* critical section */ *t = 1; } else { while (!*t); /* critical section "
         "*/ *t = 0; } }",
         "while (!t) {} critical;"},
        {DRIVER("int x;", "for (int k = 0; k < 1000; k++) x++;", TWO),
         "warning: this loop is cut to two laps"},
        {DRIVER(SPIN, "lock(); unlock();", "if (getenv(\"W\")) w = 1; " TWO), "it may change 'w'"},
        {"class W extends Thread { static int t; int k; W(int j) { k = j; } public void run() { "
         "while (t != k); t++; } public static void main(String[] a) { new W(0).start(); new "
         "W(1).start(); new W(2).start(); } }",
         "with the 3 threads"},
        {"#include <x.h>\nint *t; int main() { t = mmap(0, sizeof(int), 0, 0, 0, 0); int pid = "
         "fork(); for (int k = 0; k < 9; k++) { if (pid == 0) { while (*t); /* critical section */ "
         "*t = 1; } else { while (!*t); /* critical section */ *t = 0; } } wait(NULL); }",
         "with the 2 threads"},
        {"class L { static int t; static class Thread extends java.lang.Thread { public void run() "
         "{ t = 1; } } public static void main(String[] a) { new Thread().start(); new "
         "Thread().start(); } }",
         "with the 2 threads"},
        {"#include <x.h>\nsem_t a, b; void *f(void *x) { for (int k = 0; k < 1000; k++) { "
         "sem_wait(&a); sem_post(&b); } } void *g(void *x) { for (int k = 0; k < 1000; k++) { "
         "sem_post(&a); sem_wait(&b); } }\nint main() { pthread_t t; pthread_create(&t, 0, f, 0); "
         "pthread_create(&t, 0, g, 0); }",
         "goes round for ever"},
        {"#include <x.h>\nsem_t s; void *f(void *a) { sem_wait(&s); }\nint main(int c, char **v) { "
         "pthread_t t; sem_init(&s, 0, atoi(v[1])); pthread_create(&t, 0, f, 0); "
         "pthread_create(&t, 0, f, 0); }",
         "semaphore s = 2;"},
        {"class L { int t; class W extends Thread { public void run() { t = 1; } } public static "
         "void main(String[] a) { L l = new L(); l.new W().start(); l.new W().start(); } }",
         "thread { t = 1; }"},
        {"#include <x.h>\nint id; void f(int me) { int *t = shmat(id, 0, 0); while (*t != me); /* "
         "critical section */ *t = 1 - me; }\nint main() { id = shmget(1, sizeof(int), 0); if "
         "(fork()) f(0); else f(1); }",
         "with the 2 threads"},
        {"class L { static int t; public static void main(String[] a) { ExecutorService e = "
         "Executors.newFixedThreadPool(2); e.execute(new Thread(() -> t = 1)); e.execute(new "
         "Thread(() -> t = 2)); } }",
         "with the 2 threads"},
        {"#include <x.h>\nint f[2]; void *g(void *a) { f[*(int *)a] = 1; }\nint main() { pthread_t "
         "t; for (int k = 0; k < 2; k++) pthread_create(&t, 0, g, &k); }",
         "f[i] = 1;"},
        {"#include <x.h>\nint main() { int *t = mmap(0, 4, 0, MAP_SHARED, -1, 0); int pid = "
         "fork(); if (pid > 0) { while (1) { while (*t); /* critical section */ *t = 1; } } if "
         "(pid == 0) { while (1) { while (!*t); /* critical section */ *t = 0; } } }",
         "the whole program is judged"},
        {"#include <x.h>\nint t; int main() { thread a([&] { while (t); /* critical section */ "
         "puts(\"a\"); t = 1; }); thread b([&] { while (!t); /* critical section */ t = 0; }); }",
         "critical; t = 1;"},
        {"#include <x.h>\nint c, t, f[2];\nDWORD WINAPI producer(LPVOID p) { for (;;) { while (c "
         "== 2); f[0] = 1; t = 1; while (f[1] && t); c++; f[0] = 0; } }\nDWORD WINAPI "
         "consumer(LPVOID p) { for (;;) { while (c == 0); f[1] = 1; t = 0; while (f[0] && !t); "
         "c--; f[1] = 0; } }\nint main() { CreateThread(0, 0, producer, 0, 0, 0); CreateThread(0, "
         "0, consumer, 0, 0, 0); }",
         "noncritical; while (c == 0) { noncritical; }"},
        {"#include <x.h>\nsem_t s;\nvoid *give(void *a) { sem_post(&s); }\nvoid *take(void *a) { "
         "sem_wait(&s); }\nint main() { pthread_t t; for (int k = 0; k < 100; k++) "
         "pthread_create(&t, 0, take, 0); for (int k = 0; k < 100; k++) pthread_create(&t, 0, "
         "give, 0); }",
         "thread give_2"},
        {"#include <thread>\nvoid work(int &c) { c++; }\nint main() { int count = 0; std::thread "
         "a(work, std::ref(count)), b(work, std::ref(count)); a.join(); b.join(); }",
         "count++;"},
        {"class S { int v = 1; synchronized void acquire() { while (v == 0) wait(); v--; } "
         "synchronized void release() { v++; notify(); } static void main(String[] a) { S s = new "
         "S(); new Thread(() -> { s.acquire(); }).start(); new Thread(() -> { s.release(); "
         "}).start(); } }",
         "this thread releases what it never takes"},
        {"#include <x.h>\nint f[2]; void *a(void *p) { while (1) { f[0] = 1; if (!f[1]) break; // "
         "enter the critical section\nf[0] = 0; } puts(\"a\"); f[0] = 0; }\nvoid *b(void *p) { "
         "f[1] = 1; while (f[0]); puts(\"b\"); f[1] = 0; } int main() { pthread_t t; "
         "pthread_create(&t, 0, a, 0); pthread_create(&t, 0, b, 0); }",
         "f[0] = 0; } critical; f[0] = 0;"},
        {"#include <x.h>\nsem_t s; void *a(void *p) { sem_wait(&s);\n// critical "
         "section\nsem_post(&s); } void *b(void *p) { sem_wait(&s); puts(\"b\"); sem_post(&s); } "
         "int main() { pthread_t t; sem_init(&s, 0, 1); pthread_create(&t, 0, a, 0); "
         "pthread_create(&t, 0, b, 0); }",
         "thread b { P(s); critical; V(s); }"},
        {"class L { boolean b; synchronized void lock() { while (b) wait(); b = true; } "
         "synchronized void unlock() { b = false; notify(); }\nstatic void main(String[] a) { L l "
         "= new L(); for (int k = 0; k < 2; k++) new Thread(() -> { l.lock(); l.lock(); "
         "l.unlock(); l.unlock(); }).start(); } }",
         "takes the lock while it holds it"},
        {"class T { static AtomicBoolean f = new AtomicBoolean(); static void lock() { while "
         "(f.getAndSet(true)); } static void unlock() { f.set(false); } public static void "
         "main(String[] a) { for (int i = 0; i < 2; i++) new Thread(() -> { TreeMap<Integer, "
         "Integer> seen = new TreeMap<>(); lock(); seen.pollFirstEntry(); unlock(); unlock(); "
         "}).start(); } }",
         "unlock_(); unlock_();"},
        {"class T { static AtomicBoolean f = new AtomicBoolean(); static void lock() { while "
         "(f.getAndSet(true)); } static void unlock() { f.set(false); } static int get() { "
         "unlock(); return 1; } public static void main(String[] a) { for (int i = 0; i < 2; i++) "
         "new Thread(() -> { for (int k = 0; k < 9; k++) { lock(); System.out.println(\"c = \" + "
         "get()); } }).start();  } }",
         "get();"},
        {"class T { static AtomicBoolean f = new AtomicBoolean(); static void lock() { while "
         "(f.getAndSet(true)); } static void unlock() { f.set(false); }  public static void "
         "main(String[] a) { for (int i = 0; i < 2; i++) new Thread(() -> { for (int k = 0; k < 9; "
         "k++) { lock(); unlock(); } lock(); }).start();  } }",
         "may end after any round"},
        {"class T { static AtomicBoolean f = new AtomicBoolean(); static void lock() { while "
         "(f.getAndSet(true)); } static void unlock() { f.set(false); }  public static void "
         "main(String[] a) { for (int i = 0; i < 2; i++) new Thread(() -> { for (int k = 0; k < 9; "
         "k++) { lock(); unlock(); criticalSection(); } }).start();  } }",
         "unlock_(); critical;"},
        {"class T { static AtomicBoolean f = new AtomicBoolean(); static void lock() { while "
         "(f.getAndSet(true)); } static void unlock() { f.set(false); } static int[] d = {1, 0, 1, "
         "0, 1, 0, 1, 0, 1}; public static void main(String[] a) { for (int i = 0; i < 2; i++) new "
         "Thread(() -> { for (int k = 0; k < 9; k++) { if (d[k] > 0) { lock(); unlock(); } } "
         "}).start();  } }",
         "if (!(k < 9)) { k = 0; }"},
        {"class T { static AtomicBoolean f = new AtomicBoolean(); static void lock() { while "
         "(f.getAndSet(true)); } static void unlock() { f.set(false); }  public static void "
         "main(String[] a) { for (int i = 0; i < 2; i++) new Thread(() -> { for (int k = 0; k < 9; "
         "k++) { if (Math.random() < 0.5) continue; lock(); unlock(); } }).start();  } }",
         "noncritical;"},
        {"class T { static AtomicBoolean f = new AtomicBoolean(); static void lock() { while "
         "(f.getAndSet(true)); } static void unlock() { f.set(false); }  public static void "
         "main(String[] a) { for (int i = 0; i < 2; i++) new Thread(() -> { try { lock(); } "
         "finally { unlock(); } }).start();  } }",
         "takes the lock again and again"},
        {"class T { static AtomicBoolean f = new AtomicBoolean(); static void lock() { while "
         "(f.getAndSet(true)); } static void unlock() { f.set(false); }  public static void "
         "main(String[] a) { lock(); for (int i = 0; i < 2; i++) new Thread(() -> { for (int k = "
         "0; k < 9; k++) { lock(); unlock(); } }).start(); Thread.sleep(9); unlock(); } }",
         "volatile bool f; void"},
        {"class T { static AtomicBoolean f = new AtomicBoolean(); static void lock() { while "
         "(f.getAndSet(true)); } static void unlock() { f.set(false); } static volatile boolean "
         "go; public static void main(String[] a) { for (int i = 0; i < 2; i++) new Thread(() -> { "
         "while (!go); for (int k = 0; k < 9; k++) { lock(); unlock(); } }).start(); "
         "Thread.sleep(9); go = true; } }",
         "bool go = true;"},
        {"class T { static AtomicBoolean f = new AtomicBoolean(); static void lock() { while "
         "(f.getAndSet(true)); } static void unlock() { f.set(false); } static volatile boolean "
         "stop; public static void main(String[] a) { for (int i = 0; i < 2; i++) new Thread(() -> "
         "{ while (true) { lock(); if (stop) break; unlock(); } }).start(); Thread.sleep(9); stop "
         "= true; } }",
         "once 'stop' is set"},
        {"class T { static AtomicBoolean f = new AtomicBoolean(); static void lock() { while "
         "(f.getAndSet(true)); } static void unlock() { f.set(false); }  public static void "
         "main(String[] a) { ExecutorService e = Executors.newFixedThreadPool(2); for (int i = 0; "
         "i < 100; i++) e.execute(() -> { lock(); unlock(); }); } }",
         "threads 2;"},
    };
    understands_all(cases, COUNT_OF(cases));
}

static void guesses_are_told(void **unused) {
    (void)unused;
    static const Case cases[] = {
        {ROUND("a[i] := 1\nt := i\nawait t = j"),
         "taken as shared (0 or false at first, unless set): a, t"},
        {ROUND("x := i"), "note: 'i' is taken as the thread's id"},
        {ROUND("x := i"), "note: line 2 is taken as the critical section"},
        {"class L extends Thread { static int x; void run() { while (x > 0);\n// inicio de la "
         "seccion critica\nx = 2; } }",
         "line 2 is taken as the critical"},
        {ROUND("x := i"), "note: the listing shows one round"},
        {ROUND("await x = 0\nx := i") "x := 0",
         "ids are counted from 1, since 'x' holds 0 for nobody"},
        {ROUND("await x = 0") "x := 0\nc := c + 1", "'c' only counts and decides nothing"},
        {JAVA("", ""),
         "note: each thread calls lock(), takes the critical section, and calls unlock()"},
        {C("#define N 20\nint a[N];", "a[0] = 1;"), "the listing has 20 threads; 3 are run"},
        {"static int t, c; void *f(void *p) { while (1) { while (t); t = 1; c++; t = 0; } }",
         "warning: nothing is marked as the critical section"},
        {JAVA("", "") "class M { void lock() {} void unlock() {} }", "more than one lock"},
        {"#include <x.h>\nint c; void barrier() { c++; while (c % 2); } void *f(void *a) { "
         "barrier(); }",
         "judged for a single use"},
        {ROUND("flag[i] := true\nawait not flags[j]"), "is taken as a slip for 'flag'"},
        {ROUND("turn := j\nawait turn == [i]"), "these brackets follow no array"},
        {"while (true) {\n flag[i] = true;\n while (flag[j]);\n}\n// critical section\nflag[i] = "
         "false;\n",
         "is taken to enclose the lines after it too"},
        {"acquire() {\n while (!available);\n available = false;\n}\nrelease() {\n available = "
         "true;\n}\n",
         "'available' is taken to be true at first"},
        {"#include \"a/L.h\"\nvoid L::acquire() { while (InterlockedCompareExchange(&w, 1, 0)); "
         "}\nvoid L::release() { w = 0; }",
         "the class L is not defined in this file"},
        {"#include <x.h>\nint v; void init(int value) { v = value; } void lock() { while (v == 1); "
         "v = 1; } void unlock() { v = 0; }",
         "'value' is taken as the value that unlock() writes"},
        {"class T extends Thread { static boolean b; public void run() { while (true) { while (b); "
         "b = true;\n// critical section\nnew Window().paint(); b = false; } } }",
         "the work in the critical section is left out"},
        {"class T extends Thread { static boolean b; static int c; public void run() { while "
         "(true) { b = true; while (b); c++; b = false;\n// end of the critical section\n} } }",
         "critical; b = false;"},
        {"#include <x.h>\nint threads, f[4]; void set_threads(int t) { threads = t; } void lock() "
         "{ for (int k = 0; k < threads; k++) while (f[k]); } void unlock() {}",
         "const int threads = n;"},
        {"class T extends Thread { static boolean b; static int c; public void run() { while "
         "(true) { b = true; while (b); c++; b = false;\n// There is nothing else to do here, so a "
         "thread goes right back\n// into the critical section.\n} } }",
         "critical; b = false;"},
        {JAVA("ThreadLocal<Integer> id = new ThreadLocal<>(); boolean[] f = new boolean[2];",
              "f[id.get()] = true; while (f[1 - id.get()]);"),
         "'id' has no first value, and is taken to hold the thread's id"},
        {"class Barrier { int c, r; Barrier(int size, int radix) { r = size / radix; } void "
         "await() { c++; while (c % r != 0); } }",
         "'radix' is taken as 2"},
        {"class L { int r, w; void inizioLettura() { while (w > 0); r++; } void fineLettura() { "
         "r--; } void inizioScrittura() { while (r + w > 0); w++; } void fineScrittura() { w--; } "
         "}",
         "takes the critical section, and calls fineScrittura()"},
        {"#include <x>\nclass Semaphore { public: int c; Semaphore(int count = 0) : c(count) {} "
         "void wait() { "
         "while (c == 0); c--; } void signal() { c++; } };",
         "'count' is taken as 1"},
        {JAVA("int x, c; void count() { lock(); c++; unlock(); }", "while (x > 0);"),
         "a fault in how count() or other code here uses it"},
        {"// P(s)\ns--;\nif (s < 0) {\n add this process to s.L;\n block();\n}\n// V(s)\ns++;\nif "
         "(s <= 0)\n wakeup(P);",
         "line 4 is taken to block the process, and line 10 to wake any one"},
        {"P(s) {\n if (s.v == 1) s.v = 0;\n else sleep on s;\n}\nV(s) {\n if (s.q is empty) s.v = "
         "1;\n else wake one;\n}",
         "if (queue_length == 0) { v = 1; } else { wakes = 1; queue_length--; }"},
        {"Acquire() {\n while (test&set(guard));\n if (value == BUSY) {\n  go to sleep() & guard = "
         "0;\n } else {\n  value = BUSY; guard = 0;\n }\n}\nRelease() {\n while "
         "(test&set(guard));\n if anyone waits {\n  wake it\n } else value = FREE;\n guard = 0;\n}",
         "blocks = 1; queue_length++; guard = 0; }"},
        {"wait(S):\n  while S <= 0:\n    wait\n  S = S - 1\nsignal(S):\n  S = S + 1\nProcess 1 -> "
         "Wait -> S = 2",
         "all from here on is skipped"},
        {"acquire() {\n while (!available);\n available = false;\n}\nrelease() {\n available = "
         "true;\n}",
         "atomic { await"},
        {"while (1) {\n  flag[i] = true;\n  while (flag[j]);\n  critical section\n  flag[i] = "
         "false;",
         "is never closed"},
        {"class L { int r; L(int readers) { r = readers; } synchronized void lock() { while (r > "
         "0) wait(); r++; } synchronized void unlock() { r--; notify(); } }",
         "'readers' is taken as 0"},
        {"class Semaphore { int S; Semaphore(int s) { this.s = s; } synchronized void P(int v) { "
         "while (S < v) wait(); S--; } synchronized void V() { S++; notify(); } }",
         "taken as a slip for 'S'"},
        {"class Semaphore { int k = 1; boolean getKey() { if (k == 0) return false; k--; return "
         "true; } void putBack() { k++; } }",
         "getKey() is called again and again"},
        {"class Semaphore { int in; synchronized void lock() { while (in == 2) wait(); in++; } "
         "synchronized void unlock() { in--; notify(); } }",
         "let in 2 threads"},
        {"#include <x.h>\nint f; void stamp() { map<int, int> m; long k = m.bucket_count(); "
         "}\nvoid lock() { stamp(); while (TAS(&f)); } void unlock() { f = 0; }",
         "this is left out, as it cannot be run"},
        {"#include <x.h>\nint f, left = 1000; void *t(void *a) { while (1) { while (TAS(&f)); /* "
         "critical section */ if (left <= 0) { f = 0; break; } left--; f = 0; } }",
         "may stop there in any round"},
        {"#include <x.h>\nint P, c; void barrier() {\n#pragma omp atomic\nc++; while (c % P); "
         "}\nint main() { P = 4;\n#pragma omp parallel num_threads(P)\n{ barrier(); barrier(); } }",
         "atomic { c++; } while (c % P"},
        {"#include <x.h>\nstruct B { pthread_mutex_t gate; int c; B() { pthread_mutex_lock(&gate); "
         "} void barrier() { if (++c < 2) pthread_mutex_lock(&gate); pthread_mutex_unlock(&gate); "
         "} };",
         "semaphore gate;"},
        {"do {\n while (TAS(m));\n critical section\n m = 0;\n} whlie (1);", "a slip for 'while'"},
        {"void P(sem_t *s) { wait_until(s->count > 0) { s->count--; } }\nvoid V(sem_t *s) { "
         "s->count++; }",
         "V() is called once first"},
        {"class Permit { int k; Permit(int init) { k = init; } synchronized void await() { while "
         "(k == 0) wait(); k--; } synchronized void signal() { k++; notify(); } }",
         "'init' is taken as 1"},
        {"wait(S){\n while (S<=0);\n S - -;\n}\nCritical Section\nsignal(S){\n S++;\n}",
         "the definition of a semaphore"},
        {"do {\n flag[i] = true;\n while (flag[j]);\n critical section\n flag[i] == false;\n} "
         "while (true);",
         "a slip for '='"},
        {"acquire(){\n while(!available);\n avilable = false;\n}\nrelease(){\n available = "
         "ture;\n}",
         "a slip for 'available'"},
        {"lock() {\n while (k == NO);\n k = NO;\n}\nunlock() {\n k = YES;\n}",
         "to start as unlock() leaves it"},
        {"class L { boolean b; synchronized void lock() { while (b) wait(); b = true; } void "
         "lock(long mills) { lock(); } synchronized void unlock() { b = false; notify(); } }",
         "void lock() { synchronized"},
        {"#include <x.h>\nsem_t s; void *f(void *a) {\n// critical section\nsem_wait(&s); "
         "sem_post(&s); }",
         "P(s); critical;"},
        {"class T { static AtomicBoolean f = new AtomicBoolean(); static void lock() { while "
         "(f.getAndSet(true)); } static void unlock() { f.set(false); } public static void "
         "main(String[] a) { for (int i = 0; i < 2; i++) new Thread(() -> { lock(); unlock(); "
         "lock(); }).start(); } }",
         "a fault in this one would not show"},
    };
    understands_all(cases, COUNT_OF(cases));
}

static void traps_are_taught(void **unused) {
    (void)unused;
    static const Case cases[] = {
        {JAVA("int turn;", "int turn = 1;"), "hides the shared one of line 1"},
        {C("int x, y;", "if (x = y) y = 1;"), "warning: this '=' assigns"},
        {C("int x;", "x == 1;"), "warning: this compares and changes nothing"},
        {C("int x; int tas(int *p) { int v = *p; *p = 1; return v; }", "tas(&x);"),
         "named like an atomic instruction"},
        {JAVA("volatile int[] a = new int[2];", "a[0] = 1;"), "but not the array's elements"},
        {JAVA("volatile int[] a = new int[2];", "a[0] = 1;"), "; int a[2];"},
        {C("volatile int x;", "x = 1;"), "in C, volatile is no fence"},
        {C("volatile int x;", "x = 1;"), "; int x;"},
        {C("int x;", "\n    while (x)\n    x = 1;\n"),
         "the next statement is the body of this loop"},
        {C("int x;", "\n    while (x);\n        x = 1;\n"),
         "indented, but is not part of the 'while'"},
        {JAVA("int next, x; ThreadLocal<Integer> id = ThreadLocal.withInitial(() -> next++);",
              "while (x == id.get());"),
         "two threads may get the same id"},
        {"#include <x.h>\nint f[2]; void lock(int t) { int i, j = t; f[i] = 1; } void unlock(int "
         "t) {}",
         "'i' is used but never given a value"},
        {"#include <x.h>\nint f[2]; void *g(void *a) { f[*(int *)a] = 1; }\nint main() { pthread_t "
         "t; for (int k = 0; k < 2; k++) pthread_create(&t, 0, g, &k); }",
         "two may read the same value"},
        {JAVA("Integer a = 0, b = 1;", "a = b + 1; while (a == b); b = a;"),
         "Java compares these as objects"},
        {JAVA("boolean busy;", "synchronized (this) { if (busy) wait(); busy = true; }"),
         "--spurious judges that"},
        {"#include <x.h>\nint f[2]; int main() { if (fork()) { f[0] = 1; while (f[1]); /* critical "
         "section */ f[0] = 0; } else { f[1] = 1; while (f[0]); /* critical section */ f[1] = 0; } "
         "}",
         "each process has its own copy of 'f'"},
    };
    understands_all(cases, COUNT_OF(cases));
}

static void a_closing_brace_excuses_the_indentation(void **unused) {
    (void)unused;
    Buffer text = {0};
    understand(C("int x;", "\n    while (x) {\n    }\n        x = 1;\n"), &text);
    assert_null(strstr(buffer_text(&text), "indented"));
    buffer_free(&text);
}

static void refusals_name_the_cause(void **unused) {
    (void)unused;
    static const Case cases[] = {
        {JAVA("List<Integer> a = new ArrayList<>();", "a.add(1); while (a.lastIndexOf(1) > 1);"),
         "lastIndexOf()"},
        {JAVA("long t;", "t = System.nanoTime(); while (t > 0);"), "the algorithm depends on it"},
        {C("union { int a; short b; } u;", "u.a = 1; while (u.b);"), "overlapping variables"},

        {C("int x;", "do_work(&x);"), "do_work() with 1 argument is not defined"},
        {JAVA("Helper h;", "h.go();"), "the type Helper is not defined in this file"},
        {JAVA("int x;", "mystery();"), "mystery() with 0 arguments is not defined"},
        {JAVA("int x;", "while (IntStream.range(0, 2).sum() > x);"),
         "IntStream: streams and collections are not supported"},
        {JAVA("int x;", "x = = 1;"), "expected an expression"},
        {JAVA("int x;", "switch (x) { case 1: x = 2; case 2: x = 3; }"),
         "must end with its one break"},
        {"class L { void up() {} void down() {} }", "--lock and --unlock (there are up, down)"},
        {C("", "asm(\"lock; incl x\");"), "this assembly is not supported"},
        {"static int x; " DOORS(0) DOORS(1) DOORS(2), "no telling which thread calls which"},
        {ROUND("flag[i] := true\nawait not flug[j]"), "did you mean 'flag'?"},
        {ROUND("while x = 1\nx := 2"), "no telling where this 'while' ends"},
        {ROUND("x := 1\nwhile x # i do skip"), "found '#'"},
        {ROUND("x := i\nhoist my flag"), "reads as English"},
        {ROUND("x := 1\n(x = 1 or x = 2)"), "write 'await' before it"},
        {ROUND("a[0] := 1\nawait a[2] = 0"), "every thread would run this very code"},
        {"class L { void lock() {} }", "lock() has no partner"},
        {ROUND("P0:\nawait x = 0") "x := 1", "only P0 is given"},
        {"P0:\nint t\nt := 1\nCS\nP1:\nt := 0\nCS", "declared inside another process"},
        {"The variable x is initially true here.\n" ROUND("await x = 1"), "gives a first value"},
        {JAVA("int x;", "try { if (x > 0) throw new TimeoutException(); } catch (TimeoutException "
                        "e) { x = 0; }"),
         "throws and catches"},
        {JAVA("L peer; int x; void setPeer(L p) { peer = p; }", "x = 1; while (peer.x > 0);"),
         "nothing here calls setPeer()"},
        {JAVA("int x; AtomicIntegerFieldUpdater<L> u = "
              "AtomicIntegerFieldUpdater.newUpdater(L.class, \"x\");",
              "while (!u.compareAndSet(this, 0, 1));"),
         "must be declared volatile"},
        {JAVA("Deque<Integer> q = new ArrayDeque<>();",
              "q.add(1); while (q.peek() != 1); q.removeLastOccurrence(1);"),
         "removeLastOccurrence() is not supported on a collection"},
        {"class Future { boolean ready; synchronized void set() { ready = true; notifyAll(); } "
         "synchronized void get() { while (!ready) wait(); } }",
         "there is nothing to run"},
        {"class Barrier { int c = 2; synchronized void arrived() { c--; notifyAll(); } "
         "synchronized void await() { while (c > 0) wait(); } }",
         "there is nothing to run"},
        {"enter_region:\n  BTS REGISTER,LOCK | copy it\n  CMP REGISTER,#0\n  JNE enter_region\n  "
         "RET\nleave_region:\n  MOVE LOCK,#0\n  RET\n",
         "the instruction BTS is not supported"},
        {JAVA("AtomicInteger c; int k; L() { k = 1; }",
              "c.incrementAndGet(); while (c.get() > k);"),
         "'c' is never made with new"},
        {"#include <omp.h>\nint x;\nint main() {\n#pragma omp parallel\n{ x++; } }",
         "OpenMP's threads are not supported"},

        {"class L { int v; void lock() { Disable interrupts; while (v > 0); v = 1; } void unlock() "
         "{ v = 0; } }",
         "'Disable interrupts' reads as English"},
        {"class Jar { int c; synchronized void draw(int k) { while (c < k) wait(); c -= k; } "
         "synchronized void give(int k) { c += k; notifyAll(); } }",
         "there is nothing to run"},
        {"do {\n entry section\n critical section\n exit section\n} while (true);",
         "this is only an outline"},
        {"again:\n while (lock == 1);\n r = TSL(lock);\n if (r == 1)\n  goto again;",
         "there is nothing to run"},
        {JAVA("int x; void undo() { x = 0; }",
              "try { if (x > 0) throw new Exception(); } catch (Exception e) { undo(); }"),
         "throws and catches"},
        {JAVA("", "Thread t = Thread.currentThread(); synchronized (t) { t.wait(); }"),
         "a Thread's own monitor is not supported"},
        {"class Barrier { Barrier(int n) {} int await() {} }", "await() is empty"},
        {"#include <x.h>\nint c; pthread_mutex_t m;\nvoid barrier_add() { pthread_mutex_lock(&m); "
         "c++; pthread_mutex_unlock(&m); }\nvoid wait_for_barrier() { while (c < 2); }",
         "only arrives, and wait_for_barrier() waits"},
        {"#include <x.h>\nsem_t s; void *a(void *p) { sem_wait(&s); } void *b(void *p) { "
         "sem_post(&s); }\nint main() { pthread_t x, y, z; pthread_create(&x, 0, a, 0); "
         "pthread_create(&y, 0, b, 0); pthread_join(y, 0); pthread_create(&z, 0, b, 0); }",
         "when some have ended and others have not"},
        {"monitor M {\n bool busy;\n condition c;\n procedure enter() { if (busy) c.wait(2); busy "
         "= true; }\n procedure leave() { busy = false; c.signal(); }\n}",
         "a wait with a priority"},
        {"#include <x.h>\nint f; void lock() { map<int, int> m; int k = m.bucket_count(); "
         "while (f == k); } void unlock() { f = 0; }",
         "map is not supported"},
        {"class L { synchronized void lock() { wait(); } synchronized void unlock() { notify(); } "
         "}",
         "always waits for a signal"},
        {"class L { int[] f = new int[2]; int id; L(int id) { this.id = id; } void lock() { f[id] "
         "= 1; while (f[1 - id] > 0); } void unlock() { f[id] = 0; } }",
         "these share nothing"},
        {"Reader:\nP(m)\nreaders++\nif readers == 1 then P(w)\nV(m)\ncritical section",
         "readers may be in together"},
        {"#include <mpi.h>\nint main() { MPI_Send(0); }", "pass messages by MPI"},
        {"func (m *Mutex) Lock(s *int32) {\n old := m.state\n}", "this looks like Go"},
        {"process W[i = 1 to n] { V(a); P(b) }\nprocess C { for k = 1 to n do P(a); V(b) }",
         "where the code counts them"},
        {"semaphore s = 1, t = 0\nprocess Car[i = 1 to 2] {\n P(s)\n hand_on(t)\n V(s)\n}",
         "hand_on() with 1 argument is not defined"},
        {"class Semaphore { int c; synchronized void wait() { c--; if (c < 0) wait(); } "
         "synchronized void signal() { c++; notify(); } }",
         "give the method another name"},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++)
        support_refuses(cases[k].listing, "", cases[k].expected);
    support_refuses(ROUND("x := j"), "-n 3", "written for two threads");
}

static void mistakes_in_the_core_get_the_cores_error(void **unused) {
    (void)unused;
    static const Case cases[] = {
        {"int x;\nvoid lock() {\n x = 1\n}\nvoid unlock() {}", "3:7: error: expected ';' here"},
        {"void lock() { x = 1; } void unlock() {}", "unknown name 'x'"},
        {"int x; void lock() { while (x and x) {} } void unlock() {}", "found 'and'"},
        {"int x; void lock() { while (x) {} }", "a lock needs unlock() too"},
        {"threads 2;\nboolean x; void lock() {} void unlock() {}", "found 'boolean'"},
        {"int x; thread { while (true) { critical; y = 1; } }", "unknown name 'y'"},
        {"int x;", "there is nothing to run: define"},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++)
        support_refuses(cases[k].listing, "", cases[k].expected);
}

static void events_point_at_the_users_own_text(void **unused) {
    (void)unused;
    static const char *const expected[] = {"held.getAndSet(true)", "held.set(false)"};
    Program *program = support_compile("class L {\n AtomicBoolean held = new AtomicBoolean();\n"
                                       " void acquire() { while (held.getAndSet(true)); }\n"
                                       " void release() { held.set(false); }\n}",
                                       "");
    Arena arena = {0};
    size_t seen = 0;
    for (int pc = 0; pc < program->code.length; pc++) {
        const Instruction *instruction = &program->code.instructions[pc];
        if (instruction->shared && seen < COUNT_OF(expected))
            assert_string_equal(span_text(&arena, program->source, instruction->span),
                                expected[seen++]);
    }
    assert_int_equal(seen, COUNT_OF(expected));
    arena_free(&arena);
    program_free(program);
}

static void printing_keeps_every_built_in_algorithm(void **unused) {
    (void)unused;
    for (size_t k = 0; k < builtin_count && builtins[k].kind == BUILTIN_ALGORITHM; k++) {
        Program *program = support_open(builtins[k].name, "");
        Buffer text = {0};
        print_unit(program->unit, &text);
        Program *again = support_compile(buffer_text(&text), "");
        assert_int_equal(again->code.length, program->code.length);
        for (int pc = 0; pc < program->code.length; pc++) {
            const Instruction *a = &program->code.instructions[pc],
                              *b = &again->code.instructions[pc];
            assert_true(a->opcode == b->opcode && a->op == b->op && a->target == b->target &&
                        a->a.value == b->a.value && a->b.value == b->b.value);
        }
        program_free(again);
        program_free(program);
        buffer_free(&text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(java_constructs),
        cmocka_unit_test(c_constructs),
        cmocka_unit_test(pseudocode_constructs),
        cmocka_unit_test(objects_and_references),
        cmocka_unit_test(waiting_and_chance),
        cmocka_unit_test(the_threads_are_found),
        cmocka_unit_test(drivers_are_run),
        cmocka_unit_test(guesses_are_told),
        cmocka_unit_test(traps_are_taught),
        cmocka_unit_test(a_closing_brace_excuses_the_indentation),
        cmocka_unit_test(refusals_name_the_cause),
        cmocka_unit_test(mistakes_in_the_core_get_the_cores_error),
        cmocka_unit_test(events_point_at_the_users_own_text),
        cmocka_unit_test(printing_keeps_every_built_in_algorithm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
