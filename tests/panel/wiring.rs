//! Odd wiring, and the check of wiring against a chip.

use tm16xx_driver::Grid::*;
use tm16xx_driver::Seg::*;
use tm16xx_driver::chip::{Tt1628, Tt1629a, Tt1629bx, tt1628::Mode};
use tm16xx_driver::panel::{
    Bar, Digit, DrawError, Field, Matrix, Number, Segments, Wiring, WiringError,
};
use tm16xx_driver::{Frame, Grid, Keys, Led, Seg, assert_wiring};

use crate::support::{
    CLOCK, COLON, FOUR, FULL, all_leds, frame_of, lit_leds, low_bytes, random_frame,
};

const FD628: Tt1628 = Tt1628::new(Mode::Grids7);

fn words(frame: &Frame) -> [u16; 8] {
    std::array::from_fn(|grid| {
        u16::from_le_bytes([frame.as_bytes()[2 * grid], frame.as_bytes()[2 * grid + 1]])
    })
}

#[test]
fn fig_16_fourteen_common_anode_digits() {
    const DIGITS: Field = Field::row(Digit::common_anode(S1), 14);
    assert_wiring!(Tt1629bx, field(DIGITS));
    // GRID1–8 are a–g and the dot: a 7 on SEG1, and a 4 with its dot on SEG14.
    let frame = frame_of(&DIGITS, "7            4.");
    assert_eq!(words(&frame), [0x0001, 0x2001, 0x2001, 0, 0, 0x2000, 0x2000, 0x2000]);
}

#[test]
fn fig_17_sixteen_common_cathode_digits() {
    const UPPER: Field = Field::row(Digit::common_cathode(G1).without_dot(), 8);
    const LOWER: Field = Field::row(Digit::on_grid(G1, [S8, S9, S10, S11, S12, S13, S14]), 8);
    assert_wiring!(Tt1629bx, field(UPPER), field(LOWER));
    let mut frame = frame_of(&UPPER, "8      1");
    LOWER.number(&mut frame, Number::int(20)).unwrap();
    assert_eq!(words(&frame), [0x7F, 0, 0, 0, 0, 0, 0x5B << 7, 0x3F << 7 | 0x06]);
}

#[test]
fn tanix_tx3_mini() {
    const fn digit(grid: Grid) -> Digit {
        Digit::on_grid(grid, [S4, S5, S6, S1, S2, S3, S7])
    }
    const TIME: Field =
        Field::new(&[digit(G4), digit(G3).with_colon(Led::new(G5, S5)), digit(G2), digit(G1)]);
    assert_wiring!(FD628, field(TIME), led(Led::new(G5, S1)));
    assert_eq!(low_bytes(&frame_of(&TIME, "17:04")), [0x74, 0x3F, 0x38, 0x30, 0x10, 0, 0, 0]);
}

#[test]
fn x96_max() {
    const fn digit(seg: Seg) -> Digit {
        Digit::common_anode(seg).without_dot()
    }
    const TIME: Field = Field::new(&[digit(S8), digit(S7), digit(S6), digit(S5)]);
    const ICONS: [Led; 2] = [Led::new(G1, S4), Led::new(G7, S4)];
    assert_wiring!(FD628, field(TIME), leds(&ICONS));
    let mut frame = frame_of(&TIME, "1  7");
    frame.set(ICONS[1], true);
    assert_eq!(low_bytes(&frame), [0x10, 0x90, 0x90, 0, 0, 0, 0x08, 0]);
}

#[test]
fn a_field_on_any_leds_sets_all_its_own_and_touches_no_other() {
    let mut rng = fastrand::Rng::with_seed(5);
    for _ in 0..500 {
        let mut leds: Vec<_> = all_leds().collect();
        rng.shuffle(&mut leds);
        let (own, others) = leds.split_at(33);
        let mut digits: Vec<_> = own
            .chunks_exact(8)
            .map(|leds| Digit::from_leds::<8>(leds.try_into().unwrap()))
            .collect();
        digits[1] = digits[1].with_colon(own[32]);
        let field =
            if rng.bool() { Field::new(&digits) } else { Field::new(&digits).upside_down() };

        let (before, text) =
            (random_frame(&mut rng), rng.choice(["12:34", "1.2.3", "", "FACEPLATE"]).unwrap());
        let (mut over_junk, mut over_blank) = (before, Frame::new());
        assert_eq!(field.text(&mut over_junk, text), field.text(&mut over_blank, text));
        assert!(own.iter().all(|&led| over_junk.get(led) == over_blank.get(led)));
        assert!(
            others.iter().all(|&led| over_junk.get(led) == before.get(led) && !over_blank.get(led))
        );
        assert!(text.starts_with(field.read(&over_junk).to_string().trim_end()));
    }
}

#[test]
fn upside_down_the_dots_and_the_colon_stay_between_the_same_characters() {
    // Turned by 180°, a 1 is e and f, a 7 is d, e and f, and a 3 is an E.
    let frame = frame_of(&CLOCK.upside_down(), "10:37");
    assert_eq!((&low_bytes(&frame)[..4], frame.get(COLON)), (&[0x38, 0x79, 0x3F, 0x30][..], true));

    let turned = FOUR.upside_down();
    assert_eq!(low_bytes(&frame_of(&turned, "1.037"))[..4], [0x38, 0x79, 0xBF, 0x30]);
    assert_eq!(turned.text(&mut Frame::new(), "1037."), Err(DrawError::NoDot));
    let mut frame = FULL;
    turned.clear(&mut frame);
    assert_eq!(low_bytes(&frame)[..5], [0, 0, 0, 0, 0xFF]);
}

#[test]
fn upside_down_every_segment_swaps_with_its_opposite() {
    use Segments as S;
    let straight = [(S::B, S::E), (S::C, S::F)];
    let star = [(S::G1, S::G2), (S::H, S::N), (S::J, S::M), (S::K, S::L)];
    for (digit, pairs) in [
        (Digit::common_cathode(G1), [&straight[..], &[(S::A, S::D), (S::G, S::G)]].concat()),
        (Digit::fourteen_segment(G1), [&straight[..], &star, &[(S::A, S::D)]].concat()),
        (
            Digit::sixteen_segment(G1),
            [&straight[..], &star, &[(S::A1, S::D2), (S::A2, S::D1)]].concat(),
        ),
    ] {
        let lit = |field: Field, segment| {
            let mut frame = Frame::new();
            field.set_digit(&mut frame, 0, segment).unwrap();
            frame
        };
        let field = Field::row(digit, 1);
        for (one, other) in pairs.iter().flat_map(|&(a, b)| [(a, b), (b, a)]) {
            assert_eq!(lit(field.upside_down(), one), lit(field, other), "{one:?}");
        }
    }
}

#[test]
fn a_row_draws_as_a_list_of_its_digits_does_in_any_pin_order_from_any_grid() {
    for segs in [
        [S1, S2, S3, S4, S5, S6, S7, S8],
        [S9, S10, S11, S12, S13, S14, S15, S16],
        [S1, S3, S2, S4, S5, S6, S7, S8],
        [S1, S2, S3, S4, S5, S6, S7, S16],
        [S2, S3, S4, S5, S6, S7, S8, S9],
    ] {
        let digits = [G3, G4, G5, G6].map(|grid| Digit::on_grid(grid, segs));
        let row = Field::row(digits[0], 4);
        assert_eq!(frame_of(&row, "2.457"), frame_of(&Field::new(&digits), "2.457"), "{segs:?}");
    }
}

#[test]
fn upside_down_text_turns_the_glyphs_of_fourteen_and_sixteen_segments() {
    // A 7 is the top bar, K and M. Turned, it is the bottom bar, L and J.
    let turned = Segments::D | Segments::L | Segments::J;
    for (digit, expected) in
        [(Digit::fourteen_segment(G1), turned), (Digit::sixteen_segment(G1), turned | Segments::D2)]
    {
        let field = Field::row(digit, 1);
        assert_eq!(field.get_digit(&frame_of(&field.upside_down(), "7"), 0), Some(expected));
    }
}

#[test]
fn upside_down_the_dots_of_a_colon_change_places() {
    let lower = Led::new(G5, S2);
    let first = Digit::common_cathode(G1).with_colon(COLON).with(Segments::COLON_LOWER, lower);
    let digits = [first, Digit::common_cathode(G2)];
    let mut frame = Frame::new();
    Field::new(&digits).upside_down().set_digit(&mut frame, 0, Segments::COLON_UPPER).unwrap();
    assert_eq!(lit_leds(&frame), [lower]);
}

#[test]
fn a_slice_ignores_the_kind_of_the_digit_after_it_and_may_be_empty() {
    let digits = [Digit::common_cathode(G1), Digit::fourteen_segment(G2)];
    assert_eq!(low_bytes(&frame_of(&Field::new(&digits).slice(0..1), "0"))[0], 0x3F);
    assert_eq!(frame_of(&Field::new(&[]).upside_down(), ""), Frame::new());
}

#[test]
fn lists_of_pins_are_in_the_documented_order() {
    let fourteen = "A B C D E F G1 G2 H J K L M N DOT";
    let sixteen = "A1 A2 B C D1 D2 E F G1 G2 H J K L M N DOT";
    let leds: [Led; 17] = std::array::from_fn(|index| all_leds().nth(index).unwrap());
    for (digit, order) in [
        (Digit::from_leds(*leds.first_chunk::<15>().unwrap()), fourteen),
        (Digit::fourteen_segment(G1).with(Segments::DOT, leds[14]), fourteen),
        (Digit::from_leds(leds), sixteen),
        (Digit::sixteen_segment(G1).with(Segments::DOT, leds[16]), sixteen),
    ] {
        for (name, led) in order.split(' ').zip(leds) {
            let mut frame = Frame::new();
            Field::new(&[digit])
                .set_digit(&mut frame, 0, Segments::from_name(name).unwrap())
                .unwrap();
            assert_eq!(lit_leds(&frame), [led], "{name}");
        }
    }
}

#[test]
fn a_half_digit_shows_a_one_and_refuses_the_rest() {
    assert_eq!(
        Digit::common_cathode(G1).without(Segments::from_bits_retain(u32::MAX)),
        Digit::EMPTY
    );
    const HALF: Digit =
        Digit::EMPTY.with(Segments::B, Led::new(G1, S9)).with(Segments::C, Led::new(G2, S9));
    const METER: Field = Field::new(&[HALF, Digit::common_cathode(G1)]);
    let mut frame = Frame::new();
    assert_eq!(
        (METER.number(&mut frame, Number::int(19)), words(&frame)[..2].to_vec()),
        (Ok(()), vec![0x016F, 0x0100])
    );
    assert_eq!(
        (METER.number(&mut frame, Number::int(20)), words(&frame)[..2].to_vec()),
        (Err(DrawError::NoSegment), vec![0x40, 0])
    );
}

#[test]
fn the_check_names_the_first_fault() {
    use WiringError::*;
    let on = |mode| Wiring::new(Tt1628::new(mode).address_map());
    let shared_pin = Led::new(G7, S12);
    assert_eq!(on(Mode::Grids7).led(shared_pin).check(), Err(NoSeg(shared_pin)));
    assert_eq!(on(Mode::Grids6).led(shared_pin).check(), Err(NoGrid(shared_pin)));
    assert_eq!(
        on(Mode::Grids4).led(Led::new(G1, S11)).led(shared_pin).check(),
        Err(NoSeg(Led::new(G1, S11)))
    );

    let panel = on(Mode::Grids7).field(CLOCK);
    assert_eq!(panel.check(), Ok(()));
    assert_eq!(panel.led(COLON).check(), Err(UsedTwice(COLON)));
    assert_eq!(
        panel.bar(Bar::new(&[Led::new(G6, S1), Led::new(G4, S8)])).check(),
        Err(UsedTwice(Led::new(G4, S8)))
    );
    assert_eq!(
        panel.matrix(Matrix::rows_on_grids(&[G6, G5], &[S2, S1])).check(),
        Err(UsedTwice(COLON))
    );
    assert_eq!(
        panel.field(Field::row(Digit::common_anode(S9), 1)).check(),
        Err(NoGrid(Led::new(G8, S9)))
    );

    let digit = Digit::common_cathode(G1);
    let check = |digit| on(Mode::Grids7).field(Field::new(&[digit])).check();
    let on_the_next_dot = [digit.with_colon(Led::new(G2, S8)), Digit::common_cathode(G2)];
    assert_eq!(
        on(Mode::Grids7).field(Field::new(&on_the_next_dot)).check(),
        Err(UsedTwice(Led::new(G2, S8)))
    );
    assert_eq!(
        check(digit.with_colon(COLON).with(Segments::COLON_LOWER, shared_pin)),
        Err(NoSeg(shared_pin))
    );
}

#[test]
fn a_slice_is_those_digits_and_no_others() {
    let check = |field| Wiring::new(Tt1629a.address_map()).field(field).check();
    for field in [FOUR, CLOCK, Field::row(Digit::common_anode(S3), 4)] {
        let mut frame = frame_of(&field, "8888");
        assert_eq!(field.slice(1..3).text(&mut frame, "ACE"), Err(DrawError::TooLong));
        assert_eq!(field.read(&frame).to_string(), "8AC8");
        assert_eq!(
            [check(field.slice(2..4)), check(field.slice(2..5))],
            [Ok(()), Err(WiringError::TooManyDigits)]
        );
        assert_eq!([field.slice(3..9), field.slice(200..300)].map(|slice| slice.width()), [1, 0]);
    }
    assert!(frame_of(&CLOCK.slice(1..3), "1:2").get(COLON));
    assert_eq!(low_bytes(&frame_of(&CLOCK.slice(2..4), "1:"))[2..4], [0x06, 0x09]);
}

#[test]
fn the_check_knows_each_chips_keys() {
    let check = |keys| Wiring::new(FD628.address_map()).keys(&FD628, &[Keys::K1_KS1, keys]).check();
    assert_eq!(check(Keys::K2_KS10), Ok(()));
    assert_eq!(check(Keys::K2_KS1 | Keys::K3_KS1), Err(WiringError::NoKey(Keys::K3_KS1)));
}

#[test]
fn a_row_ends_at_the_last_pin() {
    let dot_apart = Digit::common_anode(S1).with(Segments::DOT, Led::new(G1, S13));
    for (first, room) in
        [(Digit::common_cathode(G6), 3), (Digit::common_anode(S12), 5), (dot_apart, 4)]
    {
        let check =
            |count| Wiring::new(Tt1629a.address_map()).field(Field::row(first, count)).check();
        assert_eq!([check(room), check(room + 1)], [Ok(()), Err(WiringError::TooManyDigits)]);
        assert_eq!(Field::row(first, usize::MAX).width(), room);
    }
}
