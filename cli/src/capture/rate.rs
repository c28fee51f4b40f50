//! Sample rates as people and analysers write them.

/// Reads `24MHz`, `24 MS/s`, `1,5M` or `24e6` as hertz.
pub fn parse(text: &str) -> Result<f64, String> {
    let text = text.trim().to_ascii_lowercase().replace(',', ".");
    let number = ["hz", "sa/s", "s/s", "sps"].iter().find_map(|unit| text.strip_suffix(unit));
    let number = number.unwrap_or(&text);
    let prefixes = [('k', 1e3), ('m', 1e6), ('g', 1e9)];
    let scaled = prefixes.iter().find_map(|&(prefix, hz)| Some((number.strip_suffix(prefix)?, hz)));
    let (number, unit_hz) = scaled.unwrap_or((number, 1.0));
    let hz = number.trim().parse::<f64>().map(|number| number * unit_hz);
    hz.ok()
        .filter(|hz| (1.0..=1e12).contains(hz))
        .ok_or_else(|| "give a rate from 1 Hz to 1000 GHz, such as 24MHz".into())
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn rates_are_read_in_the_usual_spellings() {
        for text in ["24MHz", "24 MHz", "24m", "24 MS/s", "24e6", "24000000", "24000kHz", "0,024G"]
        {
            assert_eq!(parse(text), Ok(24e6), "{text}");
        }
        for text in ["", "MHz", "0", "-1M", "inf", "NaN", "24 apples"] {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
