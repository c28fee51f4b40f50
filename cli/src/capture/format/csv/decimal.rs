//! Numbers as analysers and spreadsheets write them, without the rounding of floating point.

/// `digits` × 10 to the power `exponent`. The digits keep the zeros that were written at their end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decimal {
    pub digits: i128,
    pub exponent: i32,
}

impl Decimal {
    /// Reads `-0.000020`, `0,00002` or `2.00E-05`.
    pub fn parse(text: &[u8]) -> Option<Self> {
        let (sign, text) = match text {
            // E2 88 92 is the typographic minus sign in UTF-8.
            [b'-', rest @ ..] | [0xE2, 0x88, 0x92, rest @ ..] => (-1, rest),
            [b'+', rest @ ..] | rest => (1, rest),
        };
        let (mut digits, mut exponent) = (0_i128, 0_i32);
        let mut count = 0;
        let mut is_fraction = false;
        for (at, &byte) in text.iter().enumerate() {
            match byte {
                b'0'..=b'9' if count < 36 => {
                    digits = digits * 10 + i128::from(byte - b'0');
                    exponent -= i32::from(is_fraction);
                    count += 1;
                }
                b'.' | b',' if !is_fraction => is_fraction = true,
                b'e' | b'E' => {
                    let power: i8 = std::str::from_utf8(&text[at + 1..]).ok()?.parse().ok()?;
                    exponent += i32::from(power);
                    break;
                }
                _ => return None,
            }
        }
        (count > 0).then_some(Self { digits: sign * digits, exponent })
    }

    /// This number times 10 to the `power`.
    pub fn shifted(self, power: i32) -> Self {
        Self { exponent: self.exponent + power, ..self }
    }

    /// The nearest whole number.
    pub fn rounded(self) -> Option<i64> {
        let power = self.exponent;
        let scaled = match 10_i128.checked_pow(power.unsigned_abs()) {
            Some(factor) if power >= 0 => self.digits.checked_mul(factor)?,
            Some(divisor) => (self.digits + divisor / 2).div_euclid(divisor),
            None if power < 0 || self.digits == 0 => 0,
            None => return None,
        };
        scaled.try_into().ok()
    }

    /// The number, if it is a whole one.
    pub fn whole(self) -> Option<i64> {
        let places = self.exponent.min(0).unsigned_abs();
        self.rounded()
            .filter(|_| 10_i128.checked_pow(places).is_some_and(|unit| self.digits % unit == 0))
    }

    pub fn to_f64(self) -> f64 {
        self.digits as f64 * 10_f64.powi(self.exponent)
    }

    /// How many significant digits were written.
    pub fn precision(self) -> i32 {
        self.digits.unsigned_abs().checked_ilog10().map_or(0, |log| log as i32 + 1)
    }
}

#[cfg(test)]
mod tests {
    use super::Decimal;

    #[test]
    fn seconds_become_exact_nanoseconds() {
        let ns = |text: &str| Decimal::parse(text.as_bytes())?.shifted(9).rounded();
        for text in ["0.000020042", "0,000020042", "2.0042E-05", "+.000020041666667", "20042e-9"] {
            assert_eq!(ns(text), Some(20_042), "{text}");
        }
        assert_eq!(ns("-86400.000000001"), Some(-86_400_000_000_001));
        for text in ["", "-", ".", "e5", "1e", "1.234,5", "1 000", "1e99", "NaN"] {
            assert_eq!(ns(text), None, "{text}");
        }
    }
}
