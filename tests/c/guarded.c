#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "test.h"

guarded guard(size_t bytes, bool at_end) {
  size_t page = (size_t)sysconf(_SC_PAGESIZE), usable = (bytes + page - 1) / page * page;
  char *mapping = mmap(NULL, usable + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping == MAP_FAILED ||
      (usable && mprotect(mapping + page, usable, PROT_READ | PROT_WRITE))) {
    perror("Cannot map guarded memory");
    exit(2);
  }
  return (guarded){mapping + page + (at_end ? usable - bytes : 0), mapping, usable + 2 * page};
}

void release(guarded memory) { munmap(memory.mapping, memory.mapped); }
