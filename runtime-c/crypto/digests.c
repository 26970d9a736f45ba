/* Hashes and HMACs. An algorithm goes by its name in OpenSSL. */
#include <openssl/crypto.h>
#include <openssl/evp.h>
#include <stdlib.h>
#include <string.h>

#include "nx_runtime.h"

/* OpenSSL takes a millisecond to start, which a launcher of tests spends once for all its forks. */
__attribute__((constructor)) static void start_before_forking(void) {
  const char *test = getenv("NEXACORE_TEST");
  if (test && strcmp(test, "fork") == 0) EVP_MD_free(EVP_MD_fetch(NULL, "SHA256", NULL));
}

/* No input can make a digest fail: only a lack of memory, or an algorithm that OpenSSL lacks. */
static void require(bool succeeded) {
  if (!succeeded) nx_fatal("OpenSSL cannot compute a hash: check its configuration");
}

void *nx_digest_new(nx_string *algorithm) {
  EVP_MD_CTX *state = EVP_MD_CTX_new();
  require(state && EVP_DigestInit_ex(state, EVP_get_digestbyname(algorithm->bytes), NULL));
  return state;
}

void nx_digest_add(void *state, nx_string *data) {
  require(EVP_DigestUpdate(state, data->bytes, (size_t)data->length));
}

/* Finishes a copy, so that more can still be added. */
nx_string *nx_digest_so_far(void *state) {
  unsigned char digest[EVP_MAX_MD_SIZE];
  unsigned length = 0;
  EVP_MD_CTX *copy = EVP_MD_CTX_new();
  require(copy && EVP_MD_CTX_copy_ex(copy, state) && EVP_DigestFinal_ex(copy, digest, &length));
  EVP_MD_CTX_free(copy);
  return nx_string_new((char *)digest, length);
}

void nx_digest_free(void *state) { EVP_MD_CTX_free(state); }

nx_string *nx_digest_hmac(nx_string *algorithm, nx_string *key, nx_string *message) {
  unsigned char code[EVP_MAX_MD_SIZE];
  size_t length = 0;
  require(EVP_Q_mac(NULL, "HMAC", NULL, algorithm->bytes, NULL, key->bytes, (size_t)key->length,
                    (unsigned char *)message->bytes, (size_t)message->length, code, sizeof code,
                    &length));
  return nx_string_new((char *)code, (nx_size)length);
}

bool nx_secrets_are_equal(nx_string *left, nx_string *right) {
  return left->length == right->length &&
         CRYPTO_memcmp(left->bytes, right->bytes, (size_t)left->length) == 0;
}
