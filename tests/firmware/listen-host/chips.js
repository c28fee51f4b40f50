// Each chip's framing, limits, commands and key codes, from its datasheet.
//
// `refresh` gives the transfers that show the bytes of four grids. `replies` are those for no key,
// for K1 × KS1 and for K2 × KS7, which on a TM1650 are DIG1 × KI1 and DIG2 × KI7. `edgeNs` is the
// length of a strobe, or of each step of a start or a stop: 150 ns is what hosts with fast pins make.

const zeros = (count) => Array.from({ length: count }, () => 0);

export const CHIPS = {
  tm1628: {
    hasStb: true,
    topHz: 1e6,
    edgeNs: 150,
    setupNs: 100,
    refresh: (grids) => [
      [0x03],
      [0x40],
      [0xc0, ...grids.flatMap((byte) => [byte, 0]), ...zeros(6)],
      [0x8f],
    ],
    shortest: [0x8f],
    readKeys: 0x42,
    replies: { none: [0, 0, 0, 0, 0], power: [0x01, 0, 0, 0, 0], up: [0, 0, 0, 0x02, 0] },
  },
  tm1637: {
    hasAck: true,
    topHz: 500e3,
    edgeNs: 150,
    setupNs: 100,
    refresh: (grids) => [[0x40], [0xc0, ...grids, ...zeros(2)], [0x8f]],
    shortest: [0x8f],
    readKeys: 0x42,
    replies: { none: [0xff], power: [0xf7], up: [0xe9] },
  },
  tm1640: {
    topHz: 1e6,
    edgeNs: 150,
    setupNs: 100,
    refresh: (grids) => [[0x40], [0xc0, ...grids, ...zeros(12)], [0x8f]],
    shortest: [0x8f],
  },
  tm1650: {
    hasAck: true,
    isI2c: true,
    topHz: 4e6,
    edgeNs: 100,
    setupNs: 30,
    refresh: (grids) => [...grids.map((byte, at) => [0x68 + 2 * at, byte]), [0x48, 0x01]],
    shortest: [0x48, 0x01],
    readKeys: 0x4f,
    replies: { none: [0x2e], power: [0x44], up: [0x75] },
  },
};
