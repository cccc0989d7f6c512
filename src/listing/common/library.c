#include "listing/common/library.h"

#include "listing/common/glossary.h"

#include "listing/common/vocabulary.h"

#include <string.h>

static const struct {
    Sort sort;
    const char *names;
} types[] = {
    {SORT_UNSTATED, "void auto var Object T"},
    {SORT_TRUTH, "bool boolean Bool Boolean BOOL BOOLEAN booleans _Bool atomic_bool atomic_flag"},
    {SORT_NUMBER, "size_t ssize_t pid_t key_t u8 u16 u32 u64 s32 s64 DWORD LONG id sig_atomic_t "
                  "time_t clock_t Character"},
    {SORT_REAL, "double float Double Float"},
    {SORT_TEXT, "String string StringBuilder StringBuffer stringstream ostringstream"},
    {SORT_INERT,
     "sockaddr_un sockaddr_in Random SecureRandom SplittableRandom ThreadLocalRandom Logger Log "
     "Scanner FILE File timespec "
     "timeval Duration Instant Date TimeUnit PrintStream PrintWriter FileWriter BufferedWriter "
     "BufferedReader ofstream ifstream fstream mt19937 random_device default_random_engine "
     "uniform_int_distribution uniform_real_distribution normal_distribution "
     "exponential_distribution time_point duration milliseconds "
     "microseconds nanoseconds seconds pthread_attr_t pthread_mutexattr_t cpu_set_t Exception tm "
     "RandomAccessFile FileReader FileOutputStream FileInputStream Path Color Graphics Font "
     "Timestamp Calendar LocalTime LocalDateTime SimpleDateFormat DecimalFormat DateTimeFormatter"},
    {SORT_THREAD, "Thread java.lang.Thread thread jthread pthread_t thrd_t HANDLE"},
    {SORT_POOL, "ExecutorService Executor ThreadPoolExecutor ForkJoinPool"},
    {SORT_UPDATER,
     "AtomicReferenceFieldUpdater AtomicIntegerFieldUpdater AtomicLongFieldUpdater VarHandle"},
    {SORT_GUARD, "lock_guard unique_lock scoped_lock"},
    {SORT_FOREIGN,
     "Map HashMap IdentityHashMap WeakHashMap ConcurrentHashMap TreeMap Hashtable map "
     "unordered_map Set HashSet set "
     "BlockingQueue LinkedBlockingQueue ArrayBlockingQueue PriorityQueue AtomicMarkableReference "
     "AtomicStampedReference ReentrantReadWriteLock StampedLock pthread_rwlock_t shared_mutex "
     "Phaser Unsafe IntStream LongStream Stream"},
    {SORT_ARRAY,
     "AtomicIntegerArray AtomicLongArray AtomicReferenceArray List ArrayList Vector LinkedList "
     "CopyOnWriteArrayList Queue Deque ArrayDeque Stack ConcurrentLinkedQueue queue deque list"},
    {SORT_CELL, "AtomicInteger AtomicLong AtomicBoolean AtomicReference LongAdder Register"},
    {SORT_PER_THREAD, "ThreadLocal InheritableThreadLocal"},
    {SORT_MUTEX,
     "ReentrantLock mutex_t pthread_mutex_t pthread_spinlock_t mtx_t mutex recursive_mutex "
     "timed_mutex CRITICAL_SECTION omp_lock_t"},
    {SORT_CONDITION, "Condition condition cond cond_t pthread_cond_t cnd_t condition_variable "
                     "condition_variable_any fifo_condition"},
    {SORT_SEMAPHORE, "Semaphore semaphore semaphores semaforo sema sem sem_t counting_semaphore "
                     "binary_semaphore fifo_semaphore"},
    {SORT_GATE, "CountDownLatch CyclicBarrier pthread_barrier_t latch"},
};

Sort library_sort(const char *type) {
    if (!type)
        return SORT_UNSTATED;
    for (size_t k = 0; k < COUNT_OF(types); k++)
        if (word_in(type, types[k].names))
            return types[k].sort;
    if (name_has(type, "volatile"))
        return SORT_CELL; // a class that wraps one such field
    if (name_has(type, "statistics") && name_has(type, "summary"))
        return SORT_INERT;
    if (type[0] == 'J' &&
        name_has(type, "frame dialog panel pane label text area field bar button table slider box"))
        return SORT_INERT; // Swing
    bool is_number = name_in(type, "int integer integers long short char byte unsigned signed bit "
                                   "bits nat natural uint ulong ushort uchar") ||
                     (strchr(type, '_') && name_has(type, "int uint intptr uintptr")) ||
                     strncmp(type, "atomic_", 7) == 0;
    return is_number ? SORT_NUMBER : SORT_OBJECT;
}

typedef struct {
    Action action;
    const char *names;
} Spelling;

static const Spelling functions[] = {
    {CALL_NOTHING,
     "mmsfence mmlfence builtinia32sfence builtinia32lfence setpark queueinit repaint invokelater "
     "setname print println printf fprintf sprintf snprintf "
     "printk cprintf "
     "puts fputs putchar "
     "perror "
     "fflush flush fclose setbuf setvbuf writeln debug printstacktrace yield schedyield "
     "closehandle fwrite fputc putc vprintf vfprintf vsnprintf syslog strncpy strncat strcpy "
     "strcat strftime pthreadyield thrdyield threadyield switchtothread yieldprocessor "
     "onspinwait cpurelax relax "
     "mmpause builtinia32pause cpupause spinpause nop noop pass skip donothing busywait spin "
     "compilerbarrier atomicsignalfence free srand srandom srand48 gettimeofday clockgettime "
     "pthreadmutexdestroy pthreadspindestroy pthreadconddestroy semdestroy semclose semunlink "
     "shmdt shmctl munmap pthreaddetach pthreadattrinit pthreadattrdestroy pthreadattrsetscope "
     "pthreadattrsetdetachstate pthreadmutexattrinit pthreadsetaffinitynp schedsetaffinity "
     "pthreadcleanuppush pthreadcleanuppop ompsetnumthreads system pthreadsetcancelstate "
     "pthreadsetcanceltype pthreadtestcancel "
     "pthreadsetconcurrency "
     "cpuzero cpuset setlocale staticassert pushcli popcli pushoff popoff "
     "preemptdisable preemptenable builtinprefetch pthreadbarrierinit pthreadbarrierdestroy"},
    {CALL_DELAY,
     "sleep usleep clocknanosleep nanosleep msleep sleepfor sleepuntil thrdsleep parknanos delay "
     "pause nap backoff randomsleep randomdelay"},
    {CALL_CHANCE, "ompgetwtime gettickcount rand randr random drand48 lrand48 time clock now "
                  "nanotime currenttimemillis "
                  "localtime gmtime ctime asctime strlen rdtsc difftime current milliseconds "
                  "microseconds nanoseconds seconds"},
    {CALL_INPUT,
     "getppid holding socket connect semgetvalue scanf sscanf fscanf getchar getopt fgets fopen "
     "sysconf availableprocessors "
     "sin cos tan exp atan fmax fmin fabs fmod  hardwareconcurrency shmget ftok shmopen ftruncate "
     "format"},
    {CALL_SAME, "parseint parselong valueof tostring atoi atol stoi strtol tointexact "
                "atomicvarinit likely unlikely builtinexpect getnumericvalue readonce accessonce "
                "ref cref move requirenonnull synchronizedlist"},
    {CALL_FALSE, "interrupted isinterrupted"},
    {CALL_EQUALS, "equals"},
    {CALL_MATHEMATICS, "numberoftrailingzeros numberofleadingzeros highestonebit bitcount pow log "
                       "log2 log10 ceil floor round sqrt abs floormod floordiv"},
    {CALL_EXTREME, "max min maximum minimum"},
    {CALL_ASSERT, "assert asserttrue verifierassert checkstate checkargument"},
    {CALL_ABORT, "exit abort panic bug"},
    {CALL_END_THREAD, "pthreadexit thrdexit exitthread"},
    {CALL_THREAD, "currentthread gettid getpid ompgetthreadnum getthreadid getmyid getthreadindex "
                  "getthreadnum getprocessid getcurrentthreadid"},
    {CALL_HANDLE, "pthreadself thrdcurrent mycpu myproc getid"},
    {CALL_SPAWN,
     "beginthread beginthreadex pthreadcreate thrdcreate createthread thread jthread async"},
    {CALL_JOIN, "pthreadjoin thrdjoin waitforsingleobject waitformultipleobjects"},
    {CALL_FORK, "fork"},
    {CALL_ALLOCATE, "malloc calloc kmalloc alignedalloc memalign mmap shmat"},
    {CALL_FILL, "fill memset bzero setall"},
    {CALL_INITIALISE, "lockinit mutexinit condinit  pthreadmutexinit pthreadspininit "
                      "pthreadcondinit mtxinit cndinit seminit "
                      "semopen initializecriticalsection pthreadmutexattrsettype"},
    {CALL_ACQUIRE, "lockacquire spinlocklock mutexlock pthreadmutexlock  pthreadspinlock mtxlock "
                   "entercriticalsection"},
    {CALL_TRY_ACQUIRE, "pthreadmutextrylock pthreadspintrylock mtxtrylock"},
    {CALL_RELEASE, "lockrelease spinlockunlock mutexunlock pthreadmutexunlock  pthreadspinunlock "
                   "mtxunlock leavecriticalsection"},
    {CALL_P, "semwait p down"},
    {CALL_TRY_P, "semtrywait"},
    {CALL_V, "sempost semsignal v up"},
    {CALL_WAIT, "pthreadcondwait condwait cvwait cndwait wait"},
    {CALL_TIMED_WAIT, "pthreadcondtimedwait"},
    {CALL_SIGNAL, "pthreadcondsignal condsignal cvsignal cndsignal signal notify"},
    {CALL_BROADCAST,
     "pthreadcondbroadcast condbroadcast cvbroadcast cndbroadcast broadcast notifyall signalall"},
    {CALL_PASS_GATE, "pthreadbarrierwait"},
    {CALL_ENQUEUE, "queueadd enqueue"},
    {CALL_DEQUEUE, "queueremove dequeue"},
    {CALL_QUEUE_IS_EMPTY, "queueempty queueisempty"},
    {CALL_DISABLE,
     "disableinterrupts disableinterrupt inhibitinterrupts interruptsoff splraise localirqsave "
     "localirqdisable intrdisable"},
    {CALL_ENABLE,
     "enableinterrupts enableinterrupt allowinterrupts interruptson spllower localirqrestore "
     "localirqenable intrenable"},
    {CALL_FENCE, "builtinia32mfence"},
    {CALL_FUTEX, "syscall futex sysfutex futexwait futexwake"},
    {CALL_PARK, "park"},
    {CALL_UNPARK, "unpark"},
};

static const Spelling atomics[] = {
    {CALL_LOAD,
     "load get getvalue read getacquire getplain getopaque getvolatile intvalue longvalue "
     "booleanvalue test flagtest"},
    {CALL_STORE,
     "store set setvalue write init lazyset setrelease setplain setopaque setvolatile writeonce"},
    {CALL_CLEAR, "clear flagclear lockrelease"},
    {CALL_FENCE, "fence threadfence synchronize mfence mmmfence fullfence memorybarrier "
                 "memoryfence membar smpmb mb storeloadfence"},
    {CALL_TEST_AND_SET, "testandset flagtestandset testset tas tsl ts testandsetlock"},
    {CALL_SWAP, "swap exchange xchg getandset locktestandset fetchandstore fetchandset "
                "interlockedexchange interlockedexchangepointer"},
    {CALL_UPDATE,
     "interlockedexchangeadd fetchadd fetchandadd getandadd faa fa xadd getandincrement "
     "fetchandincrement fetchandinc fai "
     "increment decrement fetchsub fetchandsub getanddecrement fetchanddecrement fetchanddec "
     "fetchor "
     "getandupdate fetchandor fetchand fetchandand fetchxor fetchandxor"},
    {CALL_UPDATE_THEN_GET,
     "addfetch addandfetch addandget incrementandget subfetch subandfetch "
     "updateandget decrementandget interlockedincrement interlockeddecrement"},
    {CALL_CAS, "compareandset weakcompareandset boolcompareandswap"},
    {CALL_CAS_OLD, "valcompareandswap compareandexchange cmpxchg interlockedcompareexchange "
                   "interlockedcompareexchangepointer"},
    {CALL_CAS_UPDATING, "compareexchange compareexchangestrong compareexchangeweak"},
    {CALL_CAS_EITHER, "compareandswap compareswap cas"},
    {CALL_LOAD_LINKED, "loadlinked ll"},
    {CALL_STORE_CONDITIONAL, "storeconditional sc"},
};

static const struct {
    Sort sort;
    Spelling spelling;
} methods[] = {
    {SORT_THREAD, {CALL_SPAWN, "start"}},
    {SORT_THREAD, {CALL_JOIN, "join isalive"}},
    {SORT_THREAD, {CALL_NOTHING, "setpriority setdaemon setname detach interrupt yield"}},
    {SORT_POOL, {CALL_SPAWN, "submit execute invokeall"}},
    {SORT_POOL, {CALL_JOIN, "awaittermination isterminated"}},
    {SORT_POOL, {CALL_NOTHING, "shutdown"}},
    {SORT_ARRAY, {CALL_LENGTH, "size length"}},
    {SORT_ARRAY, {CALL_IS_EMPTY, "isempty empty"}},
    {SORT_ARRAY, {CALL_APPEND, "add pushback emplaceback push offer addlast"}},
    {SORT_ARRAY, {CALL_TAKE, "pop poll remove removeat removefirst popfront popback"}},
    {SORT_ARRAY, {CALL_RESIZE, "resize assign"}},
    {SORT_ARRAY, {CALL_NOTHING, "reserve"}},
    {SORT_ARRAY, {CALL_FOR_EACH, "foreach"}},
    {SORT_ARRAY, {CALL_FILL, "fill"}},
    {SORT_ARRAY, {CALL_SAME, "data stream"}},
    {SORT_ARRAY, {CALL_LOAD, "at"}},
    {SORT_MUTEX, {CALL_ACQUIRE, "lock lockinterruptibly acquire"}},
    {SORT_MUTEX, {CALL_TRY_ACQUIRE, "trylock"}},
    {SORT_MUTEX, {CALL_RELEASE, "unlock release"}},
    {SORT_MUTEX, {CALL_NEW_CONDITION, "newcondition"}},
    {SORT_CONDITION, {CALL_WAIT, "await awaituninterruptibly wait"}},
    {SORT_CONDITION, {CALL_SIGNAL, "signal notifyone"}},
    {SORT_CONDITION, {CALL_BROADCAST, "signalall notifyall broadcast"}},
    {SORT_SEMAPHORE, {CALL_P, "acquire acquireuninterruptibly p down"}},
    {SORT_SEMAPHORE, {CALL_TRY_P, "tryacquire"}},
    {SORT_SEMAPHORE, {CALL_V, "release v up signal post"}},
    {SORT_GATE, {CALL_PASS_GATE, "await countdown wait arriveandwait"}},
};

// __atomic_load_n and atomic_load_explicit are both "load".
static Action atomic_action(const char *name) {
    Words joined = words_joined(name);
    char *core = joined.text;
    core += strncmp(name, "__sync_", 7) == 0 ? 4 : strncmp(core, "atomic", 6) == 0 ? 6 : 0;
    char *explicit = strstr(core, "explicit");
    size_t length = strlen(name);
    if (explicit)
        *explicit = '\0';
    else if (length > 2 && *core && strcmp(name + length - 2, "_n") == 0)
        core[strlen(core) - 1] = '\0';
    core[strcspn(core, "0123456789")] = '\0'; // xchg_64
    for (size_t k = 0; k < COUNT_OF(atomics); k++)
        if (word_in(core, atomics[k].names))
            return atomics[k].action;
    return CALL_UNKNOWN;
}

Action library_function(const char *name) {
    for (size_t k = 0; k < COUNT_OF(functions); k++)
        if (name_in(name, functions[k].names))
            return functions[k].action;
    Action action = atomic_action(name);
    // A plain read(), set() or increment() could be anything.
    bool is_too_plain = (action >= CALL_LOAD && action <= CALL_CLEAR && !strchr(name, '_')) ||
                        name_in(name, "increment decrement");
    return is_too_plain ? CALL_UNKNOWN : action;
}

Action library_method(Sort receiver, const char *name) {
    for (size_t k = 0; k < COUNT_OF(methods); k++)
        if (methods[k].sort == receiver && name_in(name, methods[k].spelling.names))
            return methods[k].spelling.action;
    if (word_in(name, "equals equalsIgnoreCase"))
        return CALL_EQUALS;
    if (word_in(name, "wait notify notifyAll"))
        return library_function(name);
    bool holds_values = receiver <= SORT_TRUTH || receiver == SORT_UPDATER ||
                        receiver == SORT_POINTER ||
                        (receiver >= SORT_ARRAY && receiver <= SORT_PER_THREAD);
    return holds_values ? atomic_action(name) : CALL_UNKNOWN;
}

const char *library_subject_type(const char *function) {
    if (library_function(function) == CALL_UNKNOWN)
        return NULL;
    return name_has(function, "sem")          ? "sem_t"
           : !name_has(function, "pthread")   ? NULL
           : name_has(function, "cond")       ? "pthread_cond_t"
           : name_has(function, "mutex spin") ? "pthread_mutex_t"
                                              : NULL;
}

Operator library_operator(const char *name) {
    Words words = words_of(name);
    if (name_has(name, "sub decrement dec"))
        return OPERATOR_SUBTRACT;
    if (name_has(name, "xor"))
        return OPERATOR_BIT_XOR;
    if (name_has(name, "or"))
        return OPERATOR_BIT_OR;
    bool adds =
        name_has(name, "add increment inc faa fa fai xadd") || !strstr(words.text, "fetch and");
    return adds ? OPERATOR_ADD : OPERATOR_BIT_AND;
}

bool library_prints(const char *receiver) {
    return word_in(receiver, "out err cout cerr clog Log log logger Logger LOGGER LOG");
}

bool name_speaks_of_locking(const char *name) {
    return name_has(name, "lock unlock acquire release wait signal wake wakeup notify mutex sem "
                          "semaphore atomic barrier fence flag turn enter exit leave init");
}

bool name_is_placeholder(const char *name) {
    if (name_speaks_of_locking(name))
        return false;
    return phrase_of(name) == PHRASE_REMAINDER || phrase_of(name) == PHRASE_CRITICAL ||
           word_in(name, "S1 S2 S3") ||
           name_has(
               in_english(name).text,
               "work something stuff compute computation produce consume think eat item items "
               "prepare pensar comer tareas trabajo trabalho duration task job use reading writing "
               "data database db buffer "
               "resource") ||
           name_in(name, "put take append remove insert lire ecrire leer escribir ler escrever "
                         "read write readdata writedata readdatabase "
                         "writedatabase readunit writeunit process run rendezvous");
}

bool name_is_atomic_instruction(const char *name) {
    return library_function(name) >= CALL_TEST_AND_SET;
}
