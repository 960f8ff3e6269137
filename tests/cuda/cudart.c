// A stand-in for CUDA's runtime, with two devices whose memory is the host's. Kernels do nothing.
// FAKE_CUDA_BYTES is a device's memory, FAKE_CUDA_ERROR is what selecting a device fails with, and
// FAKE_CUDA_LOG is a file that gets a line for each call of interest.
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { OK = 0, NO_MEMORY = 2, OLD_DRIVER = 35, NO_DEVICE = 100, BAD_DEVICE = 101 };
enum { DEVICES = 2, TO_HOST = 2, VERSION = 13000 };

// The start of cudaDeviceProp, as CUDA 13 lays it out.
struct properties {
  char name[256], identity[28];
  size_t memory, shared_memory;
  int registers, warp_size;
  size_t pitch;
  int threads, block[3], grid[3];
  size_t constant_memory;
  int major, minor;
  size_t alignments[2];
  int processors;
};

static FILE *log_file;
static _Atomic size_t allocated;
static _Thread_local int current_device;

static void note(const char *event, size_t amount) {
  if (log_file) fprintf(log_file, "%s %zu\n", event, amount);
}

static size_t setting(const char *name, size_t otherwise) {
  const char *text = getenv(name);
  return text ? strtoull(text, NULL, 10) : otherwise;
}

static size_t capacity(void) { return setting("FAKE_CUDA_BYTES", 16ul << 30); }

__attribute__((constructor)) static void open_log(void) {
  const char *path = getenv("FAKE_CUDA_LOG");
  if (!path) return;
  log_file = fopen(path, "a");
  setlinebuf(log_file);
  note("load", 1);
}

const char *cudaGetErrorString(int code) {
  if (code == NO_MEMORY) return "out of memory";
  if (code == OLD_DRIVER) return "CUDA driver version is insufficient for CUDA runtime version";
  if (code == NO_DEVICE) return "no CUDA-capable device is detected";
  return code == BAD_DEVICE ? "invalid device ordinal" : "unknown error";
}

const char *cudaGetErrorName(int code) { return cudaGetErrorString(code); }

static int answer(int *result, int value) {
  *result = value;
  return OK;
}

int cudaRuntimeGetVersion(int *version) { return answer(version, VERSION); }
int cudaDriverGetVersion(int *version) { return answer(version, VERSION); }
int cudaGetDevice(int *device) { return answer(device, current_device); }
int cudaDeviceGetAttribute(int *value) { return answer(value, 1024); }
int cudaStreamIsCapturing(void *stream, int *status) { return answer(status, 0); }
int cudaOccupancyMaxActiveBlocksPerMultiprocessorWithFlags(int *n) { return answer(n, 1); }

int cudaGetDeviceCount(int *count) {
  *count = DEVICES;
  return setting("FAKE_CUDA_ERROR", OK);
}

int cudaSetDevice(int device) {
  if (device >= DEVICES) return BAD_DEVICE;
  current_device = device;
  return setting("FAKE_CUDA_ERROR", OK);
}

int cudaGetDeviceProperties(struct properties *result, int device) {
  *result = (struct properties){
      .name = "stand-in",
      .memory = capacity(),
      .shared_memory = 48 << 10,
      .warp_size = 32,
      .threads = 1024,
      .block = {1024, 1024, 64},
      .grid = {2147483647, 65535, 65535},
      .major = 8,
      .processors = 64,
  };
  return device < DEVICES ? OK : BAD_DEVICE;
}

int cudaMemGetInfo(size_t *available, size_t *total) {
  *total = capacity();
  *available = *total - allocated;
  return OK;
}

int cudaMalloc(void **memory, size_t bytes) {
  if (allocated + bytes > capacity()) return NO_MEMORY;
  *memory = calloc(1, bytes);
  allocated += malloc_usable_size(*memory);
  note("held", allocated);
  return OK;
}

int cudaFree(void *memory) {
  allocated -= malloc_usable_size(memory);
  free(memory);
  return OK;
}

int cudaMallocHost(void **memory, size_t bytes) {
  *memory = calloc(1, bytes);
  return OK;
}

int cudaHostAlloc(void **memory, size_t bytes) { return cudaMallocHost(memory, bytes); }

int cudaFreeHost(void *memory) {
  free(memory);
  return OK;
}

// No kernel has written a result, so the host gets zeros and not what the memory held before.
int cudaMemcpy(void *to, const void *from, size_t bytes, int direction) {
  if (direction != TO_HOST) return OK;
  note("download", bytes);
  memset(to, 0, bytes);
  return OK;
}

int cudaMemcpyAsync(void *to, const void *from, size_t bytes, int direction) {
  return cudaMemcpy(to, from, bytes, direction);
}

int cudaStreamCreateWithFlags(void **stream) {
  *stream = malloc(1);
  return OK;
}

int cudaLaunchHostFunc(void *stream, void (*callback)(void *), void *argument) {
  callback(argument);
  return OK;
}

int __cudaLaunchKernel(void) {
  note("launch", 1);
  return OK;
}
