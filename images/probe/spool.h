/* The memory that a running program shares with the supervisor. It outlives the program,
 * so whatever is in it survives SIGKILL. The program can write anything here: the supervisor
 * treats every field as untrusted. */
#ifndef SPOOL_H
#define SPOOL_H

#include <signal.h>
#include <stdint.h>

#define SPOOL_FD 3
#define SPOOL_TEXT_OFFSET 4096
#define SPOOL_FRAMES 64

/* Asks the probe to record where the program is, and then to die. */
#define SPOOL_HALT_SIGNAL (SIGRTMAX - 1)

/* Asks every rank of a parallel program to add its place to RANKS_FILE. Other processes ignore it. */
#define ROLL_CALL_SIGNAL SIGURG
#define RANKS_FILE "/tmp/ranks"

struct spool_header {
  uint64_t reserved; /* bytes of standard output claimed by writers */
  uint64_t written;  /* bytes copied; equals `reserved` whenever no write is under way */
  uint32_t attached;
  uint32_t stack_overflow;
  uint32_t frame_count;
  uint64_t frames[SPOOL_FRAMES]; /* addresses in the executable file, innermost first */
};

#endif
