MEMORY {
  BOOT2 : ORIGIN = 0x10000000, LENGTH = 0x100
  FLASH : ORIGIN = 0x10000100, LENGTH = 2048K - 0x100
  RAM   : ORIGIN = 0x20000000, LENGTH = 256K
}

EXTERN(BOOT2)
SECTIONS {
  .boot2 ORIGIN(BOOT2) : { KEEP(*(.boot2)) } > BOOT2
} INSERT BEFORE .text;

/* All code and constants are copied to RAM along with `.data`. In flash, one cache miss takes longer
   than half a clock of the bus. Moving only the handler would leave behind whatever it calls, and
   the code that masks it. */
SECTIONS {
  /* This runs before the copy. The padding aligns what is copied as it will be in RAM. */
  .pre_init : { *(.text.DefaultPreInit) . = ALIGN(32); } > FLASH
} INSERT AFTER .text;

SECTIONS {
  .ram_code : ALIGN(4) { *(.text .text.* .rodata .rodata.*) . = ALIGN(4); } > RAM AT > FLASH
} INSERT AFTER .data;

ASSERT(LOADADDR(.ram_code) - LOADADDR(.data) == ADDR(.ram_code) - ADDR(.data),
       "the code would be copied to the wrong address");
