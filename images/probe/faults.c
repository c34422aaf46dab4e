/* Records the call stack when a program fails. It covers what a Fortran runtime's own backtrace
 * does not: stack overflow, the time limit, STOP with a code, and runtimes that have none. */
#include <link.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <ucontext.h>
#include <unistd.h>
#include <unwind.h>

#include "probe.h"

#define GUARD_BYTES (1024 * 1024)

static const int fatal_signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP};
static sighandler_t runtime_handlers[NSIG];
static struct spool_header *spool;
static void (*on_recorded)(const char *event);
static bool is_recorded;
static pid_t program;
static uintptr_t load_bias, code_start, code_end, stack_top, stack_bytes;
static char handler_stack[256 * 1024];

static _Unwind_Reason_Code record_frame(struct _Unwind_Context *context, void *remaining) {
  int interrupted;
  uintptr_t address = _Unwind_GetIPInfo(context, &interrupted);
  if (!interrupted) address--; /* a return address may belong to the next line */
  if (address >= code_start && address < code_end) spool->frames[spool->frame_count++] = address - load_bias;
  return spool->frame_count < SPOOL_FRAMES && --*(int *)remaining ? _URC_NO_REASON : _URC_END_OF_STACK;
}

void record_stack(const char *event) {
  int remaining = 4 * SPOOL_FRAMES;
  if (getpid() != program || is_recorded) return;
  is_recorded = true;
  _Unwind_Backtrace(record_frame, &remaining);
  if (on_recorded) on_recorded(event);
}

static bool is_past_stack(uintptr_t address) {
  uintptr_t depth = stack_top - address;
  return depth > stack_bytes - GUARD_BYTES && depth < (1ull << 36);
}

static bool overflowed_stack(int number, const siginfo_t *info, const ucontext_t *context) {
#ifdef __aarch64__
  uintptr_t stack_pointer = context->uc_mcontext.sp;
#else
  uintptr_t stack_pointer = context->uc_mcontext.gregs[REG_RSP];
#endif
  /* Libraries are mapped below the stack as well, and a damaged pointer may lead there while the stack is shallow. */
  return number == SIGSEGV && info->si_code == SEGV_MAPERR && is_past_stack((uintptr_t)info->si_addr) &&
         is_past_stack(stack_pointer);
}

static void on_fatal_signal(int number, siginfo_t *info, void *context) {
  if (overflowed_stack(number, info, context)) spool->stack_overflow = 1;
  char event[32];
  snprintf(event, sizeof event, "signal %d", number);
  record_stack(event);
  sigaction(number, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
  /* After an overflow the runtime's handler would print every one of a million frames. */
  if (runtime_handlers[number] && !spool->stack_overflow) runtime_handlers[number](number);
  else raise(number);
}

static void on_halt(int number) {
  (void)number;
  record_stack("halt");
  raise(SIGKILL);
}

static void on_program_exit(int status, void *unused) {
  (void)unused;
  char event[32];
  snprintf(event, sizeof event, "exit %d", status);
  if (status) record_stack(event);
}

static int find_code(struct dl_phdr_info *executable, size_t size, void *unused) {
  (void)size, (void)unused;
  load_bias = executable->dlpi_addr;
  for (int i = 0; i < executable->dlpi_phnum; i++) {
    const ElfW(Phdr) *segment = &executable->dlpi_phdr[i];
    if (segment->p_type != PT_LOAD || !(segment->p_flags & PF_X)) continue;
    code_start = load_bias + segment->p_vaddr;
    code_end = code_start + segment->p_memsz;
  }
  return 1; /* the executable is listed first */
}

void record_faults(struct spool_header *header, void (*recorded)(const char *event)) {
  struct rlimit stack;
  getrlimit(RLIMIT_STACK, &stack);
  stack_bytes = stack.rlim_cur;
  stack_top = (uintptr_t)__builtin_frame_address(0);
  spool = header;
  on_recorded = recorded;
  program = getpid();
  dl_iterate_phdr(find_code, NULL);
  sigaltstack(&(stack_t){.ss_sp = handler_stack, .ss_size = sizeof handler_stack}, NULL);
  struct sigaction fatal = {.sa_sigaction = on_fatal_signal, .sa_flags = SA_SIGINFO | SA_ONSTACK};
  for (size_t i = 0; i < sizeof fatal_signals / sizeof *fatal_signals; i++) {
    struct sigaction current;
    sigaction(fatal_signals[i], NULL, &current);
    if (current.sa_handler == SIG_DFL) sigaction(fatal_signals[i], &fatal, NULL); /* a sanitizer keeps its own */
  }
  sigaction(SPOOL_HALT_SIGNAL, &(struct sigaction){.sa_handler = on_halt, .sa_flags = SA_ONSTACK}, NULL);
  on_exit(on_program_exit, NULL);
}

/* libgfortran installs its backtrace handler with signal(). It runs after the probe's. */
EXPORT sighandler_t signal(int number, sighandler_t handler) {
  NEXT(signal);
  struct sigaction current;
  bool ours = sigaction(number, NULL, &current) == 0 && current.sa_sigaction == on_fatal_signal;
  if (!ours) return next(number, handler);
  sighandler_t previous = runtime_handlers[number];
  if (handler == SIG_IGN) next(number, handler);
  else runtime_handlers[number] = handler;
  return previous;
}
