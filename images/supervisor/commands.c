/* Running commands: forwards their output, holds them to their limits and reports their end. */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../probe/spool.h"
#include "supervisor.h"

#define PROGRAM_TICK_US 10000
#define TOOL_TICK_US 100000
#define TRICKLE_BYTES 8192
#define HALT_GRACE_US 100000
#define ROLL_CALL_US 250000
#define FULL_GRACE_US 250000 /* lets a program report a full disk itself */

enum { WITH_SPOOL = 1, MERGE_STREAMS = 2, DROP_EXCESS_OUTPUT = 4 };

struct settings {
  uint32_t wall_ms, memory_kib, output_bytes, options, argc, envc;
};

struct stream {
  int pipe;
  char type;
  uint64_t sent;
};

static struct command {
  uint32_t id;
  struct settings settings;
  struct launched process; /* pid 0 marks a free slot */
  struct stream output, errors;
  int spool;
  uint64_t spool_read, checked_us, halt_at_us, kill_at_us, most_kib, full_since_us, oom_kills, refused_forks;
  const char *stopped;
  bool truncated;
} commands[MAX_COMMANDS];

static int running;
static char chunk[CHUNK_BYTES];

#define EACH_COMMAND(it) \
  for (struct command *it = commands; it < commands + MAX_COMMANDS; it++) \
    if (it->process.pid > 0)

static void stop(struct command *command, const char *reason) {
  if (!command->stopped) command->stopped = reason;
  kill(running == 1 ? -1 : -command->process.pid, SIGKILL);
}

static struct spool_header read_spool_header(const struct command *command) {
  struct spool_header header;
  if (command->spool < 0 || pread(command->spool, &header, sizeof header, 0) != sizeof header)
    memset(&header, 0, sizeof header);
  return header;
}

static void forward(struct command *command, struct stream *stream, size_t size) {
  uint64_t room = command->settings.output_bytes - stream->sent;
  if (size > room) {
    size = room;
    command->truncated = true;
    if (!(command->settings.options & DROP_EXCESS_OUTPUT)) stop(command, "output");
  }
  if (size) send_frame(command->id, stream->type, chunk, size);
  stream->sent += size;
}

/* A trickle is for a program that is running: passing on all that it prints would take CPU time from it. */
enum pace { TRICKLE, ALL };

static void forward_spool(struct command *command, enum pace pace) {
  struct spool_header header = read_spool_header(command);
  if (pace == TRICKLE && header.written != header.reserved) return;
  uint64_t end = header.written;
  if (pace == TRICKLE && end > command->spool_read + TRICKLE_BYTES) end = command->spool_read + TRICKLE_BYTES;
  while (command->spool_read < end) {
    uint64_t left = end - command->spool_read;
    ssize_t got = pread(command->spool, chunk, left < CHUNK_BYTES ? left : CHUNK_BYTES, SPOOL_TEXT_OFFSET + command->spool_read);
    if (got <= 0) return;
    command->spool_read += got;
    forward(command, &command->output, got);
  }
}

/* Whatever is in the spool was printed before whatever is in a pipe. Returns whether it forwarded any. */
static bool forward_pipe(struct command *command, struct stream *stream) {
  static char arrived[CHUNK_BYTES];
  ssize_t got = stream->pipe < 0 ? -1 : read(stream->pipe, arrived, sizeof arrived);
  if (got == 0) {
    close(stream->pipe);
    stream->pipe = -1;
  }
  if (got <= 0) return false;
  forward_spool(command, ALL);
  memcpy(chunk, arrived, got);
  forward(command, stream, got);
  return true;
}

static int open_spool(uint32_t output_bytes) {
  int spool = memfd_create("spool", MFD_CLOEXEC | MFD_ALLOW_SEALING);
  /* One byte more than the limit shows that the limit was passed. */
  if (spool < 0 || ftruncate(spool, SPOOL_TEXT_OFFSET + (off_t)output_bytes + 1)) fail("spool");
  fcntl(spool, F_ADD_SEALS, F_SEAL_GROW | F_SEAL_SHRINK | F_SEAL_SEAL);
  return spool;
}

static int open_stream(struct stream *stream, char type) {
  int ends[2];
  if (pipe2(ends, O_CLOEXEC) || fcntl(ends[0], F_SETFL, O_NONBLOCK)) fail("pipe");
  *stream = (struct stream){ends[0], type, 0};
  return ends[1];
}

static void release(struct command *command) {
  int files[] = {command->output.pipe, command->errors.pipe, command->spool};
  for (int i = 0; i < 3; i++)
    if (files[i] >= 0) close(files[i]);
  command->process.pid = 0;
}

static char *take_string(char **strings) {
  char *first = *strings;
  *strings += strlen(first) + 1;
  return first;
}

static char **take_strings(char **strings, uint32_t count) {
  char **list = calloc(count + 1, sizeof *list);
  if (!list) fail("calloc");
  for (uint32_t i = 0; i < count; i++) list[i] = take_string(strings);
  return list;
}

void start_command(const struct frame *request) {
  struct command *command = commands;
  while (command < commands + MAX_COMMANDS && command->process.pid > 0) command++;
  if (command == commands + MAX_COMMANDS) errno = EMFILE, fail("commands");
  *command = (struct command){.id = request->id, .oom_kills = oom_kills(), .refused_forks = refused_forks()};
  struct settings *settings = &command->settings;
  receive(settings, sizeof *settings);
  char *payload = receive_text(request->length - sizeof *settings), *strings = payload;

  struct launch plan;
  plan.directory = take_string(&strings);
  plan.input = take_string(&strings);
  plan.argv = take_strings(&strings, settings->argc);
  plan.envp = take_strings(&strings, settings->envc);
  plan.output = open_stream(&command->output, 'O');
  int errors = open_stream(&command->errors, 'E');
  plan.errors = settings->options & MERGE_STREAMS ? plan.output : errors;
  plan.spool = command->spool = settings->options & WITH_SPOOL ? open_spool(settings->output_bytes) : -1;
  command->process = launch(&plan);
  command->checked_us = command->process.started_us;
  close(plan.output);
  close(errors);
  free(plan.argv);
  free(plan.envp);
  free(payload);

  if (!command->process.error) {
    running++;
    return;
  }
  send_status(command->id, command->process.error);
  release(command);
}

void cancel_commands(void) {
  EACH_COMMAND(command) stop(command, "cancelled");
}

void end_all_processes(void) {
  do kill(-1, SIGKILL);
  while (waitpid(-1, NULL, __WALL) > 0);
}

static bool has_ranks(const struct command *command) { return command->spool >= 0 && access(RANKS_FILE, F_OK) == 0; }

static uint64_t microseconds(struct timeval time) { return time.tv_sec * 1000000ull + time.tv_usec; }

static void report(const struct command *command, int status, const struct rusage *usage, uint64_t ended_us) {
  struct spool_header spool = read_spool_header(command);
  uint64_t cpu_us = microseconds(usage->ru_utime) + microseconds(usage->ru_stime);
  cpu_us -= cpu_us > command->process.setup_cpu_us ? command->process.setup_cpu_us : cpu_us;
  char *at = chunk;
  at += sprintf(at,
                "{\"exitCode\":%d,\"signal\":%d,\"stopped\":\"%s\",\"wallUs\":%" PRIu64 ",\"cpuUs\":%" PRIu64
                ",\"peakKiB\":%ld,\"togetherKiB\":%" PRIu64 ",\"hadRanks\":%d,\"truncated\":%d,\"forksRefused\":%d,\"stackOverflow\":%d,\"frames\":[",
                WIFEXITED(status) ? WEXITSTATUS(status) : -1, WIFSIGNALED(status) ? WTERMSIG(status) : 0,
                command->stopped ? command->stopped : "", ended_us - command->process.started_us, cpu_us,
                usage->ru_maxrss, command->most_kib, has_ranks(command), command->truncated, refused_forks() > command->refused_forks, !!spool.stack_overflow);
  for (uint32_t i = 0; i < spool.frame_count && i < SPOOL_FRAMES; i++)
    at += sprintf(at, "%s\"0x%" PRIx64 "\"", i ? "," : "", spool.frames[i]);
  at += sprintf(at, "]}");
  send_frame(command->id, 'F', chunk, at - chunk);
}

static void finish(struct command *command, int status, const struct rusage *usage) {
  uint64_t ended_us = now_us();
  bool full = workspace_full();
  if (running == 1) end_all_processes();
  else kill(-command->process.pid, SIGKILL);
  forward_spool(command, ALL);
  /* A pipe holds 1 MiB at most; the bound is for a writer that has left its process group. */
  for (int i = 0; i < 32 && forward_pipe(command, &command->output); i++) continue;
  for (int i = 0; i < 32 && forward_pipe(command, &command->errors); i++) continue;
  if (!command->stopped) {
    bool failed = status != 0;
    if ((uint64_t)usage->ru_maxrss > command->settings.memory_kib) command->stopped = "memory";
    else if (failed && oom_kills() > command->oom_kills) command->stopped = "memory";
    else if (full) command->stopped = "workspace";
  }
  report(command, status, usage, ended_us);
  release(command);
  running--;
}

static uint64_t deadline_us(const struct command *command) {
  return command->process.started_us + command->settings.wall_ms * 1000ull;
}

static void enforce_limits(struct command *command, uint64_t now) {
  command->checked_us = now;
  forward_spool(command, TRICKLE);
  uint64_t kib = memory_in_use_kib(command->process.pid);
  if (kib > command->most_kib) command->most_kib = kib;
  if (kib > command->settings.memory_kib) stop(command, "memory");
  if (!workspace_full()) command->full_since_us = 0;
  else if (!command->full_since_us) command->full_since_us = now;
  else if (now - command->full_since_us > FULL_GRACE_US) stop(command, "workspace");

  if (now >= deadline_us(command) && !command->halt_at_us) {
    if (!command->stopped) command->stopped = "time";
    bool parallel = has_ranks(command);
    if (parallel) kill(-1, ROLL_CALL_SIGNAL);
    command->halt_at_us = parallel ? now + ROLL_CALL_US : now;
  }
  if (command->halt_at_us && now >= command->halt_at_us && !command->kill_at_us) {
    bool probed = read_spool_header(command).attached;
    if (probed) kill(command->process.pid, SPOOL_HALT_SIGNAL);
    command->kill_at_us = probed ? now + HALT_GRACE_US : now;
  }
  if (command->kill_at_us && now >= command->kill_at_us) stop(command, "time");
}

static uint64_t tick_us(const struct command *command) { return command->spool < 0 ? TOOL_TICK_US : PROGRAM_TICK_US; }

int watch_commands(struct pollfd *watched, int *timeout_ms) {
  int count = 0;
  *timeout_ms = -1;
  EACH_COMMAND(command) {
    int tick_ms = tick_us(command) / 1000;
    if (*timeout_ms < 0 || tick_ms < *timeout_ms) *timeout_ms = tick_ms;
    watched[count++] = (struct pollfd){command->output.pipe, POLLIN, 0};
    watched[count++] = (struct pollfd){command->errors.pipe, POLLIN, 0};
  }
  return count;
}

void tend_commands(void) {
  int status;
  struct rusage usage;
  /* Bounded, so that a job that makes orphans without pause cannot keep the limits from being checked. */
  pid_t ended;
  for (int i = 0; i < 2 * MAX_COMMANDS && (ended = wait4(-1, &status, WNOHANG | __WALL, &usage)) > 0; i++) {
    EACH_COMMAND(command) {
      if (command->process.pid == ended) finish(command, status, &usage);
    }
  }
  uint64_t now = now_us();
  EACH_COMMAND(command) {
    forward_pipe(command, &command->output);
    forward_pipe(command, &command->errors);
    if (now - command->checked_us >= tick_us(command)) enforce_limits(command, now);
  }
}
