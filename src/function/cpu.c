#include "function/cpu.h"

#include <pthread.h>
#include <stdbool.h>

static unsigned features;

#if defined(CAIRN_X86_KERNELS)
#include <cpuid.h>

static bool has_all(unsigned bits, unsigned wanted)
{
    return (bits & wanted) == wanted;
}

/* Which registers the operating system saves. */
static unsigned saved_registers(void)
{
    unsigned low;
    __asm__ volatile("xgetbv" : "=a"(low) : "c"(0) : "edx");
    return low;
}

static void detect(void)
{
    const unsigned ymm = 0x06;
    const unsigned zmm = 0xe6;
    unsigned basic = 0;
    unsigned newer = 0;
    unsigned newest = 0;
    unsigned unused;
    __get_cpuid(1, &unused, &unused, &basic, &unused);
    __get_cpuid_count(7, 0, &unused, &newer, &newest, &unused);
    if (!has_all(basic, bit_SSSE3 | bit_SSE4_1))
        return;
    unsigned saved = has_all(basic, bit_OSXSAVE | bit_AVX) ? saved_registers() : 0;
    features |= has_all(basic, bit_AES) ? CPU_AES : 0;
    features |= has_all(newer, bit_SHA) ? CPU_SHA : 0;
    features |= has_all(newer, bit_BMI | bit_BMI2) ? CPU_BMI2 : 0;
    features |= has_all(saved, ymm) && has_all(newer, bit_AVX2) ? CPU_AVX2 : 0;
    if (has_all(saved, zmm) && has_all(newer, bit_AVX512F | bit_AVX512BW | bit_AVX512VL))
        features |= CPU_AVX512;
    features |= has_all(newest, bit_VAES) ? CPU_VAES : 0;
}
#elif defined(CAIRN_ARM_KERNELS)
#include <sys/auxv.h>

static void detect(void)
{
    unsigned long bits = getauxval(AT_HWCAP);
    features = (bits & HWCAP_AES ? CPU_AES : 0) | (bits & HWCAP_SHA2 ? CPU_SHA : 0);
}
#else
static void detect(void)
{
}
#endif

unsigned cairn_cpu_features(void)
{
    /* Asking is slow in a virtual machine. */
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, detect);
    return features;
}
