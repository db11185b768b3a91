//! The price level of each year of a projection.

use decum_core::{InvalidInput, check};

/// Prices at the start of each year.
pub(crate) struct Prices {
    /// The year of `levels[0]`, which is 1.
    origin: i32,
    levels: Vec<f64>,
    /// The yearly factor that stands in outside `levels`.
    assumed: f64,
}

impl Prices {
    /// Prices that never change.
    pub(crate) const FLAT: Self = Self { origin: 0, levels: Vec::new(), assumed: 1.0 };

    /// From the rise during `first_year` and each year after it. The first rise stands in for
    /// earlier years, whose levels are tabulated from `origin` on.
    pub(crate) fn new(
        origin: i32,
        first_year: i32,
        inflation: &[f64],
    ) -> Result<Self, InvalidInput> {
        let first = inflation.first().unwrap_or(&0.0);
        let mut levels = vec![1.0];
        for &rate in (origin..first_year).map(|_| first).chain(inflation) {
            let factor = 1.0 + check::within("inflation", rate, -0.5..=1.0)?;
            levels.push(levels[levels.len() - 1] * factor);
        }
        Ok(Self { origin, levels, assumed: 1.0 + first })
    }

    fn level(&self, year: i32) -> f64 {
        let years = year - self.origin;
        let listed = usize::try_from(years).ok().and_then(|index| self.levels.get(index));
        listed.copied().unwrap_or_else(|| self.assumed.powi(years))
    }

    /// What a dollar of `base` comes to in `year`, which may be the earlier of the two.
    pub(crate) fn ratio(&self, base: i32, year: i32) -> f64 {
        self.level(year) / self.level(base)
    }

    /// The factor on a figure that is indexed from `base`: 1 until then.
    pub(crate) fn growth_since(&self, base: i32, year: i32) -> f64 {
        if year > base { self.ratio(base, year) } else { 1.0 }
    }
}
