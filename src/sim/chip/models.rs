//! The supported chips, by pin numbers and key tables as their datasheets give them.

use super::{Family, Model};

#[expect(missing_docs, reason = "the constants are the chips' names")]
impl Model {
    pub const TT1629BX: Self =
        Self::new("TT1629BX", 8, &[1..=14]).with_keys(8, &[(1, 2, 6), (0, 3, 7)]);
    pub const TT1629A: Self = Self::new("TT1629A", 8, &[1..=16]);
    pub const TT1628: Self = Self::multi_mode(
        "TT1628",
        &[
            (0, 4, &[1..=10, 12..=14]),
            (1, 5, &[1..=10, 12..=13]),
            (2, 6, &[1..=10, 12..=12]),
            (3, 7, &[1..=10]),
        ],
    )
    .with_keys(10, &[(1, 0, 3), (2, 1, 4)]);
    pub const TM1638: Self =
        Self::new("TM1638", 8, &[1..=10]).with_keys(8, &[(3, 0, 4), (2, 1, 5), (1, 2, 6)]);
    pub const TM1639: Self =
        Self::new("TM1639", 8, &[1..=4, 9..=12]).with_keys(4, &[(1, 2, 6), (0, 3, 7)]);
    pub const TM1629C: Self = Self::new("TM1629C", 8, &[1..=15]).with_keys(8, &[(0, 3, 7)]);
    pub const TM1629: Self = Self::new("TM1629", 8, &[1..=16])
        .with_keys(8, &[(3, 0, 4), (2, 1, 5), (1, 2, 6), (0, 3, 7)]);
    pub const TM1620: Self = Self::multi_mode(
        "TM1620",
        &[(0, 4, &[1..=8, 13..=14]), (1, 5, &[1..=8, 13..=13]), (2, 6, &[1..=8])],
    );
    pub const TM1618: Self = Self::multi_mode(
        "TM1618",
        &[
            (0, 4, &[1..=5, 12..=14]),
            (1, 5, &[1..=5, 12..=13]),
            (2, 6, &[1..=5, 12..=12]),
            (3, 7, &[1..=5]),
        ],
    )
    .with_keys(5, &[(2, 1, 4)]);
    pub const TM1624: Self = Self::multi_mode(
        "TM1624",
        &[(0, 4, &[1..=14]), (1, 5, &[1..=13]), (2, 6, &[1..=12]), (3, 7, &[1..=11])],
    );
    pub const TM1623: Self =
        Self::TM1624.renamed("TM1623").with_keys(10, &[(1, 0, 3), (2, 1, 4), (3, 2, 5)]);
    pub const PT6961: Self = Self::multi_mode("PT6961", &[(2, 6, &[1..=12]), (3, 7, &[1..=11])])
        .with_keys(10, &[(1, 0, 3), (2, 1, 4), (3, 2, 5)]);
    pub const FD620: Self =
        Self::multi_mode("FD620", &[(0, 4, &[1..=7, 14..=14]), (1, 5, &[1..=7])])
            .with_keys(7, &[(1, 0, 3)])
            .scanning_only_once_on();
    // It powers up in the seven-grid mode of its die, in which it has the same pins.
    pub const TM1616: Self =
        Self::multi_mode("TM1616", &[(0, 4, &[1..=7]), (3, 4, &[1..=7])]).with_ram_for(7);
    // The datasheet's mode for five grids is 3, and other drivers' is 1.
    pub const TM1630: Self = Self::multi_mode(
        "TM1630",
        &[(0, 4, &[2..=8, 14..=14]), (1, 5, &[2..=8]), (3, 5, &[2..=8])],
    )
    .with_keys(8, &[(2, 1, 4)])
    .without_ks1();
    pub const TM1620B: Self = Self::multi_mode(
        "TM1620B",
        &[
            (0, 4, &[1..=6, 12..=14]),
            (1, 5, &[1..=6, 12..=13]),
            (2, 6, &[1..=6, 12..=12]),
            (3, 7, &[1..=6]),
        ],
    )
    .with_keys(6, &[(2, 1, 4)]);

    pub const TM1637: Self =
        Self::new("TM1637", 6, &[1..=8]).in_family(Family::Tm1637).with_key_codes(2, 8);
    pub const TM1636: Self =
        Self::new("TM1636", 4, &[1..=8]).in_family(Family::Tm1637).with_key_codes(2, 8);
    pub const TM1651: Self =
        Self::new("TM1651", 4, &[1..=7]).in_family(Family::Tm1651).with_key_codes(1, 7);
    pub const HBS658: Self =
        Self::new("HBS658", 5, &[1..=8]).in_family(Family::Hbs658).with_key_codes(1, 8);
    pub const TM1640: Self = Self::new("TM1640", 16, &[1..=8]).in_family(Family::Tm1640);
    pub const TM1650: Self =
        Self::new("TM1650", 4, &[1..=8]).in_family(Family::Tm1650).with_key_codes(4, 7);
    pub const FD6551: Self = Self::new("FD6551", 5, &[1..=7]).in_family(Family::Fd6551);
    pub const FD655: Self = Self::new("FD655", 5, &[1..=7]).in_family(Family::Fd655);

    pub const TT1668: Self = Self::TT1628.renamed("TT1668");
    pub const TM1628: Self = Self::TT1628.renamed("TM1628");
    pub const TM1668: Self = Self::TT1628.renamed("TM1668");
    pub const PT6964: Self = Self::TT1628.renamed("PT6964");
    pub const FD628: Self = Self::TT1628.renamed("FD628").scanning_only_once_on();
    pub const AIP1628: Self = Self::TT1628.renamed("AiP1628");
    pub const SM1628C: Self = Self::TT1628.renamed("SM1628C");
    pub const TM1629A: Self = Self::TT1629A.renamed("TM1629A");
    pub const TM1629B: Self = Self::TT1629BX.renamed("TM1629B");
    pub const AIP1618: Self = Self::TM1618.renamed("AiP1618");
    pub const TM1640B: Self = Self::TM1640.renamed("TM1640B");
    pub const AIP1640: Self = Self::TM1640.renamed("AiP1640");
    pub const AIP650: Self = Self::TM1650.renamed("AiP650");
    pub const FD650: Self = Self::TM1650.renamed("FD650");

    /// Every supported chip: those with three wires, then those with two.
    pub const ALL: &[Self] = &[
        Self::AIP1618,
        Self::AIP1628,
        Self::FD620,
        Self::FD628,
        Self::PT6961,
        Self::PT6964,
        Self::SM1628C,
        Self::TM1616,
        Self::TM1618,
        Self::TM1620,
        Self::TM1620B,
        Self::TM1623,
        Self::TM1624,
        Self::TM1628,
        Self::TM1629,
        Self::TM1629A,
        Self::TM1629B,
        Self::TM1629C,
        Self::TM1630,
        Self::TM1638,
        Self::TM1639,
        Self::TM1668,
        Self::TT1628,
        Self::TT1629A,
        Self::TT1629BX,
        Self::TT1668,
        Self::AIP1640,
        Self::AIP650,
        Self::FD650,
        Self::FD655,
        Self::FD6551,
        Self::HBS658,
        Self::TM1636,
        Self::TM1637,
        Self::TM1640,
        Self::TM1640B,
        Self::TM1650,
        Self::TM1651,
    ];
}
