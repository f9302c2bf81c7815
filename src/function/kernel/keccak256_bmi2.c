/* Keccak-256 in one lane of general registers, where BMI gives ANDN and RORX. */
#include "function/kernel/one_lane.h"

#define KERNEL(hash) cairn_##hash##_bmi2
#include "function/kernel/keccak256_lanes.h"
