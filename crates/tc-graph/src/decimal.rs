//! Exact decimal numbers, which weights and weighted counts are.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign};
use std::str::FromStr;

use num_bigint::{BigInt, Sign};

use crate::Error;

/// An integer of any size over a power of ten. It displays without an exponent or trailing zeros.
///
/// ```
/// use tc_graph::Decimal;
///
/// let sum = "0.10".parse::<Decimal>()? + "-2.5e-1".parse()?;
/// assert_eq!(sum.to_string(), "-0.15");
/// assert_eq!(sum, Decimal::new(-150, 3));
/// # Ok::<(), tc_graph::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Decimal {
    /// No multiple of ten, unless there are no places.
    units: BigInt,
    places: u32,
}

/// 10 to this power.
pub(crate) fn power_of_ten(exponent: u32) -> BigInt {
    BigInt::from(10).pow(exponent)
}

impl Decimal {
    /// The largest exponent that text may have, in either direction. It covers every `f64`.
    pub const MAX_EXPONENT: u32 = 400;

    /// `units` / 10^`places`.
    pub fn new(units: impl Into<BigInt>, mut places: u32) -> Self {
        let mut units = units.into();
        // Each trailing zero is a factor of two as well. They go in runs of falling length, as there may be many.
        let mut run = units.trailing_zeros().map_or(0, |twos| twos.min(places.into()) as u32);
        while run > 0 {
            let power = power_of_ten(run);
            if (&units % &power).sign() == Sign::NoSign {
                (units, places) = (units / power, places - run);
                run = run.min(places);
            } else {
                run /= 2;
            }
        }
        Self { places: if units.sign() == Sign::NoSign { 0 } else { places }, units }
    }

    /// The number without its point.
    pub fn units(&self) -> &BigInt {
        &self.units
    }

    /// How many digits follow the point; none for an integer.
    pub fn places(&self) -> u32 {
        self.places
    }

    /// The number times 10^`places`, which are no fewer than its own.
    pub(crate) fn units_at(&self, places: u32) -> BigInt {
        if places == self.places {
            self.units.clone()
        } else {
            &self.units * power_of_ten(places - self.places)
        }
    }
}

impl<T: Into<BigInt>> From<T> for Decimal {
    fn from(integer: T) -> Self {
        Self { units: integer.into(), places: 0 }
    }
}

impl AddAssign for Decimal {
    fn add_assign(&mut self, other: Self) {
        let places = self.places.max(other.places);
        *self = Self::new(self.units_at(places) + other.units_at(places), places);
    }
}

impl Add for Decimal {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self += other;
        self
    }
}

impl Sum for Decimal {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::default(), Add::add)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let (Ok(word), 0) = (i64::try_from(&self.units), self.places) {
            return word.fmt(formatter);
        }
        let (digits, places) = (self.units.magnitude().to_string(), self.places as usize);
        let text = match digits.len().checked_sub(places) {
            _ if places == 0 => digits,
            Some(whole @ 1..) => [&digits[..whole], ".", &digits[whole..]].concat(),
            _ => ["0.", &"0".repeat(places - digits.len()), &digits].concat(),
        };
        formatter.pad_integral(self.units.sign() != Sign::Minus, "", &text)
    }
}

/// Reads `7`, `-0.25`, `.5` or `+1.5E-3`.
impl FromStr for Decimal {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let fault = |cause: &str| Error::Attribute(cause.into());
        fn signed(text: &str) -> (bool, &str) {
            (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
        }
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let ((is_negative, mantissa), (shrinks, exponent)) = (signed(mantissa), signed(exponent));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = [whole, fraction].concat();
        let are_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        if !are_digits(&digits) || !are_digits(exponent) {
            return Err(fault("it is not a finite number"));
        }
        let exponent = exponent.parse().ok().filter(|&exponent| exponent <= Self::MAX_EXPONENT);
        let exponent = exponent.ok_or_else(|| fault("its exponent is too large to be meant"))?;
        let [up, down] = if shrinks { [0, exponent] } else { [exponent, 0] };
        let places = u32::try_from(fraction.len() + down as usize).map_err(|_| fault("it is too long"))?;
        let units = from_digits(digits.as_bytes()) * power_of_ten(up);
        Ok(Self::new(if is_negative { -units } else { units }, places))
    }
}

/// The value of decimal digits. It goes by halves, as digit by digit takes quadratic time.
pub fn from_digits(digits: &[u8]) -> BigInt {
    if digits.len() <= 4096 {
        return BigInt::parse_bytes(digits, 10).unwrap_or_default();
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    from_digits(high) * power_of_ten(low.len() as u32) + from_digits(low)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_number_has_one_spelling() {
        let cases = "7=7 -0=0 +1.50=1.5 .5=0.5 5.=5 -1e-3=-0.001 12.5E+1=125 1200e-2=12 0.000e5=0 1024e-3=1.024 \
                     80000000000e-7=8000 1e2=100";
        for (text, spelled) in cases.split_whitespace().filter_map(|case| case.split_once('=')) {
            assert_eq!(text.parse::<Decimal>().map(|number| number.to_string()), Ok(spelled.into()));
        }
        for text in ["", ".", "-", "NaN", "inf", "1e", "e5", "1.2.3", "--1", "1_0", "1e401", "1e-99999999999"]
        {
            assert!(text.parse::<Decimal>().is_err(), "{text}");
        }
    }
}
