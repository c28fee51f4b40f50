//! Moves the vector table to RAM, where `memory.x` puts the code, so that entering an interrupt
//! never waits for the flash.

use rp2040_hal::pac::PPB;

/// The processor's 16 vectors and 32 for interrupts.
#[derive(Clone, Copy)]
#[repr(C, align(256))]
struct Table([u32; 48]);

pub fn move_to_ram(ppb: &PPB) {
    let in_flash = ppb.vtor().read().bits() as *const Table;
    // SAFETY: VTOR points at the table, and the flash goes on after it.
    let in_ram = cortex_m::singleton!(: Table = unsafe { in_flash.read() }).unwrap();
    cortex_m::asm::dsb();
    // SAFETY: the copy has the same handlers, and stays for good.
    ppb.vtor().write(|w| unsafe { w.bits(&raw const *in_ram as u32) });
}
