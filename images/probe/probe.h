#ifndef PROBE_H
#define PROBE_H

#include <dlfcn.h>
#include <stdbool.h>
#include <stddef.h>

#include "spool.h"

#define EXPORT __attribute__((visibility("default")))

/* Declares `next`, the C library's own version of a function that the probe replaces. */
#define NEXT(name) \
  static __typeof__(name) *next; \
  if (!next) next = dlsym(RTLD_NEXT, #name)

void spool_output(struct spool_header *header, uint64_t capacity);
/* `recorded`, if there is one, is told what happened once the header has the stack. */
void record_faults(struct spool_header *header, void (*recorded)(const char *event));
void record_stack(const char *event);
/* False unless this process belongs to a parallel program. */
bool attach_to_rank(void);
void watch_for_abort(const void *data, size_t size);

#endif
