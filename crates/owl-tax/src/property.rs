//! Selling a home.

/// One owner's exclusion, which 26 USC 121(b)(1) fixes for every year. A couple has twice as much.
const EXCLUSION: f64 = 250_000.0;

/// The gain on the sale of a main home that is free of tax (26 USC 121). It is not indexed.
///
/// `as_couple` holds on a joint return, and for a survivor who sells within two years of the death.
pub fn home_sale_exclusion(as_couple: bool) -> f64 {
    if as_couple { 2.0 * EXCLUSION } else { EXCLUSION }
}
