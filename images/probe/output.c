/* Standard output without system calls.
 *
 * A Fortran runtime that writes to a pipe flushes every record, which keeps output through a
 * kill but makes printing over ten times slower. The probe turns those writes into copies to
 * the spool. The supervisor forwards the spool ahead of the pipe, so the order holds only while
 * nothing else writes to the pipe: at the first sign of another writer, spooling ends for good. */
#include <pthread.h>
#include <spawn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdio_ext.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "probe.h"

#define RELEASE_BYTES (128 * 1024)

static struct spool_header *spool;
static uint64_t capacity;
static struct stat output_pipe;
static volatile bool spooling;
static bool pose_as_terminal;

static void end_spooling(void) { spooling = false; }

void spool_output(struct spool_header *header, uint64_t bytes) {
  spool = header;
  capacity = bytes;
  spooling = fstat(STDOUT_FILENO, &output_pipe) == 0;
  pose_as_terminal = getenv("PROBE_TERMINAL");
  unsetenv("PROBE_TERMINAL");
  pthread_atfork(end_spooling, NULL, NULL);
  setvbuf(stdout, NULL, _IOLBF, 0); /* so that C sources keep their lines through a kill too */
}

static bool is_output_pipe(int fd) {
  struct stat file;
  return fstat(fd, &file) == 0 && file.st_dev == output_pipe.st_dev && file.st_ino == output_pipe.st_ino;
}

static void append(const void *data, size_t size) {
  char *text = (char *)spool + SPOOL_TEXT_OFFSET;
  uint64_t start = __atomic_fetch_add(&spool->reserved, size, __ATOMIC_RELAXED);
  uint64_t end = start + size < capacity ? start + size : capacity;
  if (start < end) memcpy(text + start, data, end - start);
  __atomic_fetch_add(&spool->written, size, __ATOMIC_RELEASE);
  /* Unmapping filled pages keeps their data, and keeps them out of the program's peak memory. */
  if (start / RELEASE_BYTES < end / RELEASE_BYTES) madvise(text, end / RELEASE_BYTES * RELEASE_BYTES, MADV_DONTNEED);
}

EXPORT ssize_t write(int fd, const void *data, size_t size) {
  NEXT(write);
  if (spooling && fd == STDOUT_FILENO) {
    /* C's stdio writes by an inner call that cannot be replaced; its buffer shows that it is in use. */
    if (__fbufsize(stdout) == 0 && spool->reserved < capacity) {
      append(data, size);
      return size;
    }
    end_spooling();
  }
  if (spooling && fd > STDERR_FILENO && is_output_pipe(fd)) end_spooling();
  if (fd > STDERR_FILENO) watch_for_abort(data, size);
  return next(fd, data, size);
}

/* flang's runtime flushes each record only to a terminal, and asks once. Later callers get the truth. */
EXPORT int isatty(int fd) {
  NEXT(isatty);
  if (fd != STDOUT_FILENO || !pose_as_terminal) return next(fd);
  pose_as_terminal = false;
  return 1;
}

#define ENDS_SPOOLING(condition, type, name, parameters, arguments) \
  EXPORT type name parameters { \
    NEXT(name); \
    if (condition) end_spooling(); \
    return next arguments; \
  }

#define SPAWN_PARAMETERS \
  (pid_t *pid, const char *path, const posix_spawn_file_actions_t *actions, const posix_spawnattr_t *attributes, \
   char *const argv[], char *const envp[])

ENDS_SPOOLING(true, int, system, (const char *command), (command))
ENDS_SPOOLING(true, FILE *, popen, (const char *command, const char *mode), (command, mode))
ENDS_SPOOLING(true, int, posix_spawn, SPAWN_PARAMETERS, (pid, path, actions, attributes, argv, envp))
ENDS_SPOOLING(true, int, posix_spawnp, SPAWN_PARAMETERS, (pid, path, actions, attributes, argv, envp))
ENDS_SPOOLING(from == STDOUT_FILENO || to == STDOUT_FILENO, int, dup2, (int from, int to), (from, to))
ENDS_SPOOLING(fd == STDOUT_FILENO, int, close, (int fd), (fd))
ENDS_SPOOLING(file == stdout, FILE *, freopen, (const char *path, const char *mode, FILE *file), (path, mode, file))
