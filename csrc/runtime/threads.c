#define _GNU_SOURCE
#include "threads.h"

#include <stdatomic.h>
#include <stdbool.h>

#include "quota.h"

// Kernels keep up to 64 kB of tiles on the stack, and some systems give a thread little more.
#define STACK_BYTES (512 * 1024)

typedef struct {
  sw_task *run;
  void *context;
  int64_t count;
  _Atomic int64_t next_task;
  _Atomic int next_worker;
} queue;

static void drain(queue *tasks, int worker) {
  for (int64_t task; (task = tasks->next_task++) < tasks->count;) {
    tasks->run(tasks->context, task, worker);
  }
}

static void help(queue *tasks) { drain(tasks, tasks->next_worker++); }

#if defined(_WIN32)
#include <windows.h>

typedef HANDLE thread;

static DWORD WINAPI enter(void *tasks) {
  help(tasks);
  return 0;
}

static bool start(thread *started, queue *tasks) {
  *started = CreateThread(NULL, STACK_BYTES, enter, tasks, 0, NULL);
  return *started != NULL;
}

static void finish(thread running) {
  WaitForSingleObject(running, INFINITE);
  CloseHandle(running);
}

static long count_processors(void) { return (long)GetActiveProcessorCount(ALL_PROCESSOR_GROUPS); }
#else
#include <pthread.h>
#include <sched.h>
#include <unistd.h>

typedef pthread_t thread;

static void *enter(void *tasks) {
  help(tasks);
  return NULL;
}

static bool start(thread *started, queue *tasks) {
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) return false;
  bool running = pthread_attr_setstacksize(&attributes, STACK_BYTES) == 0 &&
                 pthread_create(started, &attributes, enter, tasks) == 0;
  pthread_attr_destroy(&attributes);
  return running;
}

static void finish(thread running) { pthread_join(running, NULL); }

static long count_processors(void) {
#if defined(__linux__)
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return sysconf(_SC_NPROCESSORS_ONLN);
}
#endif

void sw_run_tasks(sw_task *run, void *context, int64_t count, int workers) {
  queue tasks = {.run = run, .context = context, .count = count, .next_worker = 1};
  thread others[SW_MAX_THREADS];
  int started = 0;
  while (started + 1 < workers && started + 1 < count && start(&others[started], &tasks)) {
    started++;
  }
  drain(&tasks, 0);
  while (started > 0) finish(others[--started]);
}

int sw_processors(void) {
  long count = count_processors(), quota = sw_cpu_quota("");
  if (quota < count) count = quota;
  return count < 1 ? 1 : count > SW_MAX_THREADS ? SW_MAX_THREADS : (int)count;
}
