MEMORY {
    FLASH (rx) : ORIGIN = 0, LENGTH = 254K
    RAM (rw) : ORIGIN = 0x20000000, LENGTH = 16K
}

saved_pages = LENGTH(FLASH);
stack_top = ORIGIN(RAM) + LENGTH(RAM);

rng_start = 0x4000d000;
rng_ready = 0x4000d100;
rng_config = 0x4000d504;
rng_value = 0x4000d508;
nvmc_ready = 0x4001e400;
nvmc_config = 0x4001e504;
nvmc_erase_page = 0x4001e508;
systick_control = 0xe000e010;
systick_reload = 0xe000e014;
systick_value = 0xe000e018;
scb_aircr = 0xe000ed0c;

SECTIONS {
    .text : { KEEP(*(.vectors)) *(.text* .rodata*) } > FLASH
    .bss : { bss_start = .; *(.bss* COMMON) bss_end = .; } > RAM
    .data : { *(.data*) } > RAM
    ASSERT(SIZEOF(.data) == 0, "start() does not copy initialized data")
}
