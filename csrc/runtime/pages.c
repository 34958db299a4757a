#define _GNU_SOURCE
#include "pages.h"

#if defined(__linux__)
#include <stdint.h>
#include <sys/mman.h>

#define HUGE_PAGE ((uintptr_t)2 << 20)

void sw_prefer_huge_pages(void *start, size_t bytes) {
  uintptr_t first = ((uintptr_t)start + HUGE_PAGE - 1) & -HUGE_PAGE;
  uintptr_t end = ((uintptr_t)start + bytes) & -HUGE_PAGE;
  if (first < end) madvise((void *)first, end - first, MADV_HUGEPAGE);
}
#else
void sw_prefer_huge_pages(void *start, size_t bytes) { (void)start, (void)bytes; }
#endif
