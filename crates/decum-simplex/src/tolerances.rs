//! Every number that says "close enough".

use crate::InvalidInput;

/// The engine's tolerances. Each must be from 10⁻¹⁴ to 10⁻³.
///
/// The engine does not scale a program. The defaults suit one whose entries are near 1 and whose
/// values are below 100,000.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tolerances {
    /// How far a value may pass a bound before a pivot repairs it. Default 10⁻¹⁰, about ten times
    /// the rounding error of a value of 100,000.
    pub feasibility: f64,
    /// How far a value may pass a bound when no pivot can repair it. Beyond this the program is
    /// infeasible. Default 10⁻⁸, which leaves room for the rounding error of a long chain of rows.
    pub rounding: f64,
    /// How far a reduced cost may have the wrong sign at an optimum. It grows in proportion with
    /// any cost above 100. Default 10⁻⁹, so that costs which only break ties can be 10⁹ times smaller
    /// than the largest.
    pub optimality: f64,
    /// The smallest pivot, which the dual method raises for a long row of the inverse. Default 10⁻⁹:
    /// a smaller entry is more likely rounding error than real.
    pub pivot: f64,
    /// A column with no entry this large left after elimination depends on the others. Default
    /// 10⁻¹¹, well below `pivot`, so that a basis reached by pivots can be factored again.
    pub singularity: f64,
}

impl Default for Tolerances {
    fn default() -> Self {
        Self {
            feasibility: 1e-10,
            rounding: 1e-8,
            optimality: 1e-9,
            pivot: 1e-9,
            singularity: 1e-11,
        }
    }
}

impl Tolerances {
    pub(crate) fn check(&self) -> Result<(), InvalidInput> {
        let Self { feasibility, rounding, optimality, pivot, singularity } = *self;
        let all = [
            ("feasibility", feasibility),
            ("rounding", rounding),
            ("optimality", optimality),
            ("pivot", pivot),
            ("singularity", singularity),
        ];
        match all.into_iter().find(|(_, value)| !(1e-14..=1e-3).contains(value)) {
            Some((name, value)) => {
                Err(InvalidInput::new(format!("the {name} tolerance"), value, "from 1e-14 to 1e-3"))
            }
            None => Ok(()),
        }
    }
}
