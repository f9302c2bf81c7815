/* What JavaScript calls; src/instance.ts has the other side.
 *
 * An instance does one job, and is then wiped whole. So a job's objects are globals, and nothing is
 * freed. Counts and positions cross as doubles, which hold 2^48 exactly. */
#ifndef CAIRN_WASM_EXPORTS_H
#define CAIRN_WASM_EXPORTS_H

#include <cairn/function.h>

#define EXPORT(name) __attribute__((export_name(#name))) name

/* Hands the host a result, which it copies at once. */
__attribute__((import_name("give"))) void host_give(const void *bytes, size_t size);

/* The host may suspend the job inside this call, and resume it later. Asyncify saves the stack. */
__attribute__((import_name("pause"))) void host_pause(double hashes);

#endif
