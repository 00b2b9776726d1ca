/* Runs a list of tasks on POSIX threads that last for one call. */
#define _GNU_SOURCE      /* NOLINT(bugprone-reserved-identifier): asks for sched_getaffinity. */
#define _DARWIN_C_SOURCE /* NOLINT(bugprone-reserved-identifier): asks for the processor count. */
#include "clifford/threads.h"

#include <stdatomic.h>

typedef struct task_list {
    clifford_task *task;
    void *context;
    size_t count;
    atomic_size_t next;
} task_list;

/* Each thread takes the next task that is left, so a thread that starts late, or never, only leaves
 * more to the others. */
static void *take_tasks(void *argument) {
    task_list *list = argument;
    for (size_t index; (index = atomic_fetch_add(&list->next, 1)) < list->count;)
        list->task(list->context, index);
    return NULL;
}

#ifdef CLIFFORD_NO_THREADS

static void take_tasks_on_threads(task_list *list, size_t most_threads) {
    (void)most_threads;
    take_tasks(list);
}

#else

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

/* The caller makes the threads one after another, so past this many the making would take as long
 * as the work that they share. */
enum { MOST_THREADS = 64 };

/* Some systems give a thread only 128 KiB by default, which is too little for a batch. */
enum { STACK_BYTES = 1 << 20 };

#ifdef __ELF__
/* These are null unless the program itself uses OpenMP. */
extern int omp_get_max_threads(void) __attribute__((weak));
extern int omp_in_parallel(void) __attribute__((weak));
#endif

static long count_processors(void) {
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    return sysconf(_SC_NPROCESSORS_ONLN);
}

/* A program that uses OpenMP has already said how many threads it wants, and inside its own
 * parallel regions it wants no more. */
static long count_allowed_threads(void) {
#ifdef __ELF__
    if (omp_get_max_threads && omp_in_parallel)
        return omp_in_parallel() ? 1 : omp_get_max_threads();
#endif
    const char *setting = getenv("OMP_NUM_THREADS");
    const long asked = setting ? strtol(setting, NULL, 10) : 0;
    return asked > 0 ? asked : count_processors();
}

/* Returns how many threads it could make. They start with every signal blocked, so that the
 * program's handlers run only on its own threads. */
static size_t start_threads(task_list *list, size_t wanted, pthread_t *threads) {
    pthread_attr_t attributes;
    if (wanted == 0 || pthread_attr_init(&attributes))
        return 0;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    size_t started = 0;
    while (started < wanted && !pthread_create(&threads[started], &attributes, take_tasks, list))
        started++;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return started;
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static void take_tasks_on_threads(task_list *list, size_t most_threads) {
    const size_t useful = smaller(smaller(most_threads, list->count), MOST_THREADS);
    const long allowed = useful > 1 ? count_allowed_threads() : 1;
    pthread_t threads[MOST_THREADS];
    size_t started =
        start_threads(list, allowed > 1 ? smaller(useful, (size_t)allowed) - 1 : 0, threads);
    take_tasks(list);
    /* If the caller were cancelled while it waits, the others would go on using its stack. */
    int cancellation;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancellation);
    while (started > 0)
        pthread_join(threads[--started], NULL);
    pthread_setcancelstate(cancellation, NULL);
}

#endif

void clifford_share_tasks(size_t most_threads, size_t count, clifford_task *task, void *context) {
    task_list list = {task, context, count, 0};
    take_tasks_on_threads(&list, most_threads);
}
