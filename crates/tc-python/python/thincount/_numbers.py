"""Weights of any exact kind, as integers over one denominator."""

from __future__ import annotations

import decimal
import itertools
import math
import operator
from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import Any, TypeAlias

Number: TypeAlias = "int | Decimal | Fraction"
#: An answer: an integer, unless some weight is not one. A caller who gives no weights need not narrow it.
Count: TypeAlias = "int | Any"

# Past this, an exponent is a mistake, and spelling the number out would take the machine's memory.
_LARGEST_EXPONENT = 10_000
_EXACT = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)


class Scale:
    """What weights were multiplied by to make them integers. If all were decimals, that is 10 to so many `places`."""

    def __init__(self, denominator: int = 1, places: int | None = 0) -> None:
        self.denominator = denominator
        self.places = places

    def __mul__(self, other: Scale) -> Scale:
        places = None if self.places is None or other.places is None else self.places + other.places
        return Scale(self.denominator * other.denominator, places)

    def restore(self, counts: list[int], factors: int) -> list[Any]:
        """The true values of sums of products of so many scaled weights."""
        if self.denominator == 1:
            return counts
        if self.places is None:
            divisor = self.denominator**factors
            return [Fraction(count, divisor) for count in counts]
        return [_decimal(count, self.places * factors) for count in counts]

    def add(self, sections: list[list[int]], factors: list[int]) -> list[Any]:
        """The true sums, row by row, of sections whose products have different numbers of factors."""
        most = max(factors, default=0)
        powers = [self.denominator ** (most - own) for own in factors]
        return self.restore([sum(map(operator.mul, row, powers)) for row in zip(*sections, strict=True)], most)


def scaled(weights: Iterable[object], describe: Callable[[int], str]) -> tuple[list[int], Scale]:
    """The weights as integers, and their scale. `describe` names the thing at a position, for an error."""
    numbers: list[Any] = list(weights)
    if all(type(number) is int for number in numbers):
        return numbers, Scale()
    for position, weight in enumerate(numbers):
        try:
            numbers[position] = _exact(weight)
        except (TypeError, ValueError) as error:
            raise type(error)(f"the weight of {describe(position)} {error}") from None
    ratios = [number.as_integer_ratio() for number in numbers]
    common = math.lcm(*{denominator for _, denominator in ratios})
    places = None
    if not any(isinstance(number, Fraction) for number in numbers):
        places = next(places for places in itertools.count() if pow(10, places, common) == 0)
        common = 10**places
    return [numerator * (common // denominator) for numerator, denominator in ratios], Scale(common, places)


def _exact(weight: Any) -> Number:
    """A float stands for the decimal that it prints as, so 0.1 is a tenth."""
    if weight is None:
        raise ValueError("is missing")
    if isinstance(weight, Rational):
        return (
            Fraction(int(weight.numerator), int(weight.denominator))
            if weight.denominator != 1
            else int(weight.numerator)
        )
    if type(weight).__name__ in ("bool", "bool_"):
        return int(weight)
    if not isinstance(weight, (Real, Decimal)):
        raise TypeError(f"is {weight!r}, which is no real number")
    number = weight if isinstance(weight, Decimal) else Decimal(str(weight))
    if not number.is_finite() or abs(int(number.as_tuple().exponent)) > _LARGEST_EXPONENT:
        raise ValueError(
            f"is {number}, which " + ("has too large an exponent" if number.is_finite() else "is not finite")
        )
    return number


def _decimal(digits: int, places: int) -> Decimal:
    """`digits` over 10 to the `places`, without trailing zeros, and whole if it can be."""
    number = Decimal(digits).scaleb(-places, _EXACT).normalize(_EXACT)
    return number.quantize(1, context=_EXACT) if int(number.as_tuple().exponent) > 0 else number
