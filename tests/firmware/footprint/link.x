/* Everything that `_start` reaches, and no vector table or start-up code. */
ENTRY(_start)
SECTIONS {
  .text 0x10000000 : { KEEP(*(.entry)) *(.text .text.*) *(.rodata .rodata.*) }
  .data 0x20000000 : { *(.data .data.*) }
  .bss : { *(.bss .bss.*) }
  /DISCARD/ : { *(.ARM.exidx .ARM.exidx.* .ARM.extab.*) }
}
