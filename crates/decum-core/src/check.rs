//! Range checks that report an [`InvalidInput`], for any crate that builds on this one.
//!
//! ```
//! use decum_core::check;
//!
//! let error = check::within("fee", f64::NAN, 0.0..=0.1).unwrap_err();
//! assert_eq!(error.to_string(), "fee is NaN, but must be from 0 to 0.1");
//! ```

use std::ops::RangeInclusive;

use crate::{Period, Returns};

/// The largest amount of money that any input may be.
pub const MAX_MONEY: f64 = 1e15;

/// An input that is outside what is allowed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{field} is {value}, but must be {allowed}")]
pub struct InvalidInput {
    field: &'static str,
    value: String,
    allowed: String,
}

impl InvalidInput {
    /// Reads as "`field` is `value`, but must be `allowed`".
    pub fn new(field: &'static str, value: impl ToString, allowed: impl Into<String>) -> Self {
        Self { field, value: value.to_string(), allowed: allowed.into() }
    }

    /// As [`new`](Self::new), writing a very large or small `value` with an exponent.
    pub fn number(field: &'static str, value: f64, allowed: impl Into<String>) -> Self {
        Self::new(field, compact(value), allowed)
    }

    /// The name of the setter, field or argument at fault.
    pub fn field(&self) -> &'static str {
        self.field
    }

    /// The value that was refused.
    pub fn value(&self) -> &str {
        &self.value
    }

    /// What would have been accepted.
    pub fn allowed(&self) -> &str {
        &self.allowed
    }
}

/// Passes a number that lies in `range`. NaN lies in no range.
#[inline]
pub fn within(
    field: &'static str,
    value: f64,
    range: RangeInclusive<f64>,
) -> Result<f64, InvalidInput> {
    if range.contains(&value) { Ok(value) } else { Err(outside(field, value, range)) }
}

#[cold]
fn outside(field: &'static str, value: f64, range: RangeInclusive<f64>) -> InvalidInput {
    let allowed = format!("from {} to {}", compact(*range.start()), compact(*range.end()));
    InvalidInput::number(field, value, allowed)
}

/// Passes a count that lies in `range`.
pub fn count(
    field: &'static str,
    value: usize,
    range: RangeInclusive<usize>,
) -> Result<usize, InvalidInput> {
    if range.contains(&value) {
        return Ok(value);
    }
    Err(InvalidInput::new(field, value, format!("from {} to {}", range.start(), range.end())))
}

/// Passes a probability strictly between 0 and 1.
pub fn probability(field: &'static str, value: f64) -> Result<f64, InvalidInput> {
    if value > 0.0 && value < 1.0 {
        return Ok(value);
    }
    Err(InvalidInput::number(field, value, "above 0 and below 1"))
}

/// Passes a starting `wealth` from 10⁻⁶ to [`MAX_MONEY`].
pub fn wealth(value: f64) -> Result<f64, InvalidInput> {
    within("wealth", value, 1e-6..=MAX_MONEY)
}

/// Passes a yearly `borrowing_spread` from 0 to 1.
pub fn borrowing_spread(value: f64) -> Result<f64, InvalidInput> {
    within("borrowing_spread", value, 0.0..=1.0)
}

/// Passes a yearly `fee` from 0 to 0.5.
pub fn fee(value: f64) -> Result<f64, InvalidInput> {
    within("fee", value, 0.0..=0.5)
}

/// Passes a yearly `discount_rate` from −0.1 to 0.5.
pub fn discount_rate(value: f64) -> Result<f64, InvalidInput> {
    within("discount_rate", value, -0.1..=0.5)
}

/// Passes amounts of either sign, up to [`MAX_MONEY`] in size.
pub fn cash_flows(field: &'static str, flows: &[f64]) -> Result<(), InvalidInput> {
    flows.iter().try_for_each(|&flow| within(field, flow, -MAX_MONEY..=MAX_MONEY).map(drop))
}

/// Passes a stored table of `length` values in `range`, or beyond it by no more than reading them
/// from text can round.
pub fn table(
    field: &'static str,
    values: &[f64],
    length: usize,
    range: RangeInclusive<f64>,
) -> Result<(), InvalidInput> {
    if values.len() != length {
        return Err(InvalidInput::new(
            field,
            format!("{} long", values.len()),
            format!("{length} long"),
        ));
    }
    let rounding = 1e-12 * range.start().abs().max(range.end().abs());
    let is_near = |value: &f64| (range.start() - rounding..=range.end() + rounding).contains(value);
    values
        .iter()
        .find(|value| !is_near(value))
        .map_or(Ok(()), |&value| within(field, value, range).map(drop))
}

/// Passes a market whose `period` is the `wanted` one.
pub fn market_period(period: Period, wanted: Period) -> Result<(), InvalidInput> {
    if period == wanted {
        return Ok(());
    }
    Err(InvalidInput::new(
        "the market's period",
        period,
        format!("the time between decisions, {wanted}"),
    ))
}

/// Passes a share of wealth in stocks from 0 to 5. Above 1 the rest is borrowed.
pub fn stock_fraction(field: &'static str, value: f64) -> Result<f64, InvalidInput> {
    within(field, value, 0.0..=5.0)
}

/// Passes a simple return from −1 (everything lost) to 100.
pub fn simple_return(field: &'static str, value: f64) -> Result<f64, InvalidInput> {
    within(field, value, -1.0..=100.0)
}

/// Passes a mean return from −0.5 to 1, the range that the solvers accept. It catches a percentage
/// or a growth factor that was given in place of a decimal return.
pub fn mean_return(field: &'static str, value: f64) -> Result<f64, InvalidInput> {
    within(field, value, -0.5..=1.0)
}

/// Passes pairs of simple returns, and names the index of the first that is out of range.
pub fn returns(pairs: &[Returns]) -> Result<(), InvalidInput> {
    pairs.iter().enumerate().try_for_each(|(index, pair)| {
        simple_return("stock return", pair.stock)
            .and_then(|_| simple_return("bond return", pair.bond))
            .map(drop)
            .map_err(|error| InvalidInput {
                value: format!("{} at index {index}", error.value),
                ..error
            })
    })
}

fn compact(value: f64) -> String {
    if value != 0.0 && !(1e-4..1e12).contains(&value.abs()) {
        format!("{value:e}")
    } else {
        value.to_string()
    }
}
