//! Sample rates as people and analysers write them.

/// Reads `24MHz`, `24 MS/s`, `1,5M`, `500,000` or `24e6` as hertz.
pub fn parse(text: &str) -> Result<f64, String> {
    let text = text.to_lowercase().replace(|c: char| c.is_whitespace() || "_'’".contains(c), "");
    let units = ["hz", "samples/s", "sa/s", "s/s", "sps"];
    let number = units.iter().find_map(|unit| text.strip_suffix(unit)).unwrap_or(&text);
    let prefixes = [('k', 1e3), ('m', 1e6), ('g', 1e9)];
    let scaled = prefixes.iter().find_map(|&(prefix, hz)| Some((number.strip_suffix(prefix)?, hz)));

    let hz = match scaled {
        Some((number, _)) if is_in_thousands(number, ',') => {
            return Err("the comma may mark decimals or thousands; write 1.5MHz or 1500kHz".into());
        }
        Some((number, unit_hz)) => number.replace(',', ".").parse().map(|it: f64| it * unit_hz),
        // Nobody gives a rate to a thousandth of a hertz.
        None if is_in_thousands(number, ',') || is_in_thousands(number, '.') => {
            number.replace([',', '.'], "").parse()
        }
        None => number.replace(',', ".").parse(),
    };
    hz.ok()
        .filter(|hz| (1.0..=1e12).contains(hz))
        .ok_or_else(|| "give a rate from 1 Hz to 1000 GHz, such as 24MHz".into())
}

/// Whether `separator` splits the number as in 12,500,000.
fn is_in_thousands(number: &str, separator: char) -> bool {
    let Some((first, rest)) = number.split_once(separator) else { return false };
    let is_group = |group: &str| group.len() == 3 && group.bytes().all(|it| it.is_ascii_digit());
    matches!(first.parse(), Ok(1..=999)) && rest.split(separator).all(is_group)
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
        for text in ["500,000", "500.000 Hz", "500 000", "500_000", "0,5M", "500.000 kHz"] {
            assert_eq!(parse(text), Ok(500e3), "{text}");
        }
        for text in ["", "MHz", "0", "-1M", "inf", "NaN", "24 apples", "1,500kHz", "1,00,0"] {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
