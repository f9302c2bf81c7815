/* What the processor can do. */
#ifndef CAIRN_FUNCTION_CPU_H
#define CAIRN_FUNCTION_CPU_H

enum cpu_feature {
    CPU_AES = 1,
    CPU_SHA = 2,
    CPU_BMI2 = 4,
    CPU_AVX2 = 8,
    CPU_AVX512 = 16,
    CPU_VAES = 32
};

unsigned cairn_cpu_features(void);

#endif
