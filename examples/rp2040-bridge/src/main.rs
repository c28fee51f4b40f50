//! The bridge for `tm16xx probe`: a USB serial port on one side, and a chip's pins on the other.

#![no_std]
#![no_main]

use panic_halt as _;
use rp2040_hal::gpio::{InOutPin, PinState, Pins, PullUp};
use rp2040_hal::usb::UsbBus;
use rp2040_hal::{Sio, Timer, Watchdog, clocks, pac};
use tm16xx_bridge_protocol::Server;
use usb_device::bus::UsbBusAllocator;
use usb_device::device::{StringDescriptors, UsbDeviceBuilder, UsbVidPid};
use usbd_serial::{SerialPort, USB_CLASS_CDC};

#[unsafe(link_section = ".boot2")]
#[unsafe(no_mangle)]
static BOOT2: [u8; 256] = rp2040_boot2::BOOT_LOADER_GENERIC_03H;

const CRYSTAL_HZ: u32 = 12_000_000;
/// The pair that pid.codes keeps for devices that are built for one's own tests.
const USB_ID: UsbVidPid = UsbVidPid(0x1209, 0x0001);

#[rp2040_hal::entry]
fn main() -> ! {
    let mut pac = pac::Peripherals::take().unwrap();
    let resets = &mut pac.RESETS;
    let clocks = clocks::init_clocks_and_plls(
        CRYSTAL_HZ,
        pac.XOSC,
        pac.CLOCKS,
        pac.PLL_SYS,
        pac.PLL_USB,
        resets,
        &mut Watchdog::new(pac.WATCHDOG),
    )
    .unwrap();

    let pins = Pins::new(pac.IO_BANK0, pac.PADS_BANK0, Sio::new(pac.SIO).gpio_bank0, resets);
    let mut server = Server::new(
        pins.gpio5.into_push_pull_output_in_state(PinState::High),
        pins.gpio2.into_push_pull_output_in_state(PinState::High),
        InOutPin::new(pins.gpio3.into_pull_type::<PullUp>()),
        Timer::new(pac.TIMER, resets, &clocks),
    );

    let usb = UsbBus::new(pac.USBCTRL_REGS, pac.USBCTRL_DPRAM, clocks.usb_clock, true, resets);
    let usb = UsbBusAllocator::new(usb);
    let mut serial = SerialPort::new(&usb);
    let mut device = UsbDeviceBuilder::new(&usb, USB_ID)
        .strings(&[StringDescriptors::default().product("tm16xx bridge")])
        .unwrap()
        .device_class(USB_CLASS_CDC)
        .max_packet_size_0(64)
        .unwrap()
        .build();

    loop {
        device.poll(&mut [&mut serial]);
        let mut received = [0; 64];
        let len = serial.read(&mut received).unwrap_or(0);
        for reply in received[..len].iter().filter_map(|&byte| server.receive(byte)) {
            let mut line = [0; 64];
            let mut len = 0;
            for byte in reply.line() {
                line[len] = byte;
                len += 1;
            }
            // A host that waits for each reply leaves room for it. Waiting for any other would
            // hang the bridge.
            let _ = serial.write(&line[..len]);
        }
    }
}
