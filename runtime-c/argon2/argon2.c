/* Password hashes, computed on another thread. */
#include <argon2.h>

#include "offload/offload.h"

#define DIGEST_SIZE 32
#define ENCODED_CAPACITY 256
#define LANES 1

typedef struct {
  nx_offload work;
  nx_string *password;
  nx_string *salt_or_hash;
  uint32_t memory_kib, passes;
  argon2_type variant;
  int status;
  char encoded[ENCODED_CAPACITY];
} hash_job;

static void dispose(nx_offload *work) {
  hash_job *job = (hash_job *)work;
  nx_string_release(job->password);
  nx_string_release(job->salt_or_hash);
  nx_free(job, sizeof *job);
}

static void *start(void (*run)(nx_offload *), hash_job plan) {
  hash_job *job = nx_allocate(sizeof *job);
  *job = plan;
  job->work = (nx_offload){.run = run, .dispose = dispose, .is_skippable = true, .is_heavy = true};
  nx_retain(job->password);
  nx_retain(job->salt_or_hash);
  return nx_offload_start(&job->work);
}

static void hash(nx_offload *work) {
  hash_job *job = (hash_job *)work;
  job->status = argon2id_hash_encoded(job->passes, job->memory_kib, LANES, job->password->bytes,
                                      (size_t)job->password->length, job->salt_or_hash->bytes,
                                      (size_t)job->salt_or_hash->length, DIGEST_SIZE, job->encoded,
                                      sizeof job->encoded);
}

void *nx_argon2_start_hash(nx_string *password, nx_string *salt, int64_t memory_kib,
                           int64_t passes) {
  return start(hash, (hash_job){.password = password,
                                .salt_or_hash = salt,
                                .memory_kib = (uint32_t)memory_kib,
                                .passes = (uint32_t)passes});
}

static void verify(nx_offload *work) {
  hash_job *job = (hash_job *)work;
  job->status = argon2_verify(job->salt_or_hash->bytes, job->password->bytes,
                              (size_t)job->password->length, job->variant);
}

void *nx_argon2_start_verify(nx_string *password, nx_string *encoded, int64_t variant) {
  hash_job plan = {.password = password, .salt_or_hash = encoded, .variant = (argon2_type)variant};
  return start(verify, plan);
}

bool nx_argon2_is_mismatch(void *job) {
  return ((hash_job *)job)->status == ARGON2_VERIFY_MISMATCH;
}

nx_string *nx_argon2_failure(void *job) {
  int status = ((hash_job *)job)->status;
  return status == ARGON2_OK ? NULL : nx_string_from_c(argon2_error_message(status));
}

nx_string *nx_argon2_encoded(void *job) { return nx_string_from_c(((hash_job *)job)->encoded); }
