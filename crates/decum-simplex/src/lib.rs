//! A simplex method for linear programs that are solved again and again with small changes.
//!
//! It minimises c·x, where Ax = b and each of x is within its bounds. Bounds, costs, right-hand sides
//! and entries can all change between solves, and each solve starts from the last basis. That suits
//! branch and bound on programs of up to a few thousand rows. There is no presolve and no scaling.
//!
//! It is quickest when the rows are in an order that keeps each column's entries close together, as
//! in a plan whose rows go year by year. The same input gives the same bits on every processor.
//! Each solve is reported through [`log`] at the debug level.
//!
//! # Solve a program, change it, and solve it again
//!
//! Maximise 3x + 2y, where x + y ≤ 4 and x + 3y ≤ 6. The last two columns are the slacks.
//!
//! ```
//! use decum_simplex::{Program, Simplex, Status};
//!
//! let mut simplex = Simplex::new(&Program {
//!     starts: &[0, 2, 4, 5, 6],
//!     rows: &[0, 1, 0, 1, 0, 1],
//!     values: &[1.0, 1.0, 1.0, 3.0, 1.0, 1.0],
//!     rhs: &[4.0, 6.0],
//!     costs: &[-3.0, -2.0, 0.0, 0.0],
//!     lower: &[0.0; 4],
//!     upper: &[f64::INFINITY; 4],
//! })?;
//! assert_eq!(simplex.solve(), Status::Optimal);
//! assert!((simplex.cost() + 12.0).abs() < 1e-9);
//! // One more unit in the first row is worth 3.
//! assert!((simplex.duals()[0] + 3.0).abs() < 1e-9);
//!
//! simplex.set_bounds(0, 0.0, 3.0)?;
//! assert_eq!(simplex.solve(), Status::Optimal);
//! assert!((simplex.values()[1] - 1.0).abs() < 1e-9);
//! # Ok::<(), decum_simplex::InvalidInput>(())
//! ```

mod by_row;
mod dual;
mod factor;
mod inverse;
mod kernels;
mod matrix;
mod method;
mod primal;
mod program;
mod recent;
mod simplex;
mod tolerances;
mod vertex;

pub use crate::program::{InvalidInput, Program};
pub use crate::simplex::{Basis, Simplex, Status};
pub use crate::tolerances::Tolerances;
