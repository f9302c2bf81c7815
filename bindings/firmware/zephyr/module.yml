name: cairn
build:
  cmake: zephyr
  kconfig: zephyr/Kconfig
