/* Runs a list of tasks on POSIX threads that last for one call. */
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

#include "clifford/host.h"

#include <pthread.h>
#include <signal.h>

/* The caller makes the threads one after another, so past this many the making would take as long
 * as the work that they share. */
enum { MOST_THREADS = 64 };

/* Some systems give a thread only 128 KiB by default, which is too little for a batch. */
enum { STACK_BYTES = 1 << 20 };

/* Blocks the signals that come from outside, so that the program handles them on its own threads.
 * A fault can only be handled on the thread that has it, as when a mapped file was cut short. If
 * its signal were blocked there, the process would end without running the handler. */
static void block_outside_signals(sigset_t *before) {
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS};
    sigset_t blocked;
    sigfillset(&blocked);
    for (size_t k = 0; k < sizeof faults / sizeof *faults; k++)
        sigdelset(&blocked, faults[k]);
    pthread_sigmask(SIG_BLOCK, &blocked, before);
}

/* Returns how many threads it could make. They inherit the signal mask of that moment. */
static size_t start_threads(task_list *list, size_t wanted, pthread_t *threads) {
    pthread_attr_t attributes;
    if (wanted == 0 || pthread_attr_init(&attributes))
        return 0;
    pthread_attr_setstacksize(&attributes, STACK_BYTES + clifford_thread_local_bytes());
    sigset_t before;
    block_outside_signals(&before);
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
    if (useful <= 1) {
        take_tasks(list);
        return;
    }
    /* If the caller were cancelled, the others would go on using its stack. */
    int cancellation;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancellation);
    pthread_t threads[MOST_THREADS];
    size_t started = start_threads(list, smaller(useful, clifford_allowed_threads()) - 1, threads);
    take_tasks(list);
    while (started > 0)
        pthread_join(threads[--started], NULL);
    pthread_setcancelstate(cancellation, NULL);
}

#endif

void clifford_share_tasks(size_t most_threads, size_t count, clifford_task *task, void *context) {
    task_list list = {task, context, count, 0};
    take_tasks_on_threads(&list, most_threads);
}
