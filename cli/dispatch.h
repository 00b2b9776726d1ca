/* The whole command as a function, which tests can call without starting a process. */
#ifndef SPINLIFT_CLI_DISPATCH_H
#define SPINLIFT_CLI_DISPATCH_H

#include "support/message.h"

/* Carries out a call, given as the words after the command's name. */
cli_exit cli_run(int count, char **words);

#endif
