#include "dispatch.h"

#include <fcntl.h>
#include <unistd.h>

/* A closed standard descriptor would go to the next file that is opened, and messages with it. Its
 * stand-in is open the wrong way, so that any use still fails. */
static void fill_closed_descriptors(void) {
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0)
            open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

int main(int argc, char **argv) {
    fill_closed_descriptors();
    return (int)cli_run(argc - 1, argv + 1);
}
