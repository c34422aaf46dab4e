/* What the kernel knows about the container, on cgroup v2 or v1. A missing gauge reads 0. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/msg.h>
#include <sys/sem.h>
#include <sys/shm.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "supervisor.h"

#define CGROUP "/sys/fs/cgroup/"

struct gauge {
  int fd;
  const char *label;
};

static struct gauge anonymous_memory, killed_for_memory, forks_refused, closing_sockets;

static struct gauge open_gauge(const char *path, const char *label) {
  return (struct gauge){open(path, O_RDONLY | O_CLOEXEC), label};
}

void open_gauges(void) {
  bool v2 = access(CGROUP "cgroup.controllers", F_OK) == 0;
  anonymous_memory = v2 ? open_gauge(CGROUP "memory.stat", "\nanon ") : open_gauge(CGROUP "memory/memory.stat", "\nrss ");
  killed_for_memory = open_gauge(v2 ? CGROUP "memory.events" : CGROUP "memory/memory.oom_control", "\noom_kill ");
  forks_refused = open_gauge(v2 ? CGROUP "pids.events" : CGROUP "pids/pids.events", "\nmax ");
  closing_sockets = open_gauge("/proc/net/sockstat", " tw ");
}

static uint64_t read_gauge(struct gauge gauge) {
  char text[4096] = "\n";
  if (pread(gauge.fd, text + 1, sizeof text - 2, 0) <= 0) return 0;
  const char *label = strstr(text, gauge.label);
  return label ? strtoull(label + strlen(gauge.label), NULL, 10) : 0;
}

/* Ranks keep their messages and coarrays here. */
static uint64_t shared_memory_kib(void) {
  struct statvfs space;
  return statvfs("/dev/shm", &space) == 0 ? (space.f_blocks - space.f_bfree) * space.f_frsize / 1024 : 0;
}

/* The container's figure covers child processes, and counts pages that they share once. */
uint64_t memory_in_use_kib(pid_t process) {
  if (anonymous_memory.fd >= 0) return read_gauge(anonymous_memory) / 1024 + shared_memory_kib();
  char path[32];
  snprintf(path, sizeof path, "/proc/%d/status", process);
  struct gauge resident = open_gauge(path, "\nVmRSS:");
  uint64_t kib = read_gauge(resident);
  if (resident.fd >= 0) close(resident.fd);
  return kib;
}

uint64_t oom_kills(void) { return read_gauge(killed_for_memory); }

uint64_t refused_forks(void) { return read_gauge(forks_refused); }

bool workspace_full(void) {
  struct statvfs space;
  return statvfs(WORKSPACE, &space) == 0 && (space.f_bavail == 0 || (space.f_files && space.f_favail == 0));
}

/* System V objects and closed TCP connections outlive their processes. */
bool kernel_objects_remain(void) {
  struct shm_info memory = {0};
  struct msginfo queues = {0};
  struct seminfo semaphores = {0};
  shmctl(0, SHM_INFO, (struct shmid_ds *)&memory);
  msgctl(0, MSG_INFO, (struct msqid_ds *)&queues);
  semctl(0, 0, SEM_INFO, &semaphores);
  return memory.used_ids || queues.msgpool || semaphores.semusz || read_gauge(closing_sockets);
}
