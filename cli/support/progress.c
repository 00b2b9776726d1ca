/* Shows how far a long run has come. A thread of its own draws the line, so that it stays alive
 * while the library spends minutes on a single item. */
#include "support/progress.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

/* The line is drawn this often in a second: enough to look live, and still readable. The first
 * second has no line, so that quick runs stay silent. */
#define TICKS_A_SECOND 5

/* The seconds of processor time in a tick above which the run counts as working. One that only
 * waits, as for a pager or for typed input, uses far less, and leaves the terminal alone. */
#define LEAST_WORK 0.005

#define NANOSECONDS 1000000000L

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t stopped = PTHREAD_COND_INITIALIZER;
static pthread_t drawer;
static bool running;
static int width; /* of the line that is now on the terminal */
static _Atomic uint64_t items_done;
static _Atomic double fraction_done;

static void draw(uint64_t items, unsigned seconds) {
    char percent[32] = "", line[128];
    const double fraction = fraction_done;
    if (fraction > 0)
        snprintf(percent, sizeof percent, " (%.0f%%)", 100 * fraction);
    snprintf(line, sizeof line, "spinlift: %" PRIu64 " done%s after %u s", items, percent, seconds);
    width = fprintf(stderr, "\r%-*s", width, line) - 1;
}

static void wait_one_tick(void) {
    struct timespec due;
    clock_gettime(CLOCK_REALTIME, &due);
    due.tv_nsec += NANOSECONDS / TICKS_A_SECOND;
    due.tv_sec += due.tv_nsec / NANOSECONDS;
    due.tv_nsec %= NANOSECONDS;
    while (running && pthread_cond_timedwait(&stopped, &lock, &due) == 0)
        continue;
}

static void *keep_drawing(void *unused) {
    uint64_t items_before = 0;
    double work_before = 0;
    pthread_mutex_lock(&lock);
    for (unsigned ticks = 1; running; ticks++) {
        wait_one_tick();
        const uint64_t items = items_done;
        const double work = (double)clock() / CLOCKS_PER_SEC;
        if (running && ticks >= TICKS_A_SECOND &&
            (items != items_before || work - work_before > LEAST_WORK))
            draw(items, ticks / TICKS_A_SECOND);
        items_before = items;
        work_before = work;
    }
    pthread_mutex_unlock(&lock);
    return unused;
}

void cli_progress_start(void) {
    pthread_mutex_lock(&lock);
    running = isatty(STDERR_FILENO) && pthread_create(&drawer, NULL, keep_drawing, NULL) == 0;
    pthread_mutex_unlock(&lock);
}

void cli_progress_stop(void) {
    cli_progress_hide();
    const bool was_running = running;
    running = false;
    pthread_cond_signal(&stopped);
    cli_progress_resume();
    if (was_running)
        pthread_join(drawer, NULL);
}

void cli_progress(uint64_t items, double fraction) {
    atomic_store_explicit(&items_done, items, memory_order_relaxed);
    atomic_store_explicit(&fraction_done, fraction, memory_order_relaxed);
}

void cli_progress_hide(void) {
    pthread_mutex_lock(&lock);
    if (width > 0)
        fprintf(stderr, "\r%*s\r", width, "");
    width = 0;
}

void cli_progress_resume(void) {
    pthread_mutex_unlock(&lock);
}
