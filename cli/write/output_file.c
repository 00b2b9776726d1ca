#include "write/output_file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_LINKS 40
#define DRAFT_NAME ".spinlift-XXXXXX"

static const int fatal_signals[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGPIPE, SIGALRM,
                                    SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGABRT};

static char *_Atomic draft_to_remove;

static void remove_draft_and_die(int number) {
    const char *draft = draft_to_remove;
    if (draft)
        unlink(draft);
    signal(number, SIG_DFL);
    raise(number);
}

/* A signal that the caller ignores, as nohup does, stays ignored. */
static void catch_fatal_signals(void) {
    for (size_t k = 0; k < sizeof fatal_signals / sizeof *fatal_signals; k++) {
        struct sigaction action;
        if (sigaction(fatal_signals[k], NULL, &action) == 0 && action.sa_handler == SIG_DFL) {
            action.sa_handler = remove_draft_and_die;
            sigaction(fatal_signals[k], &action, NULL);
        }
    }
}

/* The path of a name in the folder that holds another path. */
static char *beside(const char *path, const char *name) {
    const char *slash = name[0] == '/' ? NULL : strrchr(path, '/');
    const int folder = slash ? (int)(slash + 1 - path) : 0;
    const size_t size = (size_t)folder + strlen(name) + 1;
    char *joined = malloc(size);
    if (joined)
        snprintf(joined, size, "%.*s%s", folder, path, name);
    else
        errno = ENOMEM;
    return joined;
}

/* Such a name stands for a file that the caller has open, perhaps to append to it. */
static bool names_descriptor(const char *path) {
    return strncmp(path, "/dev/fd/", strlen("/dev/fd/")) == 0 ||
           strncmp(path, "/proc/self/fd/", strlen("/proc/self/fd/")) == 0;
}

/* Unlike realpath, this also follows a link to a file that does not exist yet. */
static char *follow_links(const char *given) {
    char *path = beside("", given);
    for (int hops = 0; path && hops < MAX_LINKS; hops++) {
        char link[PATH_MAX];
        const ssize_t length = names_descriptor(path) ? -1 : readlink(path, link, sizeof link - 1);
        if (length < 0)
            return path;
        link[length] = '\0';
        char *next = beside(path, link);
        free(path);
        path = next;
    }
    errno = path ? ELOOP : ENOMEM;
    free(path);
    return NULL;
}

static void copy_permissions(int descriptor, const struct stat *old) {
    const mode_t mask = umask(0);
    umask(mask);
    mode_t mode = old ? old->st_mode & 0777 : 0666 & ~mask;
    /* What the old group was allowed must not pass to another group. */
    if (old && fchown(descriptor, old->st_uid, old->st_gid) != 0 &&
        fchown(descriptor, (uid_t)-1, old->st_gid) != 0)
        mode = (mode & ~(mode_t)S_IRWXG) | (mode & S_IRWXO) << 3;
    /* This fails only on file systems that have no modes. */
    (void)fchmod(descriptor, mode);
}

/* Returns a descriptor, or -1 with the cause in errno. */
static int open_descriptor(cli_target *target) {
    target->path = follow_links(target->name);
    if (!target->path)
        return -1;
    struct stat old;
    const bool exists = stat(target->name, &old) == 0;
    if (names_descriptor(target->path) || (exists && !S_ISREG(old.st_mode)))
        return open(target->name, O_WRONLY | O_APPEND | O_NOCTTY);
    if (exists ? access(target->path, W_OK) != 0 : errno != ENOENT)
        return -1;
    char *draft = beside(target->path, DRAFT_NAME);
    if (!draft)
        return -1;
    catch_fatal_signals();
    /* mkstemp fills in the name before it makes the file, so no signal comes too early. */
    draft_to_remove = draft;
    const int descriptor = mkstemp(draft);
    if (descriptor < 0) {
        draft_to_remove = NULL;
        free(draft);
        return -1;
    }
    target->draft = draft;
    target->replaces = exists;
    copy_permissions(descriptor, exists ? &old : NULL);
    return descriptor;
}

cli_exit cli_target_open(cli_target *target, const char *path) {
    /* Past a limit on the size of files, a write then fails and can be reported. */
    signal(SIGXFSZ, SIG_IGN);
    if (!path || strcmp(path, "-") == 0) {
        *target = (cli_target){
            .stream = stdout, .name = "standard output", .terminal = isatty(STDOUT_FILENO)};
        return CLI_DONE;
    }
    *target = (cli_target){.name = path};
    const int descriptor = open_descriptor(target);
    if (descriptor >= 0 && (target->stream = fdopen(descriptor, "wb"))) {
        target->terminal = isatty(descriptor);
        return CLI_DONE;
    }
    cli_target_fail(target);
    if (descriptor >= 0)
        close(descriptor);
    cli_target_close(target, false);
    return CLI_FAILED;
}

cli_exit cli_target_fail(const cli_target *target) {
    return cli_fail("cannot write %s: %s", target->name, strerror(errno));
}

cli_exit cli_target_close(cli_target *target, bool complete) {
    cli_exit outcome = CLI_DONE;
    if (target->stream) {
        /* The old content goes only when the new is on the disk. A new file risks nothing. */
        const bool must_sync = complete && target->replaces;
        if (complete && (fflush(target->stream) != 0 ||
                         (must_sync && fsync(fileno(target->stream)) != 0 && errno != EINVAL)))
            outcome = cli_target_fail(target);
        if (fclose(target->stream) != 0 && complete && !outcome)
            outcome = cli_target_fail(target);
    }
    if (target->draft) {
        if (complete && !outcome && rename(target->draft, target->path) != 0)
            outcome = cli_target_fail(target);
        if (!complete || outcome)
            unlink(target->draft);
    }
    draft_to_remove = NULL;
    free(target->draft);
    free(target->path);
    *target = (cli_target){0};
    return outcome;
}

FILE *cli_scratch_file(void) {
    const char *folder = getenv("TMPDIR");
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/" DRAFT_NAME, folder && *folder ? folder : "/tmp");
    const int descriptor = mkstemp(path);
    if (descriptor < 0)
        return NULL;
    unlink(path);
    FILE *stream = fdopen(descriptor, "w+b");
    if (!stream)
        close(descriptor);
    return stream;
}
