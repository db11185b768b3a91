//! Linear expressions over the columns of a program.

use std::ops::{Add, AddAssign, Mul, Sub};

use super::surface::{Amount, Amounts};

/// Something that is linear in the columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Term {
    Column(u32),
    /// A column times a parameter, which the search may change between solves.
    Product {
        column: u32,
        parameter: u32,
    },
    /// The mean of an amount over the corners of a year, by their weights.
    Mean {
        year: u32,
        amount: Amount,
    },
}

/// A solution, with all that it takes to evaluate a [`Term`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Values<'a> {
    pub(crate) x: &'a [f64],
    pub(crate) parameters: &'a [f64],
    pub(crate) means: &'a [Amounts],
}

/// A constant plus a weighted sum of terms.
#[derive(Clone, Debug, Default)]
pub(crate) struct Expr {
    pub(crate) constant: f64,
    pub(crate) terms: Vec<(Term, f64)>,
}

impl Expr {
    pub(crate) fn column(column: usize, weight: f64) -> Self {
        Self { constant: 0.0, terms: vec![(Term::Column(column as u32), weight)] }
    }

    pub(crate) fn mean(year: usize, amount: Amount) -> Self {
        Self { constant: 0.0, terms: vec![(Term::Mean { year: year as u32, amount }, 1.0)] }
    }

    /// This sum of columns, times a parameter.
    pub(crate) fn times_parameter(&self, parameter: usize) -> Self {
        let product = |(column, weight): (usize, f64)| {
            (Term::Product { column: column as u32, parameter: parameter as u32 }, weight)
        };
        Self { constant: 0.0, terms: self.columns().map(product).collect() }
    }

    pub(crate) fn value(&self, values: &Values) -> f64 {
        let of = |term| match term {
            Term::Column(column) => values.x[column as usize],
            Term::Product { column, parameter } => {
                values.x[column as usize] * values.parameters[parameter as usize]
            }
            Term::Mean { year, amount } => values.means[year as usize][amount],
        };
        self.terms.iter().fold(self.constant, |sum, &(term, weight)| sum + weight * of(term))
    }

    /// The value of an expression of columns alone.
    pub(crate) fn at(&self, x: &[f64]) -> f64 {
        self.value(&Values { x, parameters: &[], means: &[] })
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.constant == 0.0 && self.terms.is_empty()
    }

    /// The terms that are plain columns, with their weights.
    pub(crate) fn columns(&self) -> impl Iterator<Item = (usize, f64)> {
        self.terms.iter().filter_map(|&(term, weight)| match term {
            Term::Column(column) => Some((column as usize, weight)),
            _ => None,
        })
    }

    /// Adds `factor` times `other`.
    pub(crate) fn add_times(&mut self, factor: f64, other: &Self) {
        if factor != 0.0 {
            self.constant += factor * other.constant;
            self.terms.extend(other.terms.iter().map(|&(term, weight)| (term, factor * weight)));
        }
    }

    /// The same with each term once, in order, and none that cancel.
    pub(crate) fn merged(mut self) -> Self {
        /// What rounding leaves of terms that cancel, as a share of one of them.
        const CANCELLED: f64 = 1e-13;
        self.terms.sort_by_key(|&(term, _)| term);
        self.terms.dedup_by(|later, earlier| {
            if later.0 == earlier.0 {
                let sum = earlier.1 + later.1;
                earlier.1 = if sum.abs() > CANCELLED * later.1.abs() { sum } else { 0.0 };
            }
            later.0 == earlier.0
        });
        self.terms.retain(|term| term.1 != 0.0);
        self
    }
}

impl From<f64> for Expr {
    fn from(constant: f64) -> Self {
        Self { constant, terms: Vec::new() }
    }
}

/// What can be added to an [`Expr`].
pub(crate) trait Addend {
    fn add_to(self, sum: &mut Expr, factor: f64);
}

impl Addend for f64 {
    fn add_to(self, sum: &mut Expr, factor: f64) {
        sum.constant += factor * self;
    }
}

impl Addend for &Expr {
    fn add_to(self, sum: &mut Expr, factor: f64) {
        sum.add_times(factor, self);
    }
}

impl Addend for Expr {
    fn add_to(self, sum: &mut Expr, factor: f64) {
        sum.add_times(factor, &self);
    }
}

impl<T: Addend> AddAssign<T> for Expr {
    fn add_assign(&mut self, other: T) {
        other.add_to(self, 1.0);
    }
}

impl<T: Addend> Add<T> for Expr {
    type Output = Self;

    fn add(mut self, other: T) -> Self {
        other.add_to(&mut self, 1.0);
        self
    }
}

impl<T: Addend> Sub<T> for Expr {
    type Output = Self;

    fn sub(mut self, other: T) -> Self {
        other.add_to(&mut self, -1.0);
        self
    }
}

impl Mul<f64> for &Expr {
    type Output = Expr;

    fn mul(self, factor: f64) -> Expr {
        let mut product = Expr::default();
        product.add_times(factor, self);
        product
    }
}
