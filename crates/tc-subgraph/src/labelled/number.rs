//! Integers that are two words for as long as they fit. Every step is checked, so no bound is needed.

use std::ops::{AddAssign, Mul};

use num_bigint::BigInt;

#[derive(Clone, Debug)]
pub(super) enum Number {
    Small(i128),
    Large(Box<BigInt>),
}

impl Number {
    pub(super) const ZERO: Self = Self::Small(0);
    pub(super) const ONE: Self = Self::Small(1);

    #[inline]
    pub(super) fn is_zero(&self) -> bool {
        matches!(self, Self::Small(0))
    }

    #[inline]
    pub(super) fn as_word(&self) -> Option<i64> {
        if let Self::Small(value) = *self { value.try_into().ok() } else { None }
    }

    /// The bytes that it holds elsewhere.
    pub(super) fn heap_bytes(&self) -> usize {
        if let Self::Large(value) = self { size_of::<BigInt>() + value.bits() as usize / 8 } else { 0 }
    }

    #[cold]
    fn large_sum(&mut self, other: &Self) {
        let own = BigInt::from(std::mem::replace(self, Self::ZERO));
        *self = match other {
            Self::Small(other) => own + other,
            Self::Large(other) => own + &**other,
        }
        .into();
    }

    #[inline(never)]
    fn large_product(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Small(a), Self::Small(b)) => {
                a.checked_mul(*b).map_or_else(|| (BigInt::from(*a) * b).into(), Self::Small)
            }
            (Self::Small(a), Self::Large(b)) | (Self::Large(b), Self::Small(a)) => (&**b * a).into(),
            (Self::Large(a), Self::Large(b)) => (&**a * &**b).into(),
        }
    }
}

impl From<BigInt> for Number {
    fn from(value: BigInt) -> Self {
        i128::try_from(&value).map_or_else(|_| Self::Large(value.into()), Self::Small)
    }
}

impl From<Number> for BigInt {
    fn from(number: Number) -> Self {
        match number {
            Number::Small(value) => value.into(),
            Number::Large(value) => *value,
        }
    }
}

impl AddAssign<&Self> for Number {
    #[inline]
    fn add_assign(&mut self, other: &Self) {
        if let (Self::Small(own), Self::Small(other)) = (&mut *self, other)
            && let Some(sum) = own.checked_add(*other)
        {
            *own = sum;
        } else {
            self.large_sum(other);
        }
    }
}

impl Mul for &Number {
    type Output = Number;

    #[inline]
    fn mul(self, other: Self) -> Number {
        if let (Number::Small(a), Number::Small(b)) = (self, other)
            && let (Ok(a), Ok(b)) = (i64::try_from(*a), i64::try_from(*b))
        {
            return Number::Small(i128::from(a) * i128::from(b));
        }
        self.large_product(other)
    }
}
