/* Replaces a file safely. Results go to a draft in the same folder, which gets the old file's
 * owner and mode and is renamed over it at the end. A signal that ends the process removes the
 * draft first. */
#include "write/output_file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A longer chain of symbolic links is reported as a loop. Linux has the same limit. */
#define MAX_LINKS 40

/* The pattern for mkstemp. The dot hides the draft from wildcards while it is incomplete. */
#define DRAFT_NAME ".spinlift-XXXXXX"

/* The signals that are commonly used to end a process, and that it can catch. */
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

/* Returns the path that name has in the folder of path. An absolute name is kept. The caller
 * frees the result. */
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

/* If the path stands for a descriptor of this process, returns that, and otherwise -1. */
static int named_descriptor(const char *path) {
    char own[64];
    snprintf(own, sizeof own, "/proc/%ld/fd/", (long)getpid());
    const char *const folders[] = {"/dev/fd/", "/proc/self/fd/", "/proc/thread-self/fd/", own};
    for (size_t k = 0; k < sizeof folders / sizeof *folders; k++) {
        if (strncmp(path, folders[k], strlen(folders[k])) != 0)
            continue;
        char *end;
        const long number = strtol(path + strlen(folders[k]), &end, 10);
        if (!*end && end[-1] != '/' && number <= INT_MAX)
            return (int)number;
    }
    return -1;
}

/* Such a path stands for a file that some process already has open, perhaps to append to it, so
 * the file must not be replaced. */
static bool names_descriptor(const char *path) {
    return named_descriptor(path) >= 0 ||
           (strncmp(path, "/proc/", strlen("/proc/")) == 0 && strstr(path, "/fd/"));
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
    /* If the draft cannot be given the old file's group, its own group gets only the rights that
     * everyone had. */
    if (old && fchown(descriptor, old->st_uid, old->st_gid) != 0 &&
        fchown(descriptor, (uid_t)-1, old->st_gid) != 0)
        mode = (mode & ~(mode_t)S_IRWXG) | (mode & S_IRWXO) << 3;
    /* This fails only on file systems that have no modes. */
    (void)fchmod(descriptor, mode);
}

/* Returns a descriptor, or -1 with the cause in errno. */
static int open_descriptor(cli_output_file *output) {
    output->path = follow_links(output->name);
    if (!output->path)
        return -1;
    /* Opening the file anew would give it a position of its own, and the caller's next write would
     * land on top of the results. */
    if (named_descriptor(output->path) >= 0)
        return dup(named_descriptor(output->path));
    struct stat old;
    const bool exists = stat(output->name, &old) == 0;
    if (names_descriptor(output->path) || (exists && !S_ISREG(old.st_mode)))
        return open(output->name, O_WRONLY | O_APPEND | O_NOCTTY);
    if (exists ? access(output->path, W_OK) != 0 : errno != ENOENT)
        return -1;
    char *draft = beside(output->path, DRAFT_NAME);
    if (!draft)
        return -1;
    catch_fatal_signals();
    /* mkstemp fills in the name before it creates the file, so the handler can remove the draft
     * whenever a signal comes. */
    draft_to_remove = draft;
    const int descriptor = mkstemp(draft);
    if (descriptor < 0) {
        draft_to_remove = NULL;
        free(draft);
        return -1;
    }
    output->draft = draft;
    output->replaces = exists;
    copy_permissions(descriptor, exists ? &old : NULL);
    return descriptor;
}

cli_exit cli_output_file_open(cli_output_file *output, const char *path) {
    /* With this signal ignored, a write past the limit on file size fails and can be reported,
     * instead of killing the process. */
    signal(SIGXFSZ, SIG_IGN);
    if (!path || strcmp(path, "-") == 0) {
        *output = (cli_output_file){
            .stream = stdout, .name = "standard output", .terminal = isatty(STDOUT_FILENO)};
        return CLI_DONE;
    }
    *output = (cli_output_file){.name = path};
    const int descriptor = open_descriptor(output);
    if (descriptor >= 0 && (output->stream = fdopen(descriptor, "wb"))) {
        output->terminal = isatty(descriptor);
        return CLI_DONE;
    }
    cli_output_file_fail(output);
    if (descriptor >= 0)
        close(descriptor);
    cli_output_file_close(output, false);
    return CLI_FAILED;
}

cli_exit cli_output_file_fail(const cli_output_file *output) {
    return cli_fail("cannot write %s: %s", output->name, strerror(errno));
}

cli_exit cli_output_file_close(cli_output_file *output, bool complete) {
    cli_exit outcome = CLI_DONE;
    if (output->stream) {
        /* The old content may go only once the new is on the disk. A new file has no old content
         * to lose, so it skips the wait. */
        const bool must_sync = complete && output->replaces;
        if (complete && (fflush(output->stream) != 0 ||
                         (must_sync && fsync(fileno(output->stream)) != 0 && errno != EINVAL)))
            outcome = cli_output_file_fail(output);
        if (fclose(output->stream) != 0 && complete && !outcome)
            outcome = cli_output_file_fail(output);
    }
    if (output->draft) {
        if (complete && !outcome && rename(output->draft, output->path) != 0)
            outcome = cli_output_file_fail(output);
        if (!complete || outcome)
            unlink(output->draft);
    }
    draft_to_remove = NULL;
    free(output->draft);
    free(output->path);
    *output = (cli_output_file){0};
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
