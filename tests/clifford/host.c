/* The library's threads keep to what their host allows, and let it handle its own faults. */
#include "clifford/host.h"

#include "clifford/threads.h"
#include "tests/support/support.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

SUITE_THAT_MAY_HANG(host);

/* Runs a shell script that lays out control groups in a new folder, and reads their quota. */
static size_t quota_after(const char *script) {
    char root[] = "/tmp/spinlift-groups-XXXXXX", text[1024];
    cr_assert(mkdtemp(root));
    (void)snprintf(text, sizeof text, "cd %s && mkdir -p a/b cpu/a/b && %s", root, script);
    cr_assert_eq(system(text), 0);
    (void)snprintf(text, sizeof text, "%s/memberships", root);
    const size_t quota = clifford_cpu_quota(text, root);
    (void)snprintf(text, sizeof text, "rm -r %s", root);
    cr_assert_eq(system(text), 0);
    return quota;
}

#define VERSION_1 "printf '5:cpuset:/x\\n4:cpuacct,cpu:/a/b\\n0::/\\n' >memberships; cd cpu; "
#define VERSION_2 "echo 0::/a/b >memberships; "

Test(host, a_quota_is_the_least_of_the_enclosing_groups_rounded_up) {
    static const struct {
        const char *script;
        size_t quota;
    } cases[] = {
        {"true", SIZE_MAX},
        {"echo nonsense >memberships", SIZE_MAX},
        {VERSION_2 "echo max 100000 >a/b/cpu.max", SIZE_MAX},
        {VERSION_2 "echo 200000 100000 >a/b/cpu.max", 2},
        {VERSION_2 "echo 250000 100000 >a/b/cpu.max", 3},
        {VERSION_2 "echo 1000 100000 >a/b/cpu.max", 1},
        {VERSION_2 "echo 800000 100000 >a/b/cpu.max; echo 200000 50000 >a/cpu.max", 4},
        {VERSION_2 "rm -r a; echo 500000 100000 >cpu.max", 5},
        {"echo 0::/ >memberships; echo 300000 100000 >cpu.max", 3},
        {VERSION_1 "echo -1 >a/b/cpu.cfs_quota_us; echo 100000 >a/b/cpu.cfs_period_us", SIZE_MAX},
        {VERSION_1 "echo 150000 >a/cpu.cfs_quota_us; echo 100000 >a/cpu.cfs_period_us", 2},
        {VERSION_1 "rm -r a; echo 600000 >cpu.cfs_quota_us; echo 100000 >cpu.cfs_period_us", 6},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++)
        cr_expect_eq(quota_after(cases[k].script), cases[k].quota, "%s", cases[k].script);
}

#ifndef CLIFFORD_NO_THREADS

static void do_nothing(void *context, size_t index) {
    (void)context;
    (void)index;
}

static size_t threads_used(const char *asked, const char *limit) {
    setenv("OMP_NUM_THREADS", asked, 1);
    setenv("OMP_THREAD_LIMIT", limit, 1);
    const size_t before = test_thread_count();
    clifford_share_tasks(8, 8, do_nothing, NULL);
    return test_thread_count() - before + 1;
}

Test(host, the_thread_limit_caps_what_is_asked_for) {
    cr_expect_eq(threads_used("5", ""), 5);
    cr_expect_eq(threads_used("5", "3"), 3);
    cr_expect_eq(threads_used("2", "3"), 2);
    cr_expect_eq(threads_used("", "1"), 1);
    cr_expect_eq(threads_used("4", "0"), 4);
}

typedef struct worker_report {
    pthread_t caller;
    sigset_t blocked;
    atomic_int arrived;
} worker_report;

/* Each of two tasks waits for the other, so one of them runs on a worker. */
static void report_mask(void *context, size_t index) {
    (void)index;
    worker_report *report = context;
    if (!pthread_equal(pthread_self(), report->caller))
        pthread_sigmask(SIG_BLOCK, NULL, &report->blocked);
    for (report->arrived++; report->arrived < 2;)
        sched_yield();
}

Test(host, workers_hear_their_own_faults_and_no_other_signal) {
    worker_report report = {.caller = pthread_self()};
    setenv("OMP_NUM_THREADS", "2", 1);
    unsetenv("OMP_THREAD_LIMIT");
    clifford_share_tasks(2, 2, report_mask, &report);
    const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL}, others[] = {SIGINT, SIGTERM, SIGALRM};
    for (size_t k = 0; k < COUNT_OF(faults); k++)
        cr_expect_not(sigismember(&report.blocked, faults[k]));
    sigset_t own;
    pthread_sigmask(SIG_BLOCK, NULL, &own);
    for (size_t k = 0; k < COUNT_OF(others); k++)
        cr_expect(sigismember(&report.blocked, others[k]) && !sigismember(&own, others[k]));
}

#endif
