/* The entry point of the spinlift command. */
#include "dispatch.h"

#include <fcntl.h>
#include <unistd.h>

/* If the caller has closed a standard descriptor, the next file that is opened gets its number,
 * and messages could end up in that file. So each closed one is filled with /dev/null, opened in
 * the wrong direction so that any use of it still fails. */
static void fill_closed_descriptors(void) {
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0)
            open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

int main(int argc, char **argv) {
    fill_closed_descriptors();
    return (int)cli_run(argc - 1, argv + 1);
}
