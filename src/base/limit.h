/* A fuzzer's inputs are short, so in its builds each limit and step of growth is small too. */
#ifndef CAIRN_BASE_LIMIT_H
#define CAIRN_BASE_LIMIT_H

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
#define LIMIT(real, fuzzed) (fuzzed)
#else
#define LIMIT(real, fuzzed) (real)
#endif

#endif
