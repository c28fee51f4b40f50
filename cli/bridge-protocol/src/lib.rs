#![doc = include_str!("../README.md")]
#![no_std]

mod message;
mod server;

pub use message::{GREETING, Garbled, MAX_BODY, Message, PROTOCOLS, Receiver, reply, request};
pub use server::Server;
