//! Seeing a panel in tests.

use std::panic::catch_unwind;

use tm16xx_driver::Grid::*;
use tm16xx_driver::Seg::*;
use tm16xx_driver::chip::Tt1629a;
use tm16xx_driver::panel::{Bar, Digit, Field, Number, Segments};
use tm16xx_driver::sim::{self, Model, Sim, Svg};
use tm16xx_driver::{Brightness, Driver, Frame, Grid, Led, Seg, assert_wiring};

use crate::support::{CLOCK, FOUR, FULL, METER, SIGN, TIMER, check_picture, frame_of};

#[test]
fn the_picture_in_the_readme_is_what_the_simulator_shows() {
    const fn digit(seg: Seg) -> Digit {
        Digit::common_anode(seg)
    }
    const HALF: Digit =
        Digit::EMPTY.with(Segments::B, Led::new(G2, S1)).with(Segments::C, Led::new(G3, S1));
    const TEMPERATURE: Field =
        Field::new(&[HALF, digit(S2), digit(S3), digit(S4), digit(S5)]).with_sign(Led::new(G7, S1));
    const TIME: Field = Field::new(&[
        digit(S6).without_dot(),
        digit(S7).without_dot().with_colon(Led::new(G8, S7)),
        digit(S8).without_dot(),
        digit(S9).without_dot(),
    ]);
    const fn on_seg(seg: Seg) -> [Led; 8] {
        let (mut leds, mut index) = ([Led::new(G1, seg); 8], 0);
        while index < 8 {
            leds[index] = Led::new(Grid::ALL[index], seg);
            index += 1;
        }
        leds
    }
    const LEVEL: Bar = Bar::new(&on_seg(S10));
    const ICONS: [Led; 8] = on_seg(S11);
    assert_wiring!(Tt1629a, field(TEMPERATURE), field(TIME), bar(LEVEL), leds(&ICONS));

    let mut frame = Frame::new();
    TEMPERATURE.text(&mut frame, "-18.5°C").unwrap();
    TIME.number(&mut frame, Number::time(12, 47)).unwrap();
    LEVEL.fill(&mut frame, 5);
    [0, 2].into_iter().for_each(|icon| frame.set(ICONS[icon], true));
    let sim = Sim::new(Model::TT1629A);
    Driver::new(Tt1629a, sim.bus()).show(&frame).unwrap();

    let [ice, amber, green] = [[0x38, 0xC4, 0xFF], [0xFF, 0x9C, 0x1A], [0x3C, 0xE6, 0x5A]];
    let digits = Svg::new().field(TEMPERATURE).color(amber).field(TIME).row();
    let icons = digits.color(ice).icon("FREEZE", ICONS[0]).icon("DEFROST", ICONS[1]);
    let icons = icons.color(green).icon("ECO", ICONS[2]).bar(LEVEL);
    let panel = icons.color(amber).icon("DOOR", ICONS[3]);
    let svg = panel.render(&sim.lit(), sim.brightness());
    check_picture("docs/panel.svg", &svg);

    // rustdoc copies no image files, so it gets the picture as a link that holds it.
    let escaped = |byte: u8| match byte {
        b'=' | b'/' | b',' | b'.' | b'-' => char::from(byte).into(),
        _ if byte.is_ascii_alphanumeric() => char::from(byte).into(),
        _ => format!("%{byte:02X}"),
    };
    let url: String = svg.bytes().map(escaped).collect();
    check_picture("docs/rustdoc/picture.txt", &format!("[picture]: data:image/svg+xml,{url}\n\n"));
}

#[test]
fn every_kind_of_digit_looks_as_it_did() {
    let fourteen =
        Field::row(Digit::fourteen_segment(G1).with(Segments::DOT, Led::new(G1, S15)), 3);
    let sixteen = Field::row(Digit::sixteen_segment(G4), 3);
    let turned = Field::row(Digit::common_cathode(G7), 2).upside_down();
    let mut frame = frame_of(&fourteen, "7.KΩ") | frame_of(&sixteen, "5µW");
    frame |= frame_of(&turned, "4.2");
    let panel = Svg::default().field(fourteen).field(sixteen).field(turned);
    check_picture("tests/pictures/kinds.svg", &panel.render(&frame, Brightness::new(3)));
}

/// The opacity of the lit LEDs, and how many are dark and lit.
fn inspect(svg: &str) -> (f32, [usize; 2]) {
    let (_, leds) = svg.split_once(r#"<g class="dark""#).unwrap();
    let (dark, lit) = leds.split_once(r#"<g class="lit" opacity=""#).unwrap();
    let count = |part: &str| {
        ["<polygon", "<circle", "<rect", "<text"].map(|tag| part.matches(tag).count()).iter().sum()
    };
    (lit[..4].parse().unwrap(), [count(dark), count(lit)])
}

#[test]
fn the_svg_has_every_led_once_and_lights_those_that_are_lit() {
    let (icon, bar) = (Led::new(G6, S1), [Led::new(G7, S1), Led::new(G7, S2)]);
    let panel =
        Svg::new().field(TIMER.with_sign(SIGN)).row().row().icon("ON", icon).bar(Bar::new(&bar));
    // Two strokes, three digits with dots, a colon's two dots, the sign, the icon and the bar.
    let all = 2 + 3 * 8 + 2 + 1 + 1 + 2;
    let mut frame = frame_of(&TIMER.with_sign(SIGN), "-17:1.1");
    frame.set(bar[1], true);
    let lit = 1 + 2 + 3 + 2 + 2 + 1 + 2 + 1;
    assert_eq!(inspect(&panel.render(&frame, Some(Brightness::MAX))), (1.0, [all - lit, lit]));
    assert_eq!(inspect(&panel.render(&FULL, None)).1, [all, 0]);

    let opacities: Vec<_> =
        (0..8).map(|level| inspect(&panel.render(&FULL, Brightness::new(level))).0).collect();
    assert!(opacities[0] > 0.2 && opacities.is_sorted_by(|dimmer, brighter| dimmer < brighter));
    assert_eq!(inspect(&Svg::new().render(&FULL, None)).1, [0, 0]);
}

#[test]
fn an_icons_name_is_only_text() {
    let svg = Svg::new()
        .icon("</text><b>R&D\0\u{9B}\u{202E}°", SIGN)
        .render(&FULL, Some(Brightness::MAX));
    assert!(svg.contains(">&lt;/text&gt;&lt;b&gt;R&amp;D &#x9B;&#x202E;°</text>"), "{svg}");
}

#[test]
fn a_failed_assertion_prints_what_was_wanted_beside_what_is_shown() {
    let message = |wanted| {
        let failure = catch_unwind(|| sim::assert_shows(&FOUR, &frame_of(&FOUR, "4.7"), wanted));
        *failure.unwrap_err().downcast::<String>().unwrap()
    };
    let expected = [
        r#"the field does not show "4.2""#,
        r#"wanted "4.2"   shown "4.7  ""#,
        r#"     _              _"#,
        r#"|_|  _|        |_|   |"#,
        r#"  |.|_           |.  |"#,
    ];
    assert_eq!(message("4.2"), expected.join("\n"));
    assert!(message("4.7   ").starts_with(r#"the field cannot show "4.7   ": the text is longer"#));
    sim::assert_shows(&CLOCK, &frame_of(&CLOCK, " 9:30"), "9:30");
}

#[test]
fn a_sign_is_seen_before_the_digits() {
    let (negative, positive) = (frame_of(&METER, "-17"), frame_of(&METER, "17"));
    assert_eq!([negative, positive].map(|frame| METER.read(&frame).to_string()), ["-17 ", "17 "]);
    assert_eq!(sim::picture(&METER, &negative), "       _\n_   |   |\n    |   |");
    assert!(!sim::shows(&METER, &positive, "-17"));
}
