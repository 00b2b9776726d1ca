/* Asks the system, the environment and OpenMP what the host process allows its threads. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for affinity and dl_iterate_phdr. */
#include "clifford/host.h"

#include <limits.h>
#include <link.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* These are null unless the program itself uses OpenMP. */
extern int omp_get_max_threads(void) __attribute__((weak));
extern int omp_in_parallel(void) __attribute__((weak));

static const size_t NO_LIMIT = SIZE_MAX;

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* The positive number with which a text starts. Anything else, such as "max" or -1, is no limit. */
static size_t limit_in(const char *text) {
    const long number = text ? strtol(text, NULL, 10) : 0;
    return number > 0 ? (size_t)number : NO_LIMIT;
}

/* ---- Control groups ---- */

enum { LINE_BYTES = 64 };

/* Reads the first line of a file, or leaves an empty line. */
static void read_setting(char line[LINE_BYTES], const char *folder, const char *name) {
    char path[PATH_MAX];
    const bool fits = snprintf(path, sizeof path, "%s/%s", folder, name) < PATH_MAX;
    FILE *file = fits ? fopen(path, "re") : NULL;
    if (!file || !fgets(line, LINE_BYTES, file))
        line[0] = '\0';
    if (file)
        (void)fclose(file);
}

/* A group may run for so many microseconds in each period. Version 2 of control groups has both
 * numbers in one file, and version 1 has a file for each. */
static size_t quota_of_group(const char *folder, bool version_2) {
    char first[LINE_BYTES], second[LINE_BYTES];
    read_setting(first, folder, version_2 ? "cpu.max" : "cpu.cfs_quota_us");
    const size_t time = limit_in(first);
    if (time == NO_LIMIT)
        return NO_LIMIT;
    if (!version_2)
        read_setting(second, folder, "cpu.cfs_period_us");
    const size_t period = limit_in(version_2 ? strchr(first, ' ') : second);
    return period == NO_LIMIT ? NO_LIMIT : (time - 1) / period + 1;
}

/* The least quota of a group and the groups around it. A container often sees its own group at the
 * root, whatever its name is, and the walk ends there too. */
static size_t quota_of_ancestors(const char *root, const char *group, bool version_2) {
    char folder[PATH_MAX];
    if (snprintf(folder, sizeof folder, "%s%s%s", root, version_2 ? "" : "/cpu", group) >= PATH_MAX)
        return NO_LIMIT;
    char *const name = folder + strlen(folder) - strlen(group);
    size_t least = quota_of_group(folder, version_2);
    for (char *slash; (slash = strrchr(name, '/'));) {
        *slash = '\0';
        least = smaller(least, quota_of_group(folder, version_2));
    }
    return least;
}

static bool lists_cpu(char *controllers) {
    for (const char *name; (name = strsep(&controllers, ","));)
        if (strcmp(name, "cpu") == 0)
            return true;
    return false;
}

size_t clifford_cpu_quota(const char *memberships, const char *root) {
    FILE *file = fopen(memberships, "re");
    if (!file)
        return NO_LIMIT;
    size_t least = NO_LIMIT;
    /* A line is number:controllers:group, and the line of version 2 lists no controllers. */
    for (char line[PATH_MAX]; fgets(line, sizeof line, file);) {
        line[strcspn(line, "\n")] = '\0';
        char *group = line;
        (void)strsep(&group, ":");
        char *controllers = strsep(&group, ":");
        if (group && (!*controllers || lists_cpu(controllers)))
            least = smaller(least, quota_of_ancestors(root, group, !*controllers));
    }
    (void)fclose(file);
    return least;
}

/* Reading the files would cost as much as a thread's whole share of a call, so it is done once.
 * Threads that come here together all store the same number. */
static size_t own_cpu_quota(void) {
    static atomic_size_t known;
    if (!known)
        known = clifford_cpu_quota("/proc/self/cgroup", "/sys/fs/cgroup");
    return known;
}

/* ---- Threads ---- */

static size_t count_processors(void) {
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (size_t)CPU_COUNT(&allowed);
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (size_t)online : 1;
}

/* A program that uses OpenMP has already said how many threads it wants, and inside its own
 * parallel regions it wants no more. OpenMP's default knows no quota, so only OMP_NUM_THREADS can
 * ask for more than that. */
size_t clifford_allowed_threads(void) {
    const size_t asked = limit_in(getenv("OMP_NUM_THREADS"));
    size_t allowed = asked;
    if (omp_get_max_threads && omp_in_parallel)
        allowed = omp_in_parallel() ? 1 : (size_t)omp_get_max_threads();
    else if (asked == NO_LIMIT)
        allowed = count_processors();
    if (asked == NO_LIMIT)
        allowed = smaller(allowed, own_cpu_quota());
    return smaller(allowed, limit_in(getenv("OMP_THREAD_LIMIT")));
}

static int add_thread_local_bytes(struct dl_phdr_info *module, size_t size, void *total) {
    (void)size;
    for (size_t k = 0; k < module->dlpi_phnum; k++)
        if (module->dlpi_phdr[k].p_type == PT_TLS)
            *(size_t *)total += module->dlpi_phdr[k].p_memsz + 2 * module->dlpi_phdr[k].p_align;
    return 0;
}

/* The part that comes out of a stack is fixed when the program starts, so this too is found once.
 * The total starts at 1, since 0 means that it is not yet known. */
size_t clifford_thread_local_bytes(void) {
    static atomic_size_t known;
    if (!known) {
        size_t total = 1;
        dl_iterate_phdr(add_thread_local_bytes, &total);
        known = total;
    }
    return known;
}
