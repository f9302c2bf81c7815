/* Firmware that passes NULL for its labels should not carry the code for them. So here the choice
 * is made in the caller, where the compiler can see it. The calls behave as described above. */
#if defined(__GNUC__) && !defined(CAIRN_CHOOSE_H)
#define CAIRN_CHOOSE_H

#ifdef __cplusplus
extern "C" {
#endif

/* Private. */
__typeof__(cairn_shaped_init) cairn_shaped_init_slots;
__typeof__(cairn_shaped_import) cairn_shaped_import_slots;

__attribute__((always_inline, unused, warn_unused_result)) static inline cairn_status
cairn_choose_init(cairn_shaped *pebbler, uint8_t *slots, size_t size, cairn_label *labels,
                  size_t label_count, const cairn_function *f, const cairn_shape *shape,
                  const uint8_t *seed, uint64_t length)
{
    return (labels ? cairn_shaped_init : cairn_shaped_init_slots)(
        pebbler, slots, size, labels, label_count, f, shape, seed, length);
}

__attribute__((always_inline, unused, warn_unused_result)) static inline cairn_status
cairn_choose_import(cairn_shaped *pebbler, uint8_t *slots, size_t size, cairn_label *labels,
                    size_t label_count, const cairn_function *f, const cairn_shape *shape,
                    const uint8_t *state, size_t state_size)
{
    return (labels ? cairn_shaped_import : cairn_shaped_import_slots)(
        pebbler, slots, size, labels, label_count, f, shape, state, state_size);
}

#define cairn_shaped_init(...) cairn_choose_init(__VA_ARGS__)
#define cairn_shaped_import(...) cairn_choose_import(__VA_ARGS__)

#ifdef __cplusplus
}
#endif
#endif
