//! The supported chips, by pin numbers and key tables as their datasheets give them.

use super::Model;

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

    pub const TT1668: Self = Self::TT1628.renamed("TT1668");
    pub const TM1628: Self = Self::TT1628.renamed("TM1628");
    pub const TM1668: Self = Self::TT1628.renamed("TM1668");
    pub const PT6964: Self = Self::TT1628.renamed("PT6964");
    pub const FD628: Self = Self::TT1628.renamed("FD628");
    pub const AIP1628: Self = Self::TT1628.renamed("AiP1628");
    pub const SM1628C: Self = Self::TT1628.renamed("SM1628C");
    pub const TM1629A: Self = Self::TT1629A.renamed("TM1629A");
    pub const TM1629B: Self = Self::TT1629BX.renamed("TM1629B");
    pub const AIP1618: Self = Self::TM1618.renamed("AiP1618");

    /// Every supported chip.
    pub const ALL: &[Self] = &[
        Self::AIP1618,
        Self::AIP1628,
        Self::FD628,
        Self::PT6961,
        Self::PT6964,
        Self::SM1628C,
        Self::TM1618,
        Self::TM1620,
        Self::TM1623,
        Self::TM1624,
        Self::TM1628,
        Self::TM1629,
        Self::TM1629A,
        Self::TM1629B,
        Self::TM1629C,
        Self::TM1638,
        Self::TM1639,
        Self::TM1668,
        Self::TT1628,
        Self::TT1629A,
        Self::TT1629BX,
        Self::TT1668,
    ];
}
