/* RSA and P-256 keys, and their signatures over SHA-256 in the form that JWTs use.
 *
 * Each function that can fail empties OpenSSL's queue of errors, which libpq and libcurl would
 * otherwise take for their own. */
#include <limits.h>
#include <openssl/core_names.h>
#include <openssl/ec.h>
#include <openssl/err.h>
#include <openssl/evp.h>
#include <openssl/param_build.h>
#include <openssl/pem.h>
#include <string.h>

#include "nx_runtime.h"

#define CURVE "prime256v1"
#define COORDINATE_SIZE 32

static unsigned char *bytes_of(nx_string *data) { return (unsigned char *)data->bytes; }

/* By default OpenSSL would prompt at the terminal for an encrypted key's passphrase, and block. */
static int refuse_passphrase(char *buffer, int size, int is_writing, void *context) {
  (void)buffer, (void)size, (void)is_writing, (void)context;
  return -1;
}

static EVP_PKEY *read_public_key(BIO *source) {
  EVP_PKEY *key = PEM_read_bio_PUBKEY(source, NULL, refuse_passphrase, NULL);
  if (key) return key;
  (void)BIO_reset(source);
  X509 *certificate = PEM_read_bio_X509(source, NULL, refuse_passphrase, NULL);
  key = certificate ? X509_get_pubkey(certificate) : NULL;
  X509_free(certificate);
  return key;
}

void *nx_key_from_pem(nx_string *pem, bool is_private) {
  BIO *source = pem->length <= INT_MAX ? BIO_new_mem_buf(pem->bytes, (int)pem->length) : NULL;
  if (!source) return NULL;
  EVP_PKEY *key = is_private ? PEM_read_bio_PrivateKey(source, NULL, refuse_passphrase, NULL)
                             : read_public_key(source);
  BIO_free(source);
  ERR_clear_error();
  return key;
}

/* Takes over `builder`. */
static EVP_PKEY *build_public_key(const char *type, OSSL_PARAM_BLD *builder, bool is_complete) {
  OSSL_PARAM *parameters = is_complete ? OSSL_PARAM_BLD_to_param(builder) : NULL;
  EVP_PKEY_CTX *context = EVP_PKEY_CTX_new_from_name(NULL, type, NULL);
  EVP_PKEY *key = NULL;
  if (parameters && context && EVP_PKEY_fromdata_init(context) > 0) {
    EVP_PKEY_fromdata(context, &key, EVP_PKEY_PUBLIC_KEY, parameters);
  }
  EVP_PKEY_CTX_free(context);
  OSSL_PARAM_free(parameters);
  OSSL_PARAM_BLD_free(builder);
  ERR_clear_error();
  return key;
}

void *nx_key_from_rsa_numbers(nx_string *modulus, nx_string *exponent) {
  BIGNUM *n = BN_bin2bn(bytes_of(modulus), (int)modulus->length, NULL);
  BIGNUM *e = BN_bin2bn(bytes_of(exponent), (int)exponent->length, NULL);
  OSSL_PARAM_BLD *builder = OSSL_PARAM_BLD_new();
  /* Under an exponent of 1, every message would be its own signature. */
  bool is_complete = n && e && builder && BN_is_odd(e) && !BN_is_one(e) &&
                     OSSL_PARAM_BLD_push_BN(builder, OSSL_PKEY_PARAM_RSA_N, n) &&
                     OSSL_PARAM_BLD_push_BN(builder, OSSL_PKEY_PARAM_RSA_E, e);
  EVP_PKEY *key = build_public_key("RSA", builder, is_complete);
  BN_free(n);
  BN_free(e);
  return key;
}

/* OpenSSL checks that the point lies on the curve. */
void *nx_key_from_curve_point(nx_string *x, nx_string *y) {
  if (x->length != COORDINATE_SIZE || y->length != COORDINATE_SIZE) return NULL;
  unsigned char point[1 + 2 * COORDINATE_SIZE] = {POINT_CONVERSION_UNCOMPRESSED};
  memcpy(point + 1, x->bytes, COORDINATE_SIZE);
  memcpy(point + 1 + COORDINATE_SIZE, y->bytes, COORDINATE_SIZE);
  OSSL_PARAM_BLD *builder = OSSL_PARAM_BLD_new();
  bool is_complete =
      builder && OSSL_PARAM_BLD_push_utf8_string(builder, OSSL_PKEY_PARAM_GROUP_NAME, CURVE, 0) &&
      OSSL_PARAM_BLD_push_octet_string(builder, OSSL_PKEY_PARAM_PUB_KEY, point, sizeof point);
  return build_public_key("EC", builder, is_complete);
}

void nx_key_free(void *key) { EVP_PKEY_free(key); }

int64_t nx_key_rsa_bits(void *key) { return EVP_PKEY_is_a(key, "RSA") ? EVP_PKEY_get_bits(key) : 0; }

bool nx_key_is_on_p256(void *key) {
  char name[64];
  bool is_named = EVP_PKEY_is_a(key, "EC") && EVP_PKEY_get_group_name(key, name, sizeof name, NULL);
  ERR_clear_error();
  return is_named && strcmp(name, CURVE) == 0;
}

static void append_number(nx_string **data, const BIGNUM *number, int width) {
  int length = BN_num_bytes(number) > width ? BN_num_bytes(number) : width;
  BN_bn2binpad(number, (unsigned char *)nx_string_reserve(data, length), length);
  nx_string_set_length(*data, (*data)->length + length);
}

nx_string *nx_key_number(void *key, nx_string *name, int64_t width) {
  nx_string *data = nx_string_with_capacity(0);
  BIGNUM *number = NULL;
  if (EVP_PKEY_get_bn_param(key, name->bytes, &number)) append_number(&data, number, (int)width);
  BN_free(number);
  ERR_clear_error();
  return data;
}

/* OpenSSL spells an ECDSA signature in DER, and a JWT as its two numbers side by side. */
static nx_string *pair_from_der(const unsigned char *der, size_t length) {
  ECDSA_SIG *numbers = d2i_ECDSA_SIG(NULL, &der, (long)length);
  if (!numbers) return NULL;
  nx_string *pair = nx_string_with_capacity(2 * COORDINATE_SIZE);
  append_number(&pair, ECDSA_SIG_get0_r(numbers), COORDINATE_SIZE);
  append_number(&pair, ECDSA_SIG_get0_s(numbers), COORDINATE_SIZE);
  ECDSA_SIG_free(numbers);
  return pair;
}

/* Gives the length of `*der`, which is not positive after a failure. */
static int der_from_pair(nx_string *pair, unsigned char **der) {
  if (pair->length != 2 * COORDINATE_SIZE) return 0;
  ECDSA_SIG *numbers = ECDSA_SIG_new();
  BIGNUM *r = BN_bin2bn(bytes_of(pair), COORDINATE_SIZE, NULL);
  BIGNUM *s = BN_bin2bn(bytes_of(pair) + COORDINATE_SIZE, COORDINATE_SIZE, NULL);
  if (!numbers || !ECDSA_SIG_set0(numbers, r, s)) nx_out_of_memory();
  int length = i2d_ECDSA_SIG(numbers, der);
  ECDSA_SIG_free(numbers);
  return length;
}

nx_string *nx_key_sign(void *key, nx_string *message) {
  size_t length = (size_t)EVP_PKEY_get_size(key);
  unsigned char *made = OPENSSL_malloc(length);
  EVP_MD_CTX *context = EVP_MD_CTX_new();
  nx_string *signature = NULL;
  if (made && context && EVP_DigestSignInit(context, NULL, EVP_sha256(), NULL, key) == 1 &&
      EVP_DigestSign(context, made, &length, bytes_of(message), (size_t)message->length) == 1) {
    signature = EVP_PKEY_is_a(key, "EC") ? pair_from_der(made, length)
                                         : nx_string_new((char *)made, (nx_size)length);
  }
  EVP_MD_CTX_free(context);
  OPENSSL_free(made);
  ERR_clear_error();
  return signature;
}

static bool verify(EVP_PKEY *key, nx_string *message, unsigned char *signature, size_t length) {
  EVP_MD_CTX *context = EVP_MD_CTX_new();
  bool is_valid =
      context && EVP_DigestVerifyInit(context, NULL, EVP_sha256(), NULL, key) == 1 &&
      EVP_DigestVerify(context, signature, length, bytes_of(message), (size_t)message->length) == 1;
  EVP_MD_CTX_free(context);
  ERR_clear_error();
  return is_valid;
}

bool nx_key_verify(void *key, nx_string *message, nx_string *signature) {
  if (!EVP_PKEY_is_a(key, "EC")) {
    return verify(key, message, bytes_of(signature), (size_t)signature->length);
  }
  unsigned char *der = NULL;
  int length = der_from_pair(signature, &der);
  bool is_valid = length > 0 && verify(key, message, der, (size_t)length);
  OPENSSL_free(der);
  return is_valid;
}
