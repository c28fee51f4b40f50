//! The glyphs, by the letters of their [`Segments`](crate::panel::Segments).
//!
//! A bar's letter alone is the whole bar; with 1 or 2 it is the left or right half. A character
//! that is not listed is blank. `tests/pictures` shows every glyph.

/// Only the point and the comma use the dot, since many digits have none.
#[rustfmt::skip]
pub(super) const SEVEN: &[(char, &str)] = &[
    ('!', "bd"),      ('"', "bf"),      ('#', "bcdefg"),  ('$', "acdfg"),   ('%', "be"),
    ('&', "acdeg"),   ('\'', "b"),      ('(', "adef"),    (')', "abcd"),    ('*', "abfg"),
    ('+', "efg"),     (',', "."),       ('-', "g"),       ('.', "."),       ('/', "beg"),
    ('0', "abcdef"),  ('1', "bc"),      ('2', "abdeg"),   ('3', "abcdg"),   ('4', "bcfg"),
    ('5', "acdfg"),   ('6', "acdefg"),  ('7', "abc"),     ('8', "abcdefg"), ('9', "abcdfg"),
    (':', "ad"),      (';', "acd"),     ('<', "afg"),     ('=', "dg"),      ('>', "abg"),
    ('?', "abeg"),    ('@', "abcdeg"),  ('A', "abcefg"),  ('B', "cdefg"),   ('C', "adef"),
    ('D', "bcdeg"),   ('E', "adefg"),   ('F', "aefg"),    ('G', "acdef"),   ('H', "bcefg"),
    ('I', "ef"),      ('J', "bcde"),    ('K', "acefg"),   ('L', "def"),     ('M', "aceg"),
    ('N', "abcef"),   ('O', "abcdef"),  ('P', "abefg"),   ('Q', "abcfg"),   ('R', "eg"),
    ('S', "acdfg"),   ('T', "defg"),    ('U', "bcdef"),   ('V', "bdf"),     ('W', "bdfg"),
    ('X', "bcefg"),   ('Y', "bcdfg"),   ('Z', "abdeg"),   ('[', "adef"),    ('\\', "cfg"),
    (']', "abcd"),    ('^', "abf"),     ('_', "d"),       ('`', "f"),       ('a', "abcdeg"),
    ('b', "cdefg"),   ('c', "deg"),     ('d', "bcdeg"),   ('e', "abdefg"),  ('f', "aefg"),
    ('g', "abcdfg"),  ('h', "cefg"),    ('i', "e"),       ('j', "cd"),      ('k', "acefg"),
    ('l', "ef"),      ('m', "aceg"),    ('n', "ceg"),     ('o', "cdeg"),    ('p', "abefg"),
    ('q', "abcfg"),   ('r', "eg"),      ('s', "acdfg"),   ('t', "defg"),    ('u', "cde"),
    ('v', "cde"),     ('w', "bdfg"),    ('x', "bcefg"),   ('y', "bcdfg"),   ('z', "abdeg"),
    ('{', "bcg"),     ('|', "ef"),      ('}', "efg"),     ('~', "a"),       ('°', "abfg"),
    ('µ', "befg"),
];

/// Also the base of the sixteen-segment font.
#[rustfmt::skip]
pub(super) const FOURTEEN: &[(char, &str)] = &[
    ('!', "jd"),          ('"', "fj"),          ('#', "bcdgjm"),      ('$', "acdfgjm"),
    ('%', "cfkl"),        ('&', "adeg1hkn"),    ('\'', "j"),          ('(', "kn"),
    (')', "hl"),          ('*', "ghjklmn"),     ('+', "gjm"),         (',', "."),
    ('-', "g"),           ('.', "."),           ('/', "kl"),          ('0', "abcdefkl"),
    ('1', "bck"),         ('2', "abdeg"),       ('3', "abcdg2"),      ('4', "bcfg"),
    ('5', "acdfg"),       ('6', "acdefg"),      ('7', "akm"),         ('8', "abcdefg"),
    ('9', "abcdfg"),      (':', "ad"),          (';', "al"),          ('<', "kn"),
    ('=', "dg"),          ('>', "hl"),          ('?', "abg2m"),       ('@', "abdefg2j"),
    ('A', "abcefg"),      ('B', "abcdg2jm"),    ('C', "adef"),        ('D', "abcdjm"),
    ('E', "adefg1"),      ('F', "aefg1"),       ('G', "acdefg2"),     ('H', "bcefg"),
    ('I', "adjm"),        ('J', "bcde"),        ('K', "efg1kn"),      ('L', "def"),
    ('M', "bcefhk"),      ('N', "bcefhn"),      ('O', "abcdef"),      ('P', "abefg"),
    ('Q', "abcdefn"),     ('R', "abefgn"),      ('S', "acdg2h"),      ('T', "ajm"),
    ('U', "bcdef"),       ('V', "efkl"),        ('W', "bcefln"),      ('X', "hkln"),
    ('Y', "hkm"),         ('Z', "adkl"),        ('[', "adef"),        ('\\', "hn"),
    (']', "abcd"),        ('^', "ln"),          ('_', "d"),           ('`', "h"),
    ('a', "abcdeg"),      ('b', "cdefg"),       ('c', "deg"),         ('d', "bcdeg"),
    ('e', "deg1l"),       ('f', "aefg"),        ('g', "abcdg2h"),     ('h', "cefg"),
    ('i', "m"),           ('j', "bcd"),         ('k', "jkmn"),        ('l', "ef"),
    ('m', "cegm"),        ('n', "ceg"),         ('o', "cdeg"),        ('p', "aefg1k"),
    ('q', "abcfg"),       ('r', "eg1"),         ('s', "dg2n"),        ('t', "defg1"),
    ('u', "cde"),         ('v', "el"),          ('w', "celn"),        ('x', "gln"),
    ('y', "bcdg2j"),      ('z', "dg1l"),        ('{', "g1kn"),        ('|', "jm"),
    ('}', "g2hl"),        ('~', "a"),           ('°', "abfg"),        ('µ', "befg"),
    ('Ω', "abfgln"),
];

/// The glyphs that gain from split top and bottom bars.
#[rustfmt::skip]
pub(super) const SIXTEEN: &[(char, &str)] = &[
    ('!', "jd1"),         ('%', "a1fg1jklg2mcd2"),('&', "a1hjg1ed1d2n"),('1', "a1jmd"),
    (':', "g1d1"),        (';', "g1l"),         ('[', "a2jmd2"),      (']', "a1jmd1"),
    ('a', "g1ed1md2"),    ('b', "feg1md1"),     ('c', "g1ed1"),       ('d', "bcg2md2"),
    ('e', "g1eld1"),      ('f', "a2jmg"),       ('g', "a1fg1jmd1"),   ('h', "feg1m"),
    ('i', "a1m"),         ('j', "jmd1e"),       ('l', "a1jmd2"),      ('n', "eg1m"),
    ('o', "eg1md1"),      ('p', "a1fjg1e"),     ('q', "a1fjg1m"),     ('s', "a1fg1md1"),
    ('t', "jmgd2"),       ('u', "ed1m"),        ('y', "jbg2cd2"),     ('z', "g1ld1"),
    ('{', "a2jg1md2"),    ('}', "a1jg2md1"),    ('~', "fa1jg2b"),     ('°', "a1fg1j"),
    ('µ', "efgj"),
];
