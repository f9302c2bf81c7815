#ifndef AES_H
#define AES_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

void aes_prepare(void);

/* The function aes128: the zero block, encrypted with the key `in`. */
int aes_step(void *context, uint8_t *out, const uint8_t *in, uint64_t position);

#ifdef __cplusplus
}
#endif
#endif
