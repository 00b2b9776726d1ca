#ifndef SPINLIFT_CLI_RUN_H
#define SPINLIFT_CLI_RUN_H

#include "message.h"

/* Carries out a call, given as the words after the command's name. */
cli_exit cli_run(int count, char **words);

#endif
