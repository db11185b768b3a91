//! How savings are invested.

use decum_core::{InvalidInput, check};
use serde::{Deserialize, Serialize};

/// Shares of the four asset classes (α). They must add up to 1, within 0.0001.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Mix {
    stocks: f64,
    corporate_bonds: f64,
    treasuries: f64,
    cash: f64,
}

impl Mix {
    /// Shares from 0 to 1. Cash earns the rate of inflation.
    pub const fn new(stocks: f64, corporate_bonds: f64, treasuries: f64, cash: f64) -> Self {
        Self { stocks, corporate_bonds, treasuries, cash }
    }

    fn shares(self) -> [f64; 4] {
        [self.stocks, self.corporate_bonds, self.treasuries, self.cash]
    }

    fn check(self) -> Result<(), InvalidInput> {
        for share in self.shares() {
            check::within("allocation share", share, 0.0..=1.0)?;
        }
        let sum: f64 = self.shares().iter().sum();
        if (sum - 1.0).abs() > 1.0001e-4 {
            return Err(InvalidInput::number(
                "sum of allocation shares",
                (sum * 1e6).round() / 1e6,
                "1",
            ));
        }
        Ok(())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SCurve {
    center: f64,
    width: f64,
}

/// A path from one [`Mix`] in the first year to another at the end of the last.
///
/// Accounts are rebalanced to it every year.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Glide {
    start: Mix,
    end: Option<Mix>,
    s_curve: Option<SCurve>,
}

impl Glide {
    /// The same mix throughout.
    pub const fn constant(mix: Mix) -> Self {
        Self { start: mix, end: None, s_curve: None }
    }

    /// A straight line (Eq. 2.8).
    pub const fn linear(start: Mix, end: Mix) -> Self {
        Self { start, end: Some(end), s_curve: None }
    }

    /// A hyperbolic tangent (Eq. 2.9) that is steepest `center` years from the start, and makes most
    /// of the change within `width` years of that. Both must be from 0 to 100.
    pub const fn s_curve(start: Mix, end: Mix, center: f64, width: f64) -> Self {
        Self { start, end: Some(end), s_curve: Some(SCurve { center, width }) }
    }

    pub(crate) fn check(&self) -> Result<(), InvalidInput> {
        if let Some(curve) = self.s_curve {
            check::within("s_curve.center", curve.center, 0.0..=100.0)?;
            check::within("s_curve.width", curve.width, 0.0..=100.0)?;
        }
        self.start.check()?;
        self.end.map_or(Ok(()), Mix::check)
    }

    /// The shares in year `n` of `years`.
    pub(crate) fn shares(&self, n: usize, years: usize) -> [f64; 4] {
        let elapsed = n as f64 / years as f64;
        let progress = self.s_curve.map_or(elapsed, |SCurve { center, width }| {
            let curve = |time: f64| ((time * (years + 1) as f64 - center) / (width + 1e-4)).tanh();
            // A change that comes long after the horizon has not begun within it.
            (curve(elapsed) - curve(0.0)) / (curve(1.0) - curve(0.0)).max(f64::EPSILON)
        });
        let (start, end) = (self.start.shares(), self.end.unwrap_or(self.start).shares());
        std::array::from_fn(|class| start[class] + (end[class] - start[class]) * progress)
    }
}

/// The four `shares` with that of stocks set to `stocks`. The other classes keep their proportions,
/// and Treasuries take the rest where there were only stocks.
pub(crate) fn with_stocks(shares: [f64; 4], stocks: f64) -> [f64; 4] {
    let [_, corporate_bonds, treasuries, cash] = shares.map(|share| share.max(0.0));
    let others = corporate_bonds + treasuries + cash;
    if others == 0.0 {
        return [stocks, 0.0, 1.0 - stocks, 0.0];
    }
    let scaled = |share: f64| share / others * (1.0 - stocks);
    [stocks, scaled(corporate_bonds), scaled(treasuries), scaled(cash)]
}
