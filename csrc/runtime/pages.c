#define _GNU_SOURCE
#include "pages.h"

#if defined(__linux__)
#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

#define HUGE_PAGE ((size_t)2 << 20)

void sw_prefer_huge_pages(void *start, size_t bytes) {
  if (bytes < 2 * HUGE_PAGE) return;
  // Whole small pages, so that the advice joins up with that for the arrays on either side.
  uintptr_t first = (uintptr_t)start & -(uintptr_t)sysconf(_SC_PAGESIZE);
  madvise((void *)first, (uintptr_t)start + bytes - first, MADV_HUGEPAGE);
}
#else
void sw_prefer_huge_pages(void *start, size_t bytes) { (void)start, (void)bytes; }
#endif
