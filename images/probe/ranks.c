/* The probe in one rank of an MPI program, or one image of a coarray program.
 *
 * A rank has no spool. When it fails, or is asked where it is, it adds a line to RANKS_FILE:
 * "rank" or "image", its number, what happened, its executable, and its call stack, with tabs between. */
#include <fcntl.h>
#include <limits.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "probe.h"

#define ABORT_DELAY_US 200000
/* An image of libcaf_shmem ends so when the address that it needs is taken, and is then started again. */
#define RESTART_STATUS 210

static struct spool_header record;
static char identity[32], executable[PATH_MAX];
static bool starts_images;

static void write_record(const char *event) {
  int code;
  if (identity[0] == 'i' && sscanf(event, "exit %d", &code) == 1 && code == RESTART_STATUS) return;
  static char line[sizeof executable + 128 + 20 * SPOOL_FRAMES];
  char *at = line + sprintf(line, "%s\t%s\t%s\t", identity, record.stack_overflow ? "overflow" : event, executable);
  for (uint32_t i = 0; i < record.frame_count; i++) at += sprintf(at, " 0x%llx", (unsigned long long)record.frames[i]);
  *at++ = '\n';
  /* One appending write, so the file has the failures in their order. */
  int file = open(RANKS_FILE, O_WRONLY | O_APPEND | O_CLOEXEC);
  if (file >= 0 && write(file, line, at - line) >= 0) close(file);
}

/* It stays still afterwards, which leaves the cores to the ranks that have yet to answer. */
static void on_roll_call(int number) {
  (void)number;
  record_stack("waiting");
  for (;;) pause();
}

/* hydra passes on no more input than a pipe holds, so the first rank reads the file itself. */
static void take_input(bool is_first) {
  const char *path = getenv("PROBE_INPUT");
  int input = path ? open(is_first ? path : "/dev/null", O_RDONLY) : -1;
  if (input > STDIN_FILENO && dup2(input, STDIN_FILENO) >= 0) close(input);
}

bool attach_to_rank(void) {
  const char *rank = getenv("PMI_RANK"), *image = getenv("GFORTRAN_IMAGE_NUM");
  bool as_image = getenv("PROBE_IMAGES");
  /* libcaf_shmem's first process only starts the images, which are to have the probe too. */
  starts_images = as_image && !rank && !image && getenv("GFORTRAN_NUM_IMAGES");
  if (!rank && !image) return starts_images;
  unsetenv("LD_PRELOAD");
  int index = atoi(rank ? rank : image);
  snprintf(identity, sizeof identity, "%s\t%d", as_image ? "image" : "rank", index + as_image);
  if (readlink("/proc/self/exe", executable, sizeof executable - 1) < 0) return true;
  if (image) prctl(PR_SET_PDEATHSIG, SIGKILL);
  take_input(index == 0);
  int file = open(RANKS_FILE, O_WRONLY | O_CREAT | O_CLOEXEC, 0644);
  if (file >= 0) close(file);
  record_faults(&record, write_record);
  sigaction(ROLL_CALL_SIGNAL, &(struct sigaction){.sa_handler = on_roll_call, .sa_flags = SA_ONSTACK}, NULL);
  return true;
}

/* libcaf_shmem leaves the other images waiting for ever once one has crashed. They die with this process. */
EXPORT pid_t wait(int *status) {
  NEXT(wait);
  pid_t child = next(status);
  if (!starts_images || child < 0 || !status) return child;
  int code = WIFEXITED(*status) ? WEXITSTATUS(*status) : 0;
  if (code && code != RESTART_STATUS) _exit(code);
  /* FAIL IMAGE is the program's own affair. */
  if (WIFSIGNALED(*status) && WTERMSIG(*status) != SIGKILL) _exit(128 + WTERMSIG(*status));
  return child;
}

/* MPICH waits by polling. With more ranks than cores, each message would then wait for a time slice to end. */
EXPORT unsigned ucp_worker_progress(void *worker) {
  NEXT(ucp_worker_progress);
  unsigned events = next(worker);
  if (!events) sched_yield();
  return events;
}

/* Told of an abort, the launcher kills every rank at once, and drops the reason if it has not yet passed that on. */
void watch_for_abort(const void *data, size_t size) {
  static const char request[] = "cmd=abort";
  if (!identity[0] || !memmem(data, size < 32 ? size : 32, request, sizeof request - 1)) return;
  record_stack("abort");
  usleep(ABORT_DELAY_US);
}

/* As it ends, OpenCoarrays frees its communicator with notices unread, which MPICH takes for a fatal error. */
EXPORT int MPI_Comm_free(int *communicator) {
  NEXT(MPI_Comm_free);
  return identity[0] == 'i' ? 0 : next(communicator);
}
