/* The probe is preloaded into submitted programs. It is a convenience and no part of the
 * sandbox's defences: a program that does without it is merely slower, or has no backtrace. */
#include "probe.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

__attribute__((constructor)) static void attach(void) {
  if (attach_to_rank()) return;
  unsetenv("LD_PRELOAD");
  struct stat spool;
  if (fstat(SPOOL_FD, &spool) || spool.st_size < SPOOL_TEXT_OFFSET) return;
  struct spool_header *header = mmap(NULL, spool.st_size, PROT_READ | PROT_WRITE, MAP_SHARED, SPOOL_FD, 0);
  close(SPOOL_FD);
  if (header == MAP_FAILED) return;
  spool_output(header, spool.st_size - SPOOL_TEXT_OFFSET);
  record_faults(header, NULL);
  header->attached = 1;
}
